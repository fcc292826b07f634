package dabc.roc.internal.sim;

import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Protocol;
import java.net.InetAddress;
import java.nio.channels.WritableByteChannel;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What a simulated board is like. The volatile fields may change while it runs. */
public final class SimulatorOptions {
    public InetAddress address = InetAddress.getLoopbackAddress();

    /** The data port is the one below. 0 takes any two free ports. */
    public int port = Protocol.CONTROL_PORT;

    public int number;
    public Firmware firmware = Firmware.V1_7;

    /** 0 for one that goes with the firmware. */
    public int softwareVersion;

    public double hitsPerSecond = 100_000;
    public double driftPpm;
    public long seed = 1;

    /** Added to the host's clock. */
    public long clockShiftNs;

    /** How long a write to flash or the SD card keeps the board busy. */
    public volatile long slowWriteMs = 3000;

    /** The probability for each datagram, in either direction. */
    public volatile double loss;

    public volatile double duplication;
    public volatile double reordering;

    /** The ids of packets that never arrive, however often they are sent. */
    public IntPredicate lostForGood = id -> false;

    /** Gets the messages of each packet when it is first sent. */
    public @Nullable WritableByteChannel record;

    public Consumer<String> log = line -> {};
}
