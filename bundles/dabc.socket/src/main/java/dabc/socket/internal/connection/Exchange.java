package dabc.socket.internal.connection;

import dabc.socket.Wire;
import java.util.concurrent.CompletableFuture;

/** How a connection gets its wires from its device. */
public interface Exchange {
    /** The id of this node. */
    int self();

    CompletableFuture<Wire> dial(int peer, String channel, int bufferSize);

    void expect(int peer, String channel, Connection port);

    void forget(Connection port);
}
