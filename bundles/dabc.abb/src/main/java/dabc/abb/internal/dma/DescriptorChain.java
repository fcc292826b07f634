package dabc.abb.internal.dma;

import dabc.abb.internal.driver.Mapping;
import dabc.abb.internal.driver.PciDriver;
import dabc.abb.internal.driver.UserMemory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * One channel's descriptors, in pinned memory. They are written for each transfer, one for each page that it touches.
 *
 * <pre>
 *  0  board address, high word first
 *  8  host bus address
 * 16  bus address of the next descriptor, or 0
 * 24  length in bytes
 * 28  control
 * </pre>
 */
final class DescriptorChain implements Closeable {
    static final int CONTROL = 28;

    private static final int BOARD_ADDRESS = 0;
    private static final int HOST_ADDRESS = 8;
    private static final int NEXT = 16;
    private static final int LENGTH = 24;
    private static final int STRIDE = 64;

    private static final int VALID = 0x0200_0000;
    private static final int LAST = 0x0100_0000;
    private static final int USE_BOARD_ADDRESS = 0x0010_0000;
    private static final int BAR_1 = 0x0001_0000;
    private static final int INCREMENT = 0x0000_8000;

    private final PciDriver driver;
    private final int leading;
    private UserMemory table;

    DescriptorChain(PciDriver driver, boolean increment) throws IOException {
        this.driver = driver;
        this.leading = VALID | BAR_1 | (increment ? INCREMENT : 0);
        this.table = allocate(1);
    }

    private UserMemory allocate(int descriptors) throws IOException {
        int page = driver.pageSize();
        int bytes = (descriptors * STRIDE + page - 1) / page * page;
        return driver.pin(ByteBuffer.allocateDirect(bytes + page - 1)
                .alignedSlice(page)
                .slice(0, bytes)
                .order(ByteOrder.LITTLE_ENDIAN));
    }

    /** Makes room for a transfer of this size. Only while the channel is idle. */
    void reserve(int bytes) throws IOException {
        int descriptors = bytes / driver.pageSize() + 2;
        if (descriptors * STRIDE > table.memory().capacity()) {
            UserMemory old = table;
            table = allocate(descriptors);
            driver.unpin(old);
        }
    }

    void build(long boardAddress, UserMemory host, int offset, int bytes) throws IOException {
        reserve(bytes);
        int run = 0;
        int skipped = offset;
        while (skipped >= host.size(run)) {
            skipped -= host.size(run++);
        }
        int left = bytes;
        for (int at = 0; left > 0; at += STRIDE, run++, skipped = 0) {
            int length = Math.min(left, host.size(run) - skipped);
            left -= length;
            putAddress(at + BOARD_ADDRESS, at == 0 ? boardAddress : 0);
            putAddress(at + HOST_ADDRESS, host.busAddress(run) + skipped);
            putAddress(at + NEXT, left == 0 ? 0 : table.busAddressAt(at + STRIDE));
            table.memory().putInt(at + LENGTH, length).putInt(at + CONTROL, control(at / STRIDE, left == 0));
        }
        driver.syncToBoard(table);
    }

    /** From the third on, a descriptor keeps the mode of the one before it, unless it is the last. */
    private int control(int index, boolean last) {
        int word = index < 2 || last ? leading : BAR_1;
        return word | (index == 0 ? USE_BOARD_ADDRESS : 0) | (last ? LAST : 0);
    }

    private void putAddress(int at, long address) {
        table.memory().putInt(at, (int) (address >>> 32)).putInt(at + Integer.BYTES, (int) address);
    }

    /** Copies the first descriptor into a channel's registers. The control word comes last, and starts the transfer. */
    void launch(Mapping registers, int channel) {
        for (int at = 0; at <= CONTROL; at += Integer.BYTES) {
            registers.write(channel + at, table.memory().getInt(at));
        }
    }

    @Override
    public void close() throws IOException {
        driver.unpin(table);
    }
}
