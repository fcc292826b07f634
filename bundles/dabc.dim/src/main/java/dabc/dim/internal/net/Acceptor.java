package dabc.dim.internal.net;

import dabc.dim.internal.wire.Limits;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.function.Function;

/** A listening port. It closes with its loop. */
public final class Acceptor {
    private static final int BACKLOG = 1024;
    private static final int FIRST_USUAL_PORT = 5100;
    private static final int LAST_USUAL_PORT = 10_000;

    private final EventLoop loop;
    private final int maxBodyBytes;
    private final Function<Connection, Connection.Handler> handlers;
    private final ServerSocketChannel channel;
    private final SelectionKey key;
    private final InetSocketAddress address;
    private int connections;

    public Acceptor(EventLoop loop, int port, int maxBodyBytes, Function<Connection, Connection.Handler> handlers)
            throws IOException {
        this.loop = loop;
        this.maxBodyBytes = maxBodyBytes;
        this.handlers = handlers;
        InetSocketAddress wanted = new InetSocketAddress(loop.settings().bindAddress(), port);
        channel = ServerSocketChannel.open(StandardProtocolFamily.INET);
        try {
            channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(wanted, BACKLOG);
            address = (InetSocketAddress) channel.getLocalAddress();
            key = loop.register(channel, SelectionKey.OP_ACCEPT, this::accept);
        } catch (IOException e) {
            loop.closeQuietly(channel);
            throw new IOException("cannot listen on " + Hosts.describe(wanted) + ": " + e.getMessage(), e);
        }
    }

    /** On a port that firewalls made for DIM let through, unless the port is given or only this machine can connect. */
    public static Acceptor forServices(
            EventLoop loop, int maxBodyBytes, Function<Connection, Connection.Handler> handlers) throws IOException {
        if (loop.settings().port() != 0 || loop.settings().bindAddress().equals(Hosts.LOOPBACK)) {
            return new Acceptor(loop, loop.settings().port(), maxBodyBytes, handlers);
        }
        for (int port = FIRST_USUAL_PORT; ; port++) {
            try {
                return new Acceptor(loop, port, maxBodyBytes, handlers);
            } catch (IOException e) {
                if (port == LAST_USUAL_PORT) {
                    throw e;
                }
            }
        }
    }

    /** Any thread. */
    public InetSocketAddress address() {
        return address;
    }

    private void accept() {
        try {
            for (int i = 0; i < BACKLOG; i++) {
                SocketChannel peer = channel.accept();
                if (peer == null) {
                    return;
                }
                admit(peer);
            }
        } catch (IOException e) {
            // Out of descriptors, most likely. The port stays ready, so go quiet rather than spin.
            loop.log().warn("cannot accept on " + Hosts.describe(address) + ": " + e.getMessage());
            key.interestOps(0);
            loop.timer(() -> key.interestOps(SelectionKey.OP_ACCEPT))
                    .arm(loop.timing().retry());
        }
    }

    private void admit(SocketChannel peer) {
        InetSocketAddress remote = (InetSocketAddress) peer.socket().getRemoteSocketAddress();
        if (connections >= Limits.CONNECTIONS_PER_PORT) {
            loop.log().warn("dropped " + Hosts.describe(remote) + ": " + connections + " connections are open");
            loop.closeQuietly(peer);
            return;
        }
        Connection connection = new Connection(loop, remote, maxBodyBytes);
        connections++;
        connection.onClose(() -> connections--);
        connection.adopt(peer, handlers.apply(connection));
    }
}
