package dabc.mbs.internal.net;

import static java.util.Objects.requireNonNull;

import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One connection to our server. */
final class Client {
    private static final byte[] CLOSE = "CLOSE".getBytes(StandardCharsets.US_ASCII);

    /** Requests are counted only up to here, and reading them never takes long. */
    private static final int MOST_REQUESTS = 64;

    final Outbox outbox;
    final String name;
    private final SocketChannel channel;
    private final boolean byRequest;
    private final ByteBuffer incoming = ByteBuffer.allocate(MOST_REQUESTS * Layout.REQUEST_BYTES);
    private @Nullable SelectionKey key;
    private int requests;
    private boolean socketFull;
    private long progressNs = System.nanoTime();

    Client(SocketChannel channel, Outbox outbox, boolean byRequest) throws IOException {
        this.channel = channel;
        this.outbox = outbox;
        this.byRequest = byRequest;
        this.name = Sockets.label((InetSocketAddress) channel.getRemoteAddress());
    }

    void setKey(SelectionKey watched) {
        key = watched;
    }

    /** Deals with what the selector reported. Says whether the client is still there. */
    boolean onReady() throws IOException {
        SelectionKey watched = requireNonNull(key);
        if (watched.isWritable()) {
            socketFull = false;
            watched.interestOps(SelectionKey.OP_READ);
        }
        return !watched.isReadable() || readRequests();
    }

    private boolean readRequests() throws IOException {
        boolean present = channel.read(incoming) >= 0;
        for (incoming.flip();
                incoming.remaining() >= Layout.REQUEST_BYTES;
                incoming.position(incoming.position() + Layout.REQUEST_BYTES)) {
            // Clients spell their request in several ways, so all that is not CLOSE counts as one.
            int at = incoming.position();
            present &= !Arrays.equals(incoming.array(), at, at + CLOSE.length, CLOSE, 0, CLOSE.length);
            requests = Math.min(requests + 1, MOST_REQUESTS);
        }
        incoming.compact();
        return present;
    }

    /** Writes what the client may have and its socket takes. Gives the number of events that have gone whole. */
    int flush() throws IOException {
        int buffers = byRequest ? Math.min(requests, outbox.size()) : outbox.size();
        if (buffers == 0 || socketFull) {
            return 0;
        }
        int done = outbox.write(channel, buffers);
        if (outbox.lastWritten() > 0) {
            progressNs = System.nanoTime();
        }
        requests -= byRequest ? done : 0;
        if (done < buffers) {
            socketFull = true;
            requireNonNull(key).interestOps(SelectionKey.OP_READ | SelectionKey.OP_WRITE);
        }
        return outbox.eventsSent();
    }

    /** Whether buffers wait, and the client has taken nothing since this time. */
    boolean isStalledSince(long timeNs) {
        return outbox.size() > 0 && progressNs - timeNs < 0;
    }

    void close() throws IOException {
        try (channel) {
            // Closing with unread input resets the connection, and the client would lose what is still on its way.
            channel.read(incoming.clear());
        }
    }
}
