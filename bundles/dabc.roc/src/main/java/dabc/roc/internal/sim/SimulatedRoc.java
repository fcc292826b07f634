package dabc.roc.internal.sim;

import dabc.roc.internal.format.Protocol;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Selector;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** A ROC on two real UDP sockets, with a thread of its own. */
public final class SimulatedRoc implements Closeable {
    private static final int BUSY_WAIT_MS = 1;
    private static final int IDLE_WAIT_MS = 500;
    private static final int DATAGRAMS_PER_TURN = 64;

    private final String address;
    private final Selector selector;
    private final Wire control;
    private final Wire data;
    private final BoardLogic board;
    private final ByteBuffer datagram = ByteBuffer.allocateDirect(Protocol.LARGEST_DATAGRAM);
    private final CompletableFuture<Void> ended;
    private volatile boolean closed;

    /** The board is listening when this returns. */
    public SimulatedRoc(SimulatorOptions options) throws IOException {
        SplittableRandom random = new SplittableRandom(~options.seed ^ (long) options.number << 32);
        selector = Selector.open();
        Wire first = null;
        try {
            first = new Wire(options, options.port, random, selector);
            data = new Wire(options, Math.max(0, options.port - 1), random, selector);
        } catch (IOException e) {
            try (Closeable unused = selector;
                    Closeable bound = first) {
                throw e;
            }
        }
        control = first;
        address = options.address.getHostAddress()
                + (control.port() == Protocol.CONTROL_PORT ? "" : ":" + control.port());
        board = new BoardLogic(options, data);
        ended = CompletableFuture.runAsync(this::run, task -> {
            Thread thread = new Thread(task, "dabc-simulated-roc" + options.number);
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** What a setup's {@code RocIp<n>} must say. */
    public String address() {
        return address;
    }

    private void run() {
        try (selector;
                control;
                data) {
            while (!closed) {
                serveSockets();
                boolean behind = board.step();
                boolean controlDelayed = control.sendOverdue();
                boolean busy = data.sendOverdue() || controlDelayed || board.isStarted();
                if (!behind) {
                    selector.select(key -> {}, busy ? BUSY_WAIT_MS : IDLE_WAIT_MS);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void serveSockets() throws IOException {
        InetSocketAddress sender = control.receive(datagram);
        if (sender != null && board.onControl(datagram, sender)) {
            control.send(datagram, sender);
        }
        for (int i = 0; i < DATAGRAMS_PER_TURN; i++) {
            sender = data.receive(datagram);
            if (sender == null) {
                return;
            }
            board.onRequest(datagram, sender);
        }
    }

    /** Returns only if the board is closed, and throws if it fails. */
    public void await() throws InterruptedException, ExecutionException {
        ended.get();
    }

    /** After {@link #close()}. */
    public long messagesSent() {
        return board.packets.messagesSent;
    }

    /** How often the buffer was full, so that the board stopped taking data. After {@link #close()}. */
    public int pauses() {
        return board.pauses;
    }

    @Override
    public void close() {
        closed = true;
        selector.wakeup();
        ended.exceptionally(reportedByAwait -> null).join();
    }
}
