package dabc.dim.internal.client;

import dabc.dim.DimListener;
import dabc.dim.DimValue;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.wire.Format;
import dabc.dim.internal.wire.Location;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.ServerInfo;
import dabc.dim.internal.wire.Text;
import dabc.dim.internal.wire.Update;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request for a service's values, which finds its server again after every loss until it is stopped. */
final class Watch implements Locator.Asker, ServerLink.User {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(20);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);

    private final Network network;
    private final Request request;
    private final Function<ServerInfo, ServerLink> links;
    private final DimListener listener;
    private final Timers.Timer retry;
    private final Timers.Timer silence;
    private int lookupId;
    private @Nullable ServerLink link;
    private int requestId;
    private Format format = Format.parse("");
    private int hostFormat;
    private long linkedAtNs;
    private Duration pause = FIRST_PAUSE;
    private boolean isOutageReported;

    /** The request's id is ignored. */
    Watch(Network network, Request request, Function<ServerInfo, ServerLink> links, DimListener listener) {
        this.network = network;
        this.request = request;
        this.links = links;
        this.listener = listener;
        retry = network.loop.timer(this::start);
        silence = network.loop.timer(() -> missing("the server has sent nothing for too long"));
    }

    static Request request(String name, int kind, int periodSeconds) {
        return Request.of(Text.requireName(name), 0, kind | Request.STAMPED, periodSeconds);
    }

    void start() {
        lookupId = network.locator.ask(request.name(), this);
    }

    void stop() {
        retry.cancel();
        silence.cancel();
        network.locator.cancel(lookupId);
        lookupId = 0;
        if (link != null) {
            if (request.kind() != Request.ONCE) {
                link.send(Request.of(request.name(), requestId, Request.DELETE, 0));
            }
            link.detach(requestId);
            link = null;
        }
    }

    @Override
    public void found(Location location) {
        lookupId = 0;
        format = Format.parseOrOpaque(location.format());
        hostFormat = location.server().hostFormat();
        linkedAtNs = System.nanoTime();
        ServerLink server = links.apply(location.server());
        link = server;
        requestId = server.attach(this);
        server.send(Request.of(request.name(), requestId, request.word(), request.periodSeconds()));
        expectData();
    }

    @Override
    public void missing(String reason) {
        if (!isOutageReported) {
            isOutageReported = true;
            network.loop.log().guard("the listener of " + request.name(), () -> listener.onUnavailable(reason));
        }
    }

    @Override
    public void updated(Update update) {
        isOutageReported = false;
        expectData();
        DimValue data = format.toValue(update.data(), hostFormat);
        Instant time = update.time();
        DimValue value =
                time == null ? data : data.withQuality(update.quality()).withTime(time);
        network.loop.log().guard("the listener of " + request.name(), () -> listener.onValue(value));
    }

    @Override
    public void lost(String reason) {
        link = null;
        silence.cancel();
        // The name server may go on naming a server that we cannot use, so quick losses earn longer pauses.
        if (System.nanoTime() - linkedAtNs > LONGEST_PAUSE.toNanos()) {
            pause = FIRST_PAUSE;
        }
        retry.arm(pause);
        pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        missing(reason);
    }

    private void expectData() {
        if (request.wantsPeriodic()) {
            Duration periodAndAHalf = Duration.ofMillis(1500L * request.periodSeconds());
            silence.arm(Collections.max(
                    List.of(periodAndAHalf, network.loop.timing().leastSilence())));
        }
    }
}
