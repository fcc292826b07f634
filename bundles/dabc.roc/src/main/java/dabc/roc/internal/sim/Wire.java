package dabc.roc.internal.sim;

import dabc.roc.internal.format.Protocol;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One of the board's sockets, with the faults of a bad network. */
final class Wire implements Closeable {
    private static final long LONGEST_DELAY_NS = 5_000_000;

    private final DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
    private final SimulatorOptions options;
    private final SplittableRandom random;
    private final ByteBuffer delayed = ByteBuffer.allocateDirect(Protocol.LARGEST_DATAGRAM);
    private @Nullable SocketAddress delayedFor;
    private long delayedAtNs;

    Wire(SimulatorOptions options, int port, SplittableRandom random, Selector selector) throws IOException {
        this.options = options;
        this.random = random;
        try {
            channel.bind(new InetSocketAddress(options.address, port)).configureBlocking(false);
            channel.register(selector, SelectionKey.OP_READ);
        } catch (IOException e) {
            channel.close();
            throw new IOException(
                    "cannot listen on " + options.address.getHostAddress() + ":" + port + ": " + e.getMessage(), e);
        }
    }

    int port() {
        return channel.socket().getLocalPort();
    }

    /** The sender of the next datagram that is not lost, or null. The buffer is left flipped. */
    @Nullable
    InetSocketAddress receive(ByteBuffer datagram) throws IOException {
        SocketAddress sender;
        do {
            sender = channel.receive(datagram.clear());
        } while (sender != null && happens(options.loss));
        datagram.flip();
        return (InetSocketAddress) sender;
    }

    void send(ByteBuffer datagram, SocketAddress target) throws IOException {
        if (happens(options.loss)) {
            return;
        }
        if (delayedFor == null && happens(options.reordering)) {
            delayed.clear().put(datagram).flip();
            delayedFor = target;
            delayedAtNs = System.nanoTime();
            return;
        }
        int start = datagram.position();
        channel.send(datagram, target);
        if (happens(options.duplication)) {
            channel.send(datagram.position(start), target);
        }
        if (delayedFor != null && random.nextBoolean()) {
            sendDelayed();
        }
    }

    /** Says whether a datagram is still being held back. */
    boolean sendOverdue() throws IOException {
        if (delayedFor != null && System.nanoTime() - delayedAtNs > LONGEST_DELAY_NS) {
            sendDelayed();
        }
        return delayedFor != null;
    }

    private void sendDelayed() throws IOException {
        channel.send(delayed, delayedFor);
        delayedFor = null;
    }

    private boolean happens(double probability) {
        return probability > 0 && random.nextDouble() < probability;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
