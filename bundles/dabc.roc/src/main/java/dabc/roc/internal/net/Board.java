package dabc.roc.internal.net;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Log;
import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.format.Register;
import dabc.roc.internal.format.Status;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One board, from login to logout, with its two sockets. A thread of its own carries out start, suspend and stop, and
 * keeps the login alive, so that a board that does not answer holds up no data. Any thread.
 */
final class Board implements Closeable {
    static final Duration PATIENCE = Duration.ofSeconds(2);

    private static final Duration ORDER_PATIENCE = Duration.ofSeconds(5);
    private static final int FIRST_HOST_PORT = 8725;
    private static final int HOST_PORTS = 1000;

    /** A board drops a master that has been silent for 10 s. */
    private static final long KEEP_ALIVE_S = 1;

    /** What the device shows of a board. */
    record Meters(Counter repeats, Counter ignored, Alarm silence) {}

    private final String label;
    private final Meters meters;
    private final Log log;
    private final ScheduledExecutorService thread;
    private @Nullable DatagramChannel control;
    private @Nullable DatagramChannel data;
    private @Nullable ControlLink link;
    private @Nullable Firmware firmware;
    private @Nullable InetSocketAddress dataAddress;
    private int number;
    private volatile boolean wanted = true;
    private volatile boolean busy;
    private volatile Runnable onWish = () -> {};

    Board(String label, Meters meters, Log log) {
        this.label = label;
        this.meters = meters;
        this.log = log;
        this.thread = Executors.newSingleThreadScheduledExecutor(task -> {
            Thread own = new Thread(task, "dabc-" + label);
            own.setDaemon(true);
            return own;
        });
    }

    /**
     * @param known null to ask the board, and to refuse it unless it is 1.6 or 1.7
     * @param flushMs 0 leaves the board's timer as it is
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The task reports through the alarm.
    void connect(InetSocketAddress address, @Nullable Firmware known, int flushMs) throws IOException {
        try {
            InetAddress local = localAddressFor(address);
            control = bindFirstFree(local);
            data = bindFirstFree(local);
        } catch (IOException e) {
            throw new IOException(label + " cannot be reached: " + DabcException.describe(e), e);
        }
        link = new ControlLink(
                control, address, meters.repeats(), meters.ignored(), text -> log.info(label + " says: " + text));
        try {
            firmware = Login.perform(link, known);
        } catch (IOException e) {
            throw new IOException(label + " " + e.getMessage(), e);
        }
        int version = read(Register.SOFTWARE_VERSION);
        if (known == null && version >>> 16 != firmware.release()) {
            throw new IOException(label + " has unknown firmware " + Firmware.describe(version)
                    + "; if its registers are those of 1.6 or 1.7, say so with RocFirmware");
        }
        write(Register.MASTER_DATA_PORT, ((InetSocketAddress) data.getLocalAddress()).getPort());
        number = read(Register.ROC_NUMBER) & (Messages.ROCS - 1);
        ControlLink.Reply port = link.peek(Register.BOARD_DATA_PORT.address(firmware), PATIENCE);
        boolean stated = port.isOk() && port.value() > 0 && port.value() <= 0xFFFF;
        dataAddress = new InetSocketAddress(address.getAddress(), stated ? port.value() : Protocol.DATA_PORT);
        prepare(flushMs);
        log.info(label + " is ROC " + number + ", with software " + Firmware.describe(version) + " and hardware "
                + Firmware.describe(read(Register.HARDWARE_VERSION)));
        thread.scheduleWithFixedDelay(this::keepAlive, KEEP_ALIVE_S, KEEP_ALIVE_S, TimeUnit.SECONDS);
    }

    /** Listening only where the board is keeps the other networks out. Connecting a UDP socket sends nothing. */
    private static InetAddress localAddressFor(InetSocketAddress board) throws IOException {
        try (DatagramChannel probe = DatagramChannel.open(StandardProtocolFamily.INET)) {
            return ((InetSocketAddress) probe.connect(board).getLocalAddress()).getAddress();
        }
    }

    /** The original's ports, which firewalls may have been opened for. */
    private static DatagramChannel bindFirstFree(InetAddress local) throws IOException {
        for (int port = FIRST_HOST_PORT; ; port++) {
            DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
            try {
                channel.bind(new InetSocketAddress(local, port)).configureBlocking(false);
                return channel;
            } catch (IOException e) {
                channel.close();
                if (!(e instanceof BindException) || port == FIRST_HOST_PORT + HOST_PORTS) {
                    throw e;
                }
            }
        }
    }

    private void prepare(int flushMs) throws IOException {
        if (firmware == Firmware.V1_6) {
            // What DABC 1.0 sets on these boards.
            writeIfPresent(Register.NX_SELECT, 0);
            writeIfPresent(Register.NX_ACTIVE, 0);
            writeIfPresent(Register.SYNC_SCALE_DOWN, 1);
            writeIfPresent(Register.AUX_ACTIVE, 3);
        }
        if (flushMs > 0) {
            writeIfPresent(Register.FLUSH_TIMER, flushMs);
        }
    }

    private void writeIfPresent(Register register, int value) throws IOException {
        int status = link().poke(register.address(firmware()), value, PATIENCE);
        check(status == Status.BAD_ADDRESS ? Status.OK : status, "writing " + register.label());
    }

    private int read(Register register) throws IOException {
        return read(register.address(firmware()));
    }

    void write(Register register, int value) throws IOException {
        write(register.address(firmware()), value);
    }

    int read(int address) throws IOException {
        ControlLink.Reply reply = link().peek(address, PATIENCE);
        check(reply.status(), "reading " + describe(address));
        return reply.value();
    }

    void write(int address, int value) throws IOException {
        boolean slow = Register.at(address, firmware()).filter(Register::isSlow).isPresent();
        check(
                slow ? pokeSlowly(address, value) : link().poke(address, value, PATIENCE),
                "writing " + describe(address));
    }

    private int pokeSlowly(int address, int value) throws IOException {
        busy = true;
        try {
            return link().pokeSlowly(address, value);
        } finally {
            busy = false;
        }
    }

    /** Whether a slow write is under way, during which the board may send nothing. */
    boolean isBusy() {
        return busy;
    }

    private String describe(int address) {
        return String.format("register 0x%X", address)
                + Register.at(address, firmware())
                        .map(register -> " (" + register.label() + ")")
                        .orElse("");
    }

    private void check(int status, String action) throws IOException {
        if (status != Status.OK) {
            throw new IOException(label + ": " + action + " failed: " + Status.describe(status));
        }
    }

    /** Queues START, SUSPEND or STOP. They are carried out in the order in which they were given. */
    CompletableFuture<Void> order(Register register) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        check(link().poke(register.address(firmware()), 1, ORDER_PATIENCE), register.label());
                    } catch (IOException e) {
                        throw new DabcException(DabcException.describe(e), e);
                    }
                },
                thread);
    }

    /** Completes when the orders that have been given are through, well or not. */
    CompletableFuture<Void> settled() {
        return CompletableFuture.runAsync(() -> {}, thread);
    }

    private void keepAlive() {
        try {
            read(Register.SOFTWARE_VERSION);
            meters.silence().clear();
        } catch (IOException e) {
            if (!thread.isShutdown()) {
                meters.silence().raise(label + " has fallen silent: it no longer answers");
            }
        }
    }

    /** Whether the board is to take data while the node runs. */
    boolean isWanted() {
        return wanted;
    }

    void setWanted(boolean value) {
        wanted = value;
        onWish.run();
    }

    void onWish(Runnable action) {
        onWish = action;
    }

    String label() {
        return label;
    }

    int number() {
        return number;
    }

    Firmware firmware() {
        return requireNonNull(firmware);
    }

    DatagramChannel dataChannel() {
        return requireNonNull(data);
    }

    InetSocketAddress dataAddress() {
        return requireNonNull(dataAddress);
    }

    /** Whether the last sign of life is no older than it is when all goes well. */
    boolean answers() {
        return System.nanoTime() - heardAtNs() < PATIENCE.toNanos();
    }

    long heardAtNs() {
        return link().heardAtNs();
    }

    private ControlLink link() {
        return requireNonNull(link);
    }

    /** Stops the board and logs out, unless it is known not to answer. */
    @Override
    public void close() throws IOException {
        thread.shutdownNow();
        try (Closeable controlSocket = control;
                Closeable dataSocket = data;
                ControlLink last = link) {
            if (last != null && firmware != null && !meters.silence().isRaised()) {
                if (last.poke(Register.STOP.address(firmware), 1, PATIENCE) != Status.NO_REPLY) {
                    last.poke(Register.LOGOUT.address(firmware), 0, PATIENCE);
                }
            }
        }
    }
}
