package dabc.dim.internal.client;

import dabc.dim.internal.net.Connection;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.ServerInfo;
import dabc.dim.internal.wire.Update;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A client's connection to one server, with the requests that stand on it. It closes when none is left. */
final class ServerLink implements Connection.Handler {
    /** Spares a client that polls a new connection each time. */
    static final Duration LINGER = Duration.ofSeconds(2);

    /** The owner of one request id. */
    interface User {
        default void updated(Update update) {}

        /** The id is no longer in use. */
        void lost(String reason);
    }

    private final Map<Integer, User> users = new LinkedHashMap<>();
    private final String description;
    private final Consumer<ServerLink> onClosed;
    private final Timers.Timer idle;
    private final Connection connection;
    private int lastId;

    ServerLink(EventLoop loop, String ownNode, ServerInfo server, Consumer<ServerLink> onClosed) {
        this.onClosed = onClosed;
        description = "server " + server.name() + " at " + server.endpoint();
        idle = loop.timer(this::close);
        connection = Connection.dial(
                loop,
                InetSocketAddress.createUnresolved(server.node(), server.port()),
                Optional.of(Hosts.address(server.address())),
                ownNode,
                Limits.dataBodyBytes(loop.settings().maxValueBytes()),
                this);
    }

    /** Ids are not reused soon, so that a late update never reaches the wrong user. */
    int attach(User user) {
        do {
            lastId = lastId % Entry.MAX_ID + 1;
        } while (users.containsKey(lastId));
        users.put(lastId, user);
        idle.cancel();
        return lastId;
    }

    void detach(int id) {
        if (users.remove(id) != null && users.isEmpty() && !isClosed()) {
            idle.arm(LINGER);
        }
    }

    void send(Request request) {
        connection.send(request.encode());
    }

    void whenWritten(Runnable action) {
        connection.whenWritten(action);
    }

    boolean isClosed() {
        return connection.isClosed();
    }

    void close() {
        connection.close("no longer needed");
    }

    @Override
    public void received(ByteBuffer body) throws ProtocolException {
        Update update = Update.decode(body, true);
        User user = users.get(update.id());
        if (user != null && update.isRemoval()) {
            detach(update.id());
            user.lost("withdrawn by " + description);
        } else if (user != null) {
            user.updated(update);
        }
    }

    @Override
    public void closed(String reason) {
        idle.cancel();
        onClosed.accept(this);
        for (Integer id : List.copyOf(users.keySet())) {
            User user = users.remove(id);
            if (user != null) {
                user.lost("no link to " + description + " (" + reason + ")");
            }
        }
    }
}
