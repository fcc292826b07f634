package dabc.roc.internal.net;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Log;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol.Packet;
import dabc.roc.internal.format.Register;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Reads one board, and gives its messages in order, in buffers of whole messages.
 *
 * <p>A board forgets what it holds when it is stopped or started. So DoStop only suspends it, and it is stopped once
 * its stop message has been passed on; that may be after the next DoStart, or during DoHalt.
 */
final class RocTransport extends Transport {
    private enum Phase {
        IDLE,
        STARTING,
        TAKING,
        DRAINING,
        ABANDONED
    }

    private static final Duration TICK = Duration.ofMillis(10);
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int BUFFERS = 16;

    /** What the kernel charges a socket for one full datagram, with some margin. */
    private static final int KERNEL_BYTES_PER_PACKET = 4096;

    private final RocDevice device;
    private final OutputPort out = toModule();
    private final Pool pool = privatePool(BUFFER_BYTES, BUFFERS);
    private final Setting<Integer> index = setting(RocDevice.BOARD);
    private final Setting<Integer> windowSize =
            setting(Key.ofInt("TransportWindow", 30, "How many packets a board may send ahead")
                    .alias("RocTransferWindow")
                    .unit("packets")
                    .range(1, 4096));
    private final Setting<Double> silenceLimit =
            setting(Key.ofDouble("RocTimeout", 3, "A board that sends nothing for so long counts as silent")
                    .unit("s")
                    .range(0.1, 86_400)
                    .live());
    private final DataLink.Account account = new DataLink.Account();
    private final Counter lost =
            counter("PacketsLost", Counter.Kind.FAULT, "packets", "Packets given up, each marked in the data");
    private final Counter taken =
            counter("MessagesTaken", Counter.Kind.TAKEN, "messages", "Messages from the board, with the marks");
    private final Counter messages =
            counter("Messages", Counter.Kind.PASSED, "messages", "Messages passed on, with the marks");
    private final Rate rate = publish(new Rate("DataRate", RateStyle.bar("MB/s", 10), 1 << 20, "The board's data"));
    private final Alarm silent = alarm("Silent", "The board sends nothing");
    private final Alarm loss = alarm("DataLost", "Packets were lost for good in this run");
    private final Timer tick = timer(this::onTick);
    private @Nullable Board board;
    private @Nullable DataLink link;
    private @Nullable Buffer buffer;
    private int used;
    private boolean flushDue;
    private Phase phase = Phase.IDLE;
    private CompletableFuture<Void> order = CompletableFuture.completedFuture(null);

    RocTransport(RocDevice device) {
        this.device = device;
    }

    @Override
    public void configure() {
        declareFormat(Messages.FORMAT);
        account.all().forEach(this::publish);
        device.assign(index.get(), path());
    }

    @Override
    public void open() throws IOException {
        board = device.board(index.get());
        DatagramChannel channel = board.dataChannel();
        int wanted = windowSize.get();
        channel.setOption(StandardSocketOptions.SO_RCVBUF, Math.max(1 << 20, wanted * KERNEL_BYTES_PER_PACKET));
        // Linux allows twice the size that Java reports.
        int fitting = Math.max(1, channel.getOption(StandardSocketOptions.SO_RCVBUF) / (KERNEL_BYTES_PER_PACKET / 2));
        if (fitting < wanted) {
            log().warn("TransportWindow is cut from " + wanted + " to " + fitting
                    + " packets, which is what the socket holds; raise net.core.rmem_max");
        }
        PacketWindow window = new PacketWindow(Math.min(wanted, fitting), board.number());
        link = new DataLink(channel, board.dataAddress(), board::heardAtNs, window, account);
        watch(channel, SelectionKey.OP_READ, link::receive);
        board.onWish(this::wakeUp);
    }

    @Override
    public void start() throws IOException {
        loss.clear();
        if (phase == Phase.IDLE && !isHalting()) {
            orderStart();
            // Here it may block, and a board that will not start fails the transition.
            completeStart();
        }
    }

    private void orderStart() {
        order = board().order(Register.START);
        phase = Phase.STARTING;
        tick.every(TICK);
    }

    private void completeStart() throws IOException {
        try {
            order.join();
        } catch (CompletionException e) {
            phase = Phase.IDLE;
            throw new DabcException(DabcException.describe(e), e);
        }
        phase = Phase.TAKING;
        link().begin();
    }

    @Override
    public void stop() throws IOException {
        if (phase == Phase.STARTING) {
            completeStart();
        }
        if (phase == Phase.TAKING) {
            suspend();
        }
    }

    private void suspend() {
        order = board().order(Register.SUSPEND);
        phase = Phase.DRAINING;
        link().expectProgressFromNow();
    }

    @Override
    public void process() throws IOException {
        boolean wanted = board().isWanted() && !isHalting();
        if (phase == Phase.STARTING && order.isDone()) {
            completeStart();
        }
        if (phase == Phase.TAKING && !wanted) {
            suspend();
        }
        deliver();
        if (phase == Phase.IDLE && wanted) {
            orderStart();
        }
        link().requestIfWorthwhile();
        if (flushDue || phase == Phase.IDLE) {
            flush();
        }
    }

    private void deliver() {
        PacketWindow window = link().window;
        while (phase != Phase.IDLE && phase != Phase.STARTING) {
            int bytes = window.nextBytes();
            if ((bytes == 0 && phase != Phase.ABANDONED) || !makeRoom()) {
                return;
            }
            boolean last = bytes == 0;
            if (last) {
                window.markRestAsLost();
                bytes = window.nextBytes();
                noteLosses();
            }
            ByteBuffer data = requireNonNull(buffer).data();
            window.deliver(data, used);
            last |= phase != Phase.TAKING && holdsStop(data, used, used + bytes);
            used += bytes;
            taken.add(bytes / Messages.BYTES);
            if (last) {
                endRun();
            }
        }
    }

    private static boolean holdsStop(ByteBuffer data, int from, int to) {
        for (int at = from; at < to; at += Messages.BYTES) {
            if (Messages.isSystem(Messages.read(data, at), Messages.STOP)) {
                return true;
            }
        }
        return false;
    }

    private void endRun() {
        if (phase == Phase.DRAINING) {
            order = board().order(Register.STOP);
            silent.clear();
        }
        phase = Phase.IDLE;
        link().end();
        tick.cancel();
    }

    private boolean makeRoom() {
        if (used + Packet.MOST_MESSAGE_BYTES > BUFFER_BYTES && !flush()) {
            return false;
        }
        if (buffer == null) {
            buffer = pool.take();
        }
        return buffer != null;
    }

    private boolean flush() {
        Buffer full = buffer;
        if (full != null) {
            if (!out.canSend()) {
                return false;
            }
            full.data().limit(used);
            messages.add(used / Messages.BYTES);
            rate.add(used);
            buffer = null;
            used = 0;
            out.send(full);
        }
        flushDue = false;
        return true;
    }

    private void onTick() throws IOException {
        flushDue = true;
        link().tick();
        long limitNs = (long) (silenceLimit.get() * 1e9);
        if (phase == Phase.TAKING || phase == Phase.DRAINING) {
            if (link().silenceNs() < limitNs) {
                silent.clear();
            } else if (!silent.isRaised()) {
                silent.raise(board().label() + " has fallen silent: no data for " + silenceLimit.get() + " s");
            }
        }
        if (phase == Phase.DRAINING && (board().isBusy() || (!isHalting() && !board().answers()))) {
            // A board that cannot be reached keeps its data, so only DoHalt gives up on it, and not while it is busy.
            link().expectProgressFromNow();
        } else if (phase == Phase.DRAINING) {
            watchDrain(limitNs);
        }
        noteLosses();
    }

    private void watchDrain(long limitNs) {
        if (link().stallNs() > limitNs) {
            log().warn(board().label() + " did not send its stop message; what it still held is lost");
            link().window.giveUpAll();
            link().end();
            phase = Phase.ABANDONED;
        } else if (order.isCompletedExceptionally() && board().answers()) {
            order = board().order(Register.SUSPEND);
        }
    }

    private void noteLosses() {
        long more = link().window.lost() - lost.get();
        if (more > 0) {
            lost.add(more);
            loss.raise(board().label() + " has lost packets for good; the data is marked where they are missing");
        }
    }

    @Override
    public boolean finish() throws IOException {
        process();
        return phase == Phase.IDLE && buffer == null;
    }

    @Override
    public void close() {
        tick.cancel();
        if (account.received.get() + lost.get() > 0) {
            log().write(
                            lost.get() > 0 ? Log.Level.WARNING : Log.Level.INFO,
                            board().label() + ": " + account.received.get() + " packets received, "
                                    + account.resent.get() + " of them resent; " + lost.get() + " lost; "
                                    + (account.garbled.get() + account.foreign.get()) + " datagrams ignored");
        }
        if (buffer != null) {
            buffer.release();
            buffer = null;
        }
    }

    private Board board() {
        return requireNonNull(board);
    }

    private DataLink link() {
        return requireNonNull(link);
    }
}
