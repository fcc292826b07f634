package dabc.roc.internal.net;

import dabc.core.Counter;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.format.Protocol.Control;
import dabc.roc.internal.format.Register;
import dabc.roc.internal.format.Status;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Peeks and pokes, one at a time. A request is repeated with its id until the board answers. Any thread; it blocks. */
final class ControlLink implements Closeable {
    record Reply(int status, int value) {
        boolean isOk() {
            return status == Status.OK;
        }
    }

    private static final int QUICK_TRIES = 4;
    private static final long QUICK_WAIT_NS = 10_000_000;
    private static final long FIRST_SLOW_WAIT_NS = 500_000_000;
    private static final long SLOW_WAIT_STEP_NS = 100_000_000;
    private static final Duration BUSY_TIMEOUT = Duration.ofSeconds(10);
    private static final long FIRST_BUSY_WAIT_NS = 5_000_000_000L;
    private static final long BUSY_WAIT_NS = 1_000_000_000;

    private final DatagramChannel channel;
    private final InetSocketAddress board;
    private final Counter repeats;
    private final Counter ignored;
    private final Consumer<String> console;
    private final Selector selector = Selector.open();
    private final ByteBuffer request = ByteBuffer.allocateDirect(Control.BYTES + 2);
    private final ByteBuffer answer = ByteBuffer.allocateDirect(Protocol.LARGEST_DATAGRAM);
    private int id;
    private volatile long heardAtNs = System.nanoTime();

    /** The channel stays the caller's to close. */
    ControlLink(
            DatagramChannel channel,
            InetSocketAddress board,
            Counter repeats,
            Counter ignored,
            Consumer<String> console)
            throws IOException {
        this.channel = channel;
        this.board = board;
        this.repeats = repeats;
        this.ignored = ignored;
        this.console = console;
        channel.register(selector, SelectionKey.OP_READ);
    }

    Reply peek(int address, Duration patience) throws IOException {
        return call(Control.PEEK, address, 0, patience, ControlLink::usualWaitNs);
    }

    /** Gives the status. */
    int poke(int address, int value, Duration patience) throws IOException {
        return call(Control.POKE, address, value, patience, ControlLink::usualWaitNs)
                .status();
    }

    /** For a write that keeps the board busy, where repeats would only pile up. Gives the status. */
    int pokeSlowly(int address, int value) throws IOException {
        IntToLongFunction waitNs = attempt -> attempt == 0 ? FIRST_BUSY_WAIT_NS : BUSY_WAIT_NS;
        return call(Control.POKE, address, value, BUSY_TIMEOUT, waitNs).status();
    }

    private static long usualWaitNs(int attempt) {
        return attempt < QUICK_TRIES ? QUICK_WAIT_NS : FIRST_SLOW_WAIT_NS + (attempt - QUICK_TRIES) * SLOW_WAIT_STEP_NS;
    }

    long heardAtNs() {
        return heardAtNs;
    }

    private synchronized Reply call(byte tag, int address, int value, Duration patience, IntToLongFunction waitsNs)
            throws IOException {
        request.clear()
                .put(Control.TAG, tag)
                .putInt(Control.PASSWORD, Protocol.PASSWORD)
                .putInt(Control.ID, ++id)
                .putInt(Control.ADDRESS, address)
                .putInt(Control.VALUE, value);
        long leftNs = patience.toNanos();
        for (int attempt = 0; leftNs > 0; attempt++) {
            if (attempt > 0) {
                repeats.increment();
            }
            send(channel, Protocol.padded(request, Control.BYTES), board);
            long waitNs = waitsNs.applyAsLong(attempt);
            Reply reply = await(tag, System.nanoTime() + Math.min(waitNs, leftNs));
            if (reply != null) {
                return reply;
            }
            leftNs -= waitNs;
        }
        return new Reply(Status.NO_REPLY, 0);
    }

    /** Says whether it went out. While a cable is pulled the kernel refuses, which is only another way to lose it. */
    static boolean send(DatagramChannel channel, ByteBuffer datagram, SocketAddress target) throws IOException {
        try {
            return channel.send(datagram, target) > 0;
        } catch (SocketException e) {
            return false;
        }
    }

    private @Nullable Reply await(byte tag, long deadlineNs) throws IOException {
        while (true) {
            SocketAddress sender = channel.receive(answer.clear());
            Reply reply = sender == null ? null : read(sender, tag);
            long leftNs = deadlineNs - System.nanoTime();
            if (reply != null || leftNs <= 0) {
                return reply;
            }
            if (sender == null) {
                selector.select(key -> {}, leftNs / 1_000_000 + 1);
            }
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted while waiting for " + board.getHostString());
            }
        }
    }

    private @Nullable Reply read(SocketAddress sender, byte tag) {
        if (!((InetSocketAddress) sender).getAddress().equals(board.getAddress())
                || answer.flip().limit() < Control.BYTES
                || answer.getInt(Control.PASSWORD) != Protocol.PASSWORD) {
            ignored.increment();
            return null;
        }
        heardAtNs = System.nanoTime();
        if (answer.get(Control.TAG) == Control.CONSOLE) {
            takeConsolePacket(answer.getInt(Control.ADDRESS));
        }
        if (answer.get(Control.TAG) != tag || answer.getInt(Control.ID) != id) {
            return null;
        }
        return tag == Control.PEEK
                ? new Reply(answer.getInt(Control.ADDRESS), answer.getInt(Control.VALUE))
                : new Reply(answer.getInt(Control.VALUE), 0);
    }

    /** Its address says what it holds. The board's statistics are binary, and of no use here. */
    private void takeConsolePacket(int address) {
        if (Register.CONSOLE_TEXT.hasAddress(address)) {
            console.accept(consoleText());
        } else if (!Register.STATISTICS.hasAddress(address)) {
            ignored.increment();
        }
    }

    private String consoleText() {
        StringBuilder text = new StringBuilder();
        for (int at = Control.BYTES; at < answer.limit() && answer.get(at) != 0; at++) {
            text.append(answer.get(at) < ' ' || answer.get(at) > '~' ? ' ' : (char) answer.get(at));
        }
        return text.toString().strip();
    }

    @Override
    public void close() throws IOException {
        selector.close();
    }
}
