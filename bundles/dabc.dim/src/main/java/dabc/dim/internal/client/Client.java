package dabc.dim.internal.client;

import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimHandle;
import dabc.dim.DimListener;
import dabc.dim.DimSettings;
import dabc.dim.DimUpdates;
import dabc.dim.DimValue;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.net.NameServerLink;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.net.Timing;
import dabc.dim.internal.wire.Glob;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Listing;
import dabc.dim.internal.wire.Names;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The owner's side of a client: checks arguments on the calling thread and hands the rest to the loop. */
public final class Client implements DimClient {
    private static final String CLOSED = "the client is closed";

    private final EventLoop loop;
    private final Network network;
    private final CommandSender commands;
    private final Map<String, RpcChannel> rpcs = new HashMap<>();
    private final Set<Operation<?>> pending = new LinkedHashSet<>();

    private Client(EventLoop loop) {
        this.loop = loop;
        network = new Network(loop, Hosts.clientNode(loop.settings()));
        commands = new CommandSender(network);
        loop.onClose(() -> List.copyOf(pending).forEach(operation -> operation.fail(CLOSED)));
        loop.execute(network.locator::start);
    }

    public static DimClient open(DimSettings settings, Timing timing) throws IOException {
        NameServerLink.requireNamed(settings);
        EventLoop loop = new EventLoop("DIM client", settings, timing);
        return loop.start(() -> new Client(loop));
    }

    @Override
    public DimHandle subscribe(String name, DimUpdates updates, Duration period, DimListener listener) {
        if (period.isNegative() || period.toSeconds() >= Integer.MAX_VALUE) {
            throw new IllegalArgumentException("the period " + period + " is out of range");
        }
        int seconds = (int) period.plusSeconds(1).minusNanos(1).toSeconds();
        int kind =
                switch (updates) {
                    case CURRENT_AND_CHANGES -> Request.MONITORED;
                    case CHANGES -> seconds == 0 ? Request.MONITOR_ONLY : Request.UPDATE;
                    case CURRENT -> Request.TIMED_ONLY;
                };
        Subscriber subscriber = new Subscriber(Watch.request(name, kind, seconds), listener);
        loop.execute(subscriber::start);
        return subscriber;
    }

    @Override
    public CompletableFuture<DimValue> get(String name, Duration timeout) {
        Request request = Watch.request(name, Request.ONCE, 0);
        return run(name, timeout, operation -> {
            Watch watch = new Watch(network, request, network::sharedLink, new DimListener() {
                @Override
                public void onValue(DimValue value) {
                    operation.succeed(value);
                }

                @Override
                public void onUnavailable(String reason) {
                    operation.fail(reason);
                }
            });
            operation.onEnd(watch::stop);
            watch.start();
        });
    }

    @Override
    public CompletableFuture<Void> send(String name, DimValue value, Duration timeout) {
        Limits.requireFits(value, loop.settings().maxValueBytes());
        return run(Text.requireName(name), timeout, operation -> commands.send(operation, value));
    }

    @Override
    public CompletableFuture<DimValue> call(String name, DimValue input, Duration timeout) {
        Text.requireName(name + Names.RPC_OUT);
        Limits.requireFits(input, loop.settings().maxValueBytes());
        return run(
                name,
                timeout,
                operation -> rpcs.computeIfAbsent(name, key -> new RpcChannel(network, name, () -> rpcs.remove(name)))
                        .call(operation, input));
    }

    @Override
    public CompletableFuture<List<DimEntry>> browse(String pattern, Duration timeout) {
        Glob glob = new Glob(Text.requireName(pattern));
        // A C name server misses "S/100" for "S/*0", and an RPC by its name. It finds both if a star ends the pattern.
        String wider = pattern.substring(0, Math.min(pattern.length(), Limits.NAME_CHARS - 1))
                        .replaceFirst("\\*+$", "") + "*";
        return call(Names.BROWSE, Text.toValue(wider), timeout)
                .thenApply(answer -> Listing.read(Text.fromValue(answer)).stream()
                        .filter(entry -> glob.test(entry.name()))
                        .toList());
    }

    @Override
    public void close() {
        loop.close();
    }

    private <T> CompletableFuture<T> run(String name, Duration timeout, Consumer<Operation<T>> body) {
        Objects.requireNonNull(timeout);
        Operation<T> operation = new Operation<>(name);
        boolean isAccepted = loop.execute(() -> {
            Timers.Timer deadline = loop.timer(() -> operation.timeOut(timeout));
            deadline.arm(timeout);
            pending.add(operation);
            operation.onEnd(deadline::cancel);
            operation.onEnd(() -> pending.remove(operation));
            body.accept(operation);
        });
        if (!isAccepted) {
            operation.fail(CLOSED);
        }
        return operation.future();
    }

    /** Silences its listener at once when closed, although the loop hears of it later. */
    private final class Subscriber implements DimHandle, DimListener {
        private final Request request;
        private final DimListener listener;
        private @Nullable Watch watch;
        private volatile boolean isClosed;

        Subscriber(Request request, DimListener listener) {
            this.request = request;
            this.listener = listener;
        }

        void start() {
            watch = new Watch(network, request, network::sharedLink, this);
            watch.start();
        }

        @Override
        public void onValue(DimValue value) {
            if (!isClosed) {
                listener.onValue(value);
            }
        }

        @Override
        public void onUnavailable(String reason) {
            if (!isClosed) {
                listener.onUnavailable(reason);
            }
        }

        @Override
        public void close() {
            isClosed = true;
            loop.execute(() -> Objects.requireNonNull(watch).stop());
        }
    }
}
