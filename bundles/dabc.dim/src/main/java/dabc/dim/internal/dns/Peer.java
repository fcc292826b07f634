package dabc.dim.internal.dns;

import dabc.dim.internal.net.Connection;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Location;
import dabc.dim.internal.wire.Lookup;
import dabc.dim.internal.wire.Registration;
import dabc.dim.internal.wire.ServerInfo;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** A connection to the name server's main port. It answers lookups, and passes registrations on. */
final class Peer implements Connection.Handler {
    private final EventLoop loop;
    private final Directory directory;
    private final Connection connection;
    private final Membership membership;
    private final Map<Integer, String> waitingFor = new HashMap<>();

    Peer(EventLoop loop, Directory directory, DirectoryServices services, Connection connection) {
        this.loop = loop;
        this.directory = directory;
        this.connection = connection;
        membership = new Membership(loop, directory, services, connection);
    }

    static boolean isAccepted(String node, List<String> parts) {
        return parts.isEmpty() || parts.stream().anyMatch(node::contains);
    }

    @Override
    public void received(ByteBuffer body) throws ProtocolException {
        if (Registration.matches(body)) {
            membership.register(Registration.decode(body));
            return;
        }
        Lookup lookup = Lookup.decode(body);
        if (lookup.isCancelByName()) {
            stopWaiting(lookup.name()::equals);
        } else if (lookup.isCancel()) {
            stopWaiting(lookup.id());
        } else {
            lookUp(lookup);
        }
    }

    @Override
    public void closed(String reason) {
        stopWaiting(name -> true);
        membership.end();
    }

    void answer(int id, KnownServer server, Entry entry) {
        waitingFor.remove(id);
        ServerInfo info = server.info;
        if (server.connection == null) {
            // We may listen on many addresses; this is one that the client can reach.
            info = ServerInfo.ours(info.node(), info.name(), connection.local(), info.port());
        }
        connection.send(new Location(id, entry.format(), info).encode());
    }

    private void lookUp(Lookup lookup) throws ProtocolException {
        String node = connection.greeting().node();
        if (!isAccepted(node, loop.settings().acceptedNodes())) {
            loop.log().warn("refused a client on the node " + node);
            connection.send(Location.refused(lookup.id()).encode());
            return;
        }
        stopWaiting(lookup.id());
        KnownServer owner = directory.ownerOf(lookup.name());
        if (owner != null) {
            answer(lookup.id(), owner, Objects.requireNonNull(owner.entries.get(lookup.name())));
            return;
        }
        if (waitingFor.size() >= Limits.NAMES_PER_PEER || directory.isFull()) {
            throw new ProtocolException("too many waiting lookups");
        }
        waitingFor.put(lookup.id(), lookup.name());
        directory.startWaiting(lookup.name(), new Directory.Waiter(this, lookup.id()));
        connection.send(Location.unknown(lookup.id()).encode());
    }

    private void stopWaiting(Predicate<String> names) {
        waitingFor.entrySet().stream()
                .filter(lookup -> names.test(lookup.getValue()))
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::stopWaiting);
    }

    private void stopWaiting(int id) {
        String name = waitingFor.remove(id);
        if (name != null) {
            directory.stopWaiting(name, new Directory.Waiter(this, id));
        }
    }
}
