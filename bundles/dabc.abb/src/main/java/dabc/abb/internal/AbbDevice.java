package dabc.abb.internal;

import static java.util.Objects.requireNonNull;

import dabc.abb.internal.dma.DmaChannel;
import dabc.abb.internal.dma.Mover;
import dabc.abb.internal.dma.Region;
import dabc.abb.internal.driver.PciDriver;
import dabc.abb.internal.driver.UserMemory;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.PinnedMemory;
import dabc.core.Setting;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** The Active Buffer Board. Its transports move data by DMA, straight between the board's memory and pool buffers. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("abb::Device")
public class AbbDevice extends PciBoardDevice {
    private static final String PCI_ID = "10dc:0153";
    private static final int DESIGN_ID_REGISTER = 0;
    private static final int MEMORY_BAR = 1;

    private final Setting<Boolean> interrupts =
            setting(Key.ofBoolean("ABB_Interrupts", true, "Sleep until the board's interrupt; otherwise poll"));
    private final Setting<Boolean> readIncrement = setting(Key.ofBoolean(
            "ABB_ReadIncrement", false, "A read steps through the region, and does not stay on one word"));
    private final Setting<Long> designId =
            setting(Key.ofLong("ABB_DesignId", 0x0002_0003, "The firmware that the board must have")
                    .range(0, 0xFFFF_FFFFL));
    private volatile @Nullable PinnedMemory<UserMemory> pinned;

    public AbbDevice() {
        super("ABB_");
    }

    @Override
    void identify(PciDriver opened) throws IOException {
        if (!opened.pciId().equals(PCI_ID)) {
            throw new IOException(
                    opened.path() + " is not an ABB: its PCI id is " + opened.pciId() + ", not " + PCI_ID);
        }
        long design = Integer.toUnsignedLong(opened.bar(0).read(DESIGN_ID_REGISTER));
        if (design != designId.get()) {
            throw new IOException(String.format(
                    "the ABB at %s has unknown firmware 0x%08X, not 0x%08X; if its registers are the same,"
                            + " set ABB_DesignId",
                    opened.path(), design, designId.get()));
        }
        // By the buffer: the driver synchronizes all of a pinned piece, and others may be working on the neighbours.
        pinned = new PinnedMemory<>(PinnedMemory.Piece.BUFFER, opened);
    }

    @Override
    void checkOnBoard(Region region, boolean reads) {
        // The DMA engines reach only the memory, whatever BAR is named.
        int touched = reads && !readIncrement.get() ? Integer.BYTES : region.bytes();
        super.checkOnBoard(new Region(MEMORY_BAR, region.addressWords(), touched), reads);
    }

    @Override
    boolean stampsBuffers() {
        return true;
    }

    @Override
    Mover newMover(boolean reads, Runnable wakeUp, Runnable missedInterrupt) throws IOException {
        DmaChannel channel = new DmaChannel(
                driver(),
                requireNonNull(pinned),
                reads ? DmaChannel.Direction.READ : DmaChannel.Direction.WRITE,
                !reads || readIncrement.get());
        try {
            if (interrupts.get()) {
                channel.useInterrupts(wakeUp, missedInterrupt);
            }
        } catch (IOException e) {
            channel.close();
            throw new IOException(e.getMessage() + "; for a driver without interrupts, set ABB_Interrupts to false", e);
        }
        return channel;
    }

    @Override
    public void close() throws IOException {
        try (Closeable board = super::close) {
            if (pinned != null) {
                pinned.close();
            }
        }
    }
}
