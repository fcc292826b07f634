package dabc.roc.internal.sim;

import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.format.Protocol.Control;
import dabc.roc.internal.format.Register;
import dabc.roc.internal.format.Status;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The simulated board's registers, its master and its data taking. The simulator's thread. */
final class BoardLogic {
    private static final long MASTER_PATIENCE_NS = 10_000_000_000L;
    private static final int UNANSWERED = -1;
    private static final int HIGHEST_WATER = PacketBuffer.SLOTS - 1024;

    /** So much is made between two looks at the sockets. */
    private static final long STEP_NS = 500_000;

    final PacketBuffer packets;
    private final SimulatorOptions options;
    private final Detector detector;
    private final long clockBaseNs;
    private final Map<Register, Integer> registers = new EnumMap<>(Register.class);
    private final ByteBuffer lastPoke = ByteBuffer.allocate(Control.BYTES);
    private @Nullable InetSocketAddress lastPoker;
    private int lastStatus;
    private @Nullable InetSocketAddress master;
    private long masterHeardAtNs;
    private boolean started;
    private boolean taking;
    private boolean paused;
    int pauses;

    BoardLogic(SimulatorOptions options, Wire data) {
        this.options = options;
        this.packets = new PacketBuffer(options, data);
        Instant now = Instant.now();
        this.clockBaseNs =
                now.getEpochSecond() * 1_000_000_000 + now.getNano() + options.clockShiftNs - System.nanoTime();
        this.detector = new Detector(options.number, options.hitsPerSecond, options.driftPpm, options.seed, trueNs());
        int usualVersion = options.firmware.release() << 16;
        registers.put(Register.SOFTWARE_VERSION, options.softwareVersion == 0 ? usualVersion : options.softwareVersion);
        registers.put(Register.HARDWARE_VERSION, usualVersion);
        registers.put(Register.ROC_NUMBER, options.number);
        registers.put(Register.BOARD_DATA_PORT, data.port());
        registers.put(Register.FLUSH_TIMER, 1000);
        registers.put(Register.SYNC_SCALE_DOWN, 8);
        registers.put(Register.HIGH_WATER, HIGHEST_WATER);
        registers.put(Register.LOW_WATER, HIGHEST_WATER / 10);
    }

    private long trueNs() {
        return clockBaseNs + System.nanoTime();
    }

    private int value(Register register) {
        return registers.getOrDefault(register, 0);
    }

    /** Turns a request into its reply, and says whether there is one. */
    boolean onControl(ByteBuffer datagram, InetSocketAddress sender) {
        if (datagram.limit() < Control.BYTES || datagram.getInt(Control.PASSWORD) != Protocol.PASSWORD) {
            return false;
        }
        datagram.limit(Control.BYTES);
        Register register =
                Register.at(datagram.getInt(Control.ADDRESS), options.firmware).orElse(null);
        if (sender.equals(master)) {
            masterHeardAtNs = System.nanoTime();
        }
        if (datagram.get(Control.TAG) == Control.PEEK) {
            datagram.putInt(Control.ADDRESS, register == null ? Status.BAD_ADDRESS : Status.OK)
                    .putInt(Control.VALUE, register == null ? 0 : value(register));
            return true;
        }
        if (datagram.get(Control.TAG) != Control.POKE) {
            return false;
        }
        // A poke that is repeated, because its reply was lost, is answered again and not carried out again.
        if (!sender.equals(lastPoker) || !datagram.equals(lastPoke) || lastStatus != Status.OK) {
            lastStatus = register == null ? Status.BAD_ADDRESS : poke(register, datagram.getInt(Control.VALUE), sender);
            lastPoker = sender;
            lastPoke.put(0, datagram, 0, Control.BYTES);
        }
        datagram.putInt(Control.VALUE, lastStatus);
        return lastStatus != UNANSWERED;
    }

    private int poke(Register register, int value, InetSocketAddress sender) {
        boolean old = options.firmware == Firmware.V1_6;
        if (register == Register.LOGIN && master != null && !sender.equals(master)) {
            return old ? UNANSWERED : Status.IN_USE;
        }
        if (register != Register.LOGIN && !sender.equals(master)) {
            return Status.NOT_PERMITTED;
        }
        if (!isAllowed(register, value)) {
            return Status.BAD_VALUE;
        }
        boolean rises = value(register) == 0 && value != 0;
        registers.put(register, value);
        if (register.isSlow()) {
            stayBusy();
        }
        switch (register) {
            case LOGIN -> login(sender);
            case LOGOUT -> dropMaster("has logged out");
            case MASTER_DATA_PORT -> packets.setHost(new InetSocketAddress(sender.getAddress(), value));
            case START -> start();
            case SUSPEND -> suspend();
            case STOP -> stop();
            case PULSE_START -> pulse(value != 0, 0);
            case PULSE_RESET -> pulse(false, 0);
            case NX_RESET -> {
                if (rises) {
                    options.log.accept("The nXYTERs were reset");
                    pulse(true, 4 * (Integer.toUnsignedLong(value(Register.PULSE_DELAY)) + 1));
                }
            }
            default -> {}
        }
        return Status.OK;
    }

    private void pulse(boolean on, long delayNs) {
        int count = value(Register.PULSE_NUMBER) / (options.firmware == Firmware.V1_6 ? 1 : 2);
        detector.pulse(on ? count : 0, delayNs, 8 * (Integer.toUnsignedLong(value(Register.PULSE_LENGTH)) + 1));
    }

    /** The board's program has one thread, so it neither answers nor sends meanwhile. */
    private void stayBusy() {
        options.log.accept("Busy for " + options.slowWriteMs + " ms");
        long endNs = System.nanoTime() + options.slowWriteMs * 1_000_000;
        while (System.nanoTime() - endNs < 0) {
            LockSupport.parkNanos(endNs - System.nanoTime());
        }
        masterHeardAtNs = System.nanoTime();
    }

    private boolean isAllowed(Register register, int value) {
        return switch (register) {
            case SOFTWARE_VERSION, HARDWARE_VERSION, BOARD_DATA_PORT, ROC_NUMBER -> value == value(register);
            case MASTER_DATA_PORT -> value > 0 && value <= 0xFFFF;
            case HIGH_WATER, LOW_WATER -> value > 0 && value <= HIGHEST_WATER;
            case FLUSH_TIMER -> value > 0;
            default -> true;
        };
    }

    private void login(InetSocketAddress sender) {
        stop();
        master = sender;
        masterHeardAtNs = System.nanoTime();
        options.log.accept("The master is " + sender.getAddress().getHostAddress() + ":" + sender.getPort());
    }

    private void dropMaster(String reason) {
        stop();
        master = null;
        options.log.accept("The master " + reason);
    }

    private void start() {
        packets.clear();
        packets.addSystem(Messages.START);
        detector.skipTo(trueNs());
        started = true;
        taking = true;
        paused = false;
        options.log.accept("Started");
    }

    private void suspend() {
        if (taking) {
            taking = false;
            packets.addSystem(Messages.STOP);
        }
    }

    private void stop() {
        if (started) {
            options.log.accept("Stopped; in all " + packets.messagesSent + " messages sent, " + packets.packetsResent
                    + " packets resent, " + pauses + " pauses for a full buffer");
        }
        started = false;
        taking = false;
        packets.clear();
    }

    void onRequest(ByteBuffer datagram, InetSocketAddress sender) throws IOException {
        if (started
                && master != null
                && sender.getAddress().equals(master.getAddress())
                && packets.onRequest(datagram)) {
            masterHeardAtNs = System.nanoTime();
        }
    }

    boolean isStarted() {
        return started;
    }

    /** Takes data for a moment and sends it. Says whether the board is behind the clock. */
    boolean step() throws IOException {
        long nowNs = System.nanoTime();
        if (master != null && nowNs - masterHeardAtNs > MASTER_PATIENCE_NS) {
            dropMaster("has been silent for 10 s, and is dropped");
        }
        boolean behind = taking && take(clockBaseNs + nowNs);
        if (started) {
            packets.send(nowNs, value(Register.FLUSH_TIMER) * 1_000_000L);
        }
        return behind;
    }

    private boolean take(long trueNs) {
        if (paused && packets.buffered() <= value(Register.LOW_WATER)) {
            paused = false;
            detector.skipTo(trueNs);
        }
        if (!paused && packets.buffered() > value(Register.HIGH_WATER)) {
            paused = true;
            pauses++;
            options.log.accept("The buffer is full; taking no data until the host has caught up");
        }
        if (!paused) {
            detector.runUntil(Math.min(trueNs, detector.nowNs() + STEP_NS), packets);
        }
        return !paused && detector.nowNs() < trueNs;
    }
}
