package dabc.abb.internal;

import static java.util.Objects.requireNonNull;

import dabc.abb.internal.dma.Mover;
import dabc.abb.internal.dma.Region;
import dabc.abb.internal.dma.WordCopier;
import dabc.abb.internal.driver.Kernel;
import dabc.abb.internal.driver.LinuxKernel;
import dabc.abb.internal.driver.PciDriver;
import dabc.abb.internal.sim.SimulatedKernel;
import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Device;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.core.Values;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Any board of the Linux driver {@code pciDriver}. Its transports copy a region of a BAR, word by word. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("pci::BoardDevice")
public class PciBoardDevice extends Device {
    private static final int LONGEST_REGION = 64 << 20;
    private static final Key<Integer> BAR = barKey("BAR");
    private static final Key<Long> ADDRESS = addressKey("Address");
    private static final Key<Integer> LENGTH = lengthKey("Length", 1024);

    private final String prefix;
    private final Map<Boolean, String> users = new ConcurrentHashMap<>();
    private @Nullable Setting<String> deviceFile;
    private @Nullable Setting<Integer> length;
    private boolean simulated;
    private long timeoutNs;
    private volatile @Nullable PciDriver driver;
    private volatile Region readRegion = new Region(0, 0, 0);
    private volatile Region writeRegion = readRegion;

    public PciBoardDevice() {
        this("PCI_");
    }

    /** @param prefix what the names of the settings begin with */
    PciBoardDevice(String prefix) {
        this.prefix = prefix;
    }

    private static Key<Integer> barKey(String name) {
        return Key.ofInt(name, 1, "The BAR that the region lies in").range(0, PciDriver.BARS - 1);
    }

    private static Key<Long> addressKey(String name) {
        return Key.ofLong(name, 0x2000, "Where the region begins")
                .unit("32-bit words")
                .range(0, 0xFFFF_FFFFL);
    }

    private static Key<Integer> lengthKey(String name, int bytes) {
        return Key.ofInt(name, bytes, "The length of the region").unit("bytes").range(Integer.BYTES, LONGEST_REGION);
    }

    @Override
    public void configure() {
        int number = setting(Key.ofInt(prefix + "BoardNumber", 0, "The n of /dev/fpga<n>")
                        .atLeast(0))
                .get();
        deviceFile = setting(Key.ofText(prefix + "DeviceFile", "/dev/fpga" + number, "The driver's device file")
                .file());
        simulated = setting(Key.ofBoolean(prefix + "Simulated", false, "Use a simulated ABB, and no hardware"))
                .get();
        Key<Double> timeout = Key.ofDouble(prefix + "Timeout", 5, "A transfer that takes longer stops the run")
                .unit("s")
                .range(0.001, 86_400);
        timeoutNs = (long) (setting(timeout).get() * 1e9);
        length = setting(lengthKey(prefix + "ReadoutLength", 8192));
        readRegion = new Region(
                setting(barKey(prefix + "ReadoutBAR")).get(),
                setting(addressKey(prefix + "ReadoutAddress")).get(),
                length.get());
        writeRegion = readRegion;
        try {
            checkLength(readRegion, true);
        } catch (DabcException e) {
            throw length.problem(DabcException.describe(e));
        }
        command(Command.of("SetPCIReadRegion", "Sets what the next reads take", BAR, ADDRESS, LENGTH), arguments -> {
            readRegion = regionFrom(arguments, true);
            return Values.NONE;
        });
        command(Command.of("SetPCIWriteRegion", "Sets where the next writes go", BAR, ADDRESS, LENGTH), arguments -> {
            writeRegion = regionFrom(arguments, false);
            return Values.NONE;
        });
    }

    private Region regionFrom(Values arguments, boolean reads) {
        Region region = new Region(arguments.get(BAR), arguments.get(ADDRESS), arguments.get(LENGTH));
        checkLength(region, reads);
        checkOnBoard(region, reads);
        log().info((reads ? "Reading " : "Writing ") + region);
        return region;
    }

    private void checkLength(Region region, boolean reads) {
        int least = reads && stampsBuffers() ? BoardTransport.STAMP_BYTES : Integer.BYTES;
        if (region.bytes() % Integer.BYTES != 0 || region.bytes() < least) {
            throw new DabcException(
                    "a region cannot have " + region.bytes() + " bytes: it takes a multiple of 4, at least " + least);
        }
    }

    /** Refuses a region that a transfer would leave the BAR for. */
    void checkOnBoard(Region region, boolean reads) {
        long barBytes = driver().barLength(region.bar());
        if (region.byteAddress() + region.bytes() > barBytes) {
            throw new DabcException(
                    region + " do not fit: on " + driver().path() + " that BAR has " + barBytes + " bytes");
        }
    }

    @Override
    public void open() throws IOException {
        Setting<String> file = requireNonNull(deviceFile);
        try {
            driver = PciDriver.open(kernel(), file.get());
            identify(driver());
        } catch (IOException e) {
            throw file.problem(DabcException.describe(e));
        }
        try {
            checkOnBoard(readRegion, true);
        } catch (DabcException e) {
            throw requireNonNull(length).problem(DabcException.describe(e));
        }
        if (simulated) {
            log().warn("Using a SIMULATED board in place of " + file.get());
        } else {
            log().info("Opened " + file.get() + ", PCI id " + driver().pciId());
        }
    }

    Kernel kernel() {
        return simulated ? new SimulatedKernel(reason -> log().error(reason)) : new LinuxKernel();
    }

    /** Refuses a board that this class cannot drive. */
    void identify(PciDriver opened) throws IOException {}

    /** Whether each buffer that is read begins with a counter and an id. */
    boolean stampsBuffers() {
        return false;
    }

    /** On the transport's thread. */
    Mover newMover(boolean reads, Runnable wakeUp, Runnable missedInterrupt) throws IOException {
        return new WordCopier(driver(), reads);
    }

    /** A board has one channel each way, so one port at a time can have it. */
    final void claim(boolean reads, String port) {
        String user = users.putIfAbsent(reads, port);
        if (user != null) {
            throw new DabcException(path() + " is " + (reads ? "read" : "written") + " by " + user + " already");
        }
    }

    final void release(String port) {
        users.values().removeIf(port::equals);
    }

    final Region region(boolean reads) {
        return reads ? readRegion : writeRegion;
    }

    final long timeoutNs() {
        return timeoutNs;
    }

    final PciDriver driver() {
        return requireNonNull(driver, "the board is not open");
    }

    @Override
    public Transport createTransport(String port) {
        return new BoardTransport(this);
    }

    @Override
    public void close() throws IOException {
        PciDriver opened = driver;
        driver = null;
        if (opened != null) {
            opened.close();
        }
    }
}
