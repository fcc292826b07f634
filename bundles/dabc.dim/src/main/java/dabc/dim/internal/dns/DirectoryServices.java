package dabc.dim.internal.dns;

import dabc.dim.DimCommand;
import dabc.dim.DimValue;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.server.Rpc;
import dabc.dim.internal.server.Service;
import dabc.dim.internal.server.ServiceHost;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Listing;
import dabc.dim.internal.wire.Names;
import dabc.dim.internal.wire.Order;
import dabc.dim.internal.wire.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The services under {@code DIS_DNS/}, through which clients browse and follow the directory. */
final class DirectoryServices {
    private static final String PREFIX = Names.NAME_SERVER + "/";
    private static final int DETAILS_HEADER_BYTES = 88;
    private static final int DETAILS_ENTRY_BYTES = 144;
    private static final int COUNT_IN_ERROR = -1;
    /** A server's details can be megabytes, so a burst of changes is reported once. */
    private static final Duration DETAILS_DELAY = Duration.ofMillis(500);

    private final EventLoop loop;
    private final Directory directory;
    private final Service serverList;
    private final Service serverDetails;
    private final Set<KnownServer> changedServers = new LinkedHashSet<>();
    private final Timers.Timer detailsDue;

    DirectoryServices(EventLoop loop, Directory directory) {
        this.loop = loop;
        this.directory = directory;
        serverList = Service.of(PREFIX + "SERVER_LIST", "C", () -> List.of(allServers()));
        serverDetails = Service.of(PREFIX + "SERVER_INFO", "", this::allDetails);
        detailsDue = loop.timer(this::publishDetails);
    }

    void addTo(ServiceHost host) {
        host.add(Rpc.services(loop, Names.BROWSE, "C", "C", this::browse));
        host.add(List.of(
                serverList,
                serverDetails,
                Service.command(Names.KILL_SERVERS, "I", this::killServers),
                Service.command(PREFIX + "PRINT_STATS", "", command -> logStatistics()),
                Service.command(PREFIX + "PRINT_HASH_TABLE", "", command -> logStatistics()),
                // Tools expect these names, but how much is logged is the owner's choice.
                Service.command(PREFIX + "DEBUG_ON", "", command -> {}),
                Service.command(PREFIX + "DEBUG_OFF", "", command -> {})));
    }

    void joined(KnownServer server) {
        announce('+', server);
    }

    void changed(KnownServer server) {
        if (serverDetails.hasSubscribers()) {
            changedServers.add(server);
            detailsDue.armIfIdle(DETAILS_DELAY);
        }
    }

    void left(KnownServer server) {
        gone('-', server, 0);
    }

    void failed(KnownServer server) {
        gone('!', server, COUNT_IN_ERROR);
    }

    private void gone(char sign, KnownServer server, int count) {
        changedServers.remove(server);
        announce(sign, server);
        serverDetails.publish(details(server, count));
    }

    private void announce(char sign, KnownServer server) {
        serverList.publish(Text.toValue(sign + server.label() + '\0' + server.info.pid()));
    }

    private DimValue allServers() {
        return Text.toValue(join(KnownServer::label) + '\0' + join(server -> Integer.toString(server.info.pid())));
    }

    private String join(Function<KnownServer, String> part) {
        return directory.servers().stream().map(part).collect(Collectors.joining("|"));
    }

    private List<DimValue> allDetails() {
        List<DimValue> values = new ArrayList<>(List.of(DimValue.of("")));
        directory.servers().forEach(server -> values.add(details(server, server.entries.size())));
        return values;
    }

    private void publishDetails() {
        changedServers.forEach(server -> serverDetails.publish(details(server, server.entries.size())));
        changedServers.clear();
    }

    private static DimValue details(KnownServer server, int count) {
        ByteBuffer data = ByteBuffer.allocate(DETAILS_HEADER_BYTES + DETAILS_ENTRY_BYTES * server.entries.size())
                .order(ByteOrder.LITTLE_ENDIAN);
        Text.put(data, server.info.node(), Text.NODE_BYTES);
        Text.put(data, server.info.name(), Text.NODE_BYTES);
        data.putInt(server.info.pid()).putInt(count);
        for (Entry entry : server.entries.values()) {
            Text.put(data, entry.name(), Text.NAME_BYTES);
            data.putInt(entry.isCommand() ? 1 : 0).putInt(1).putInt(0);
        }
        return DimValue.ofBytes("", data.flip());
    }

    private CompletableFuture<DimValue> browse(DimCommand command) {
        List<Entry> matches = directory.matching(Text.fromValue(command.value()));
        return CompletableFuture.completedFuture(Text.toValue(Listing.write(matches)));
    }

    private void killServers(DimCommand command) {
        Order order = command.value().fields().isEmpty()
                ? Order.bare(Order.EXIT)
                : new Order(Order.EXIT_WITH_CODE, ServiceHost.number(command), "");
        loop.log().info(Hosts.describe(command.sender()) + " orders all servers to exit");
        directory.servers().forEach(server -> server.order(order));
    }

    private void logStatistics() {
        loop.log().info(join(server -> server.describe() + " has " + server.entries.size() + " names"));
    }
}
