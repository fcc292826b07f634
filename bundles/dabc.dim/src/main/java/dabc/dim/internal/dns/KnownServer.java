package dabc.dim.internal.dns;

import dabc.dim.internal.net.Connection;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Order;
import dabc.dim.internal.wire.ServerInfo;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A server as the name server knows it. */
final class KnownServer {
    final ServerInfo info;
    /** Null for the name server itself. */
    final @Nullable Connection connection;

    final Map<String, Entry> entries = new LinkedHashMap<>();

    KnownServer(ServerInfo info, @Nullable Connection connection) {
        this.info = info;
        this.connection = connection;
    }

    void order(Order order) {
        if (connection != null) {
            connection.send(order.encode());
        }
    }

    /** As SERVER_LIST shows it. */
    String label() {
        return info.name() + "@" + info.node();
    }

    /** As an order about duplicates shows it. */
    String describe() {
        return info.name() + "(" + info.pid() + ")@" + info.endpoint();
    }
}
