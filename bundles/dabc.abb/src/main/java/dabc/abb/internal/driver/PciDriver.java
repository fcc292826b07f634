package dabc.abb.internal.driver;

import dabc.abb.internal.driver.Ioctl.BoardInfo;
import dabc.abb.internal.driver.Ioctl.ScatterList;
import dabc.abb.internal.driver.Ioctl.UserHandle;
import dabc.core.PinnedMemory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/** One board's device file, held exclusively. Failures name the file and the request. Any thread. */
public final class PciDriver implements PinnedMemory.Pinner<UserMemory>, Closeable {
    public static final int BARS = 6;

    private static final int MMAP_BAR = 0;
    private static final int TO_DEVICE = 1;
    private static final int FROM_DEVICE = 2;

    /** The driver's merged list also joins a page to the one that follows it on the bus, which reorders the data. */
    private static final int ENTRY_PER_PAGE = 0;

    private final Kernel kernel;
    private final String path;
    private final int file;
    private final ByteBuffer info = struct(BoardInfo.BYTES);
    private final Map<Integer, Mapping> bars = new HashMap<>();

    private PciDriver(Kernel kernel, String path, int file) {
        this.kernel = kernel;
        this.path = path;
        this.file = file;
    }

    public static PciDriver open(Kernel kernel, String path) throws IOException {
        PciDriver driver;
        try {
            driver = new PciDriver(kernel, path, kernel.open(path));
        } catch (IOException e) {
            throw new IOException(
                    "cannot open " + path + ": " + e.getMessage()
                            + "; is the board there, the pciDriver module loaded, and the file writable?",
                    e);
        }
        try {
            driver.identify();
            return driver;
        } catch (IOException e) {
            driver.close();
            throw e;
        }
    }

    private void identify() throws IOException {
        if (!kernel.tryLock(file)) {
            throw new IOException(path + " is in use by another node or device");
        }
        try {
            kernel.ioctl(file, Ioctl.PCI_INFO.number, info);
        } catch (IOException e) {
            throw new IOException(path + " is not a board of pciDriver: " + e.getMessage(), e);
        }
    }

    public String path() {
        return path;
    }

    /** Vendor and device, as {@code lspci -n} shows them. */
    public String pciId() {
        return String.format("%04x:%04x", info.getShort(BoardInfo.VENDOR), info.getShort(BoardInfo.DEVICE));
    }

    /** 0 for a BAR that the board does not have. */
    public long barLength(int bar) {
        return info.getLong(BoardInfo.BAR_LENGTHS + Long.BYTES * bar);
    }

    /** Maps a BAR once. Mode and area are state in the driver, hence the lock. */
    public synchronized Mapping bar(int bar) throws IOException {
        Mapping known = bars.get(bar);
        if (known != null) {
            return known;
        }
        long length = barLength(bar);
        if (length <= 0 || length > Integer.MAX_VALUE) {
            throw new IOException(path + " has no BAR " + bar + " that can be mapped: its length is " + length);
        }
        call(Ioctl.MMAP_MODE, MMAP_BAR);
        call(Ioctl.MMAP_AREA, bar);
        int inPage = (int) (info.getLong(BoardInfo.BAR_STARTS + Long.BYTES * bar) & (kernel.pageSize() - 1));
        try {
            Mapping mapping = new Shifted(kernel.mmap(file, (int) length + inPage), inPage);
            bars.put(bar, mapping);
            return mapping;
        } catch (IOException e) {
            throw failure("mapping BAR " + bar, e);
        }
    }

    private record Shifted(Mapping page, int start) implements Mapping {
        @Override
        public int read(int offset) {
            return page.read(start + offset);
        }

        @Override
        public void write(int offset, int value) {
            page.write(start + offset, value);
        }

        @Override
        public void unmap() throws IOException {
            page.unmap();
        }
    }

    @Override
    public UserMemory pin(ByteBuffer memory) throws IOException {
        ByteBuffer handle = struct(UserHandle.BYTES)
                .putLong(UserHandle.ADDRESS, kernel.addressOf(memory))
                .putLong(UserHandle.SIZE, memory.capacity());
        call(Ioctl.UMEM_SGMAP, handle);
        try {
            return scatter(memory, handle);
        } catch (IOException e) {
            call(Ioctl.UMEM_SGUNMAP, handle);
            throw e;
        }
    }

    private UserMemory scatter(ByteBuffer memory, ByteBuffer handle) throws IOException {
        int room = memory.capacity() / kernel.pageSize() + 2;
        ByteBuffer entries = struct(room * ScatterList.ENTRY_BYTES);
        ByteBuffer list = struct(ScatterList.BYTES)
                .putInt(ScatterList.HANDLE, handle.getInt(UserHandle.HANDLE))
                .putInt(ScatterList.KIND, ENTRY_PER_PAGE)
                .putInt(ScatterList.COUNT, room)
                .putLong(ScatterList.ENTRIES, kernel.addressOf(entries));
        call(Ioctl.UMEM_SGGET, list);
        // For this kind the driver leaves the count as it was, so the sizes tell where the list ends.
        int count = 0;
        long covered = 0;
        while (covered < memory.capacity() && count < room) {
            covered += entries.getLong(count++ * ScatterList.ENTRY_BYTES + Long.BYTES);
        }
        if (covered != memory.capacity()) {
            throw new IOException(path + " lists " + covered + " of " + memory.capacity() + " pinned bytes");
        }
        long[] addresses = new long[count];
        int[] sizes = new int[count];
        for (int i = 0; i < count; i++) {
            addresses[i] = entries.getLong(i * ScatterList.ENTRY_BYTES);
            sizes[i] = (int) entries.getLong(i * ScatterList.ENTRY_BYTES + Long.BYTES);
        }
        return new UserMemory(memory, directed(handle, TO_DEVICE), directed(handle, FROM_DEVICE), addresses, sizes);
    }

    private static ByteBuffer directed(ByteBuffer handle, int direction) {
        return struct(UserHandle.BYTES).put(0, handle, 0, UserHandle.BYTES).putInt(UserHandle.DIRECTION, direction);
    }

    @Override
    public void unpin(UserMemory pinned) throws IOException {
        call(Ioctl.UMEM_SGUNMAP, pinned.toDevice);
    }

    /** Lets the board see what the host has written. */
    public void syncToBoard(UserMemory pinned) throws IOException {
        call(Ioctl.UMEM_SYNC, pinned.toDevice);
    }

    /** Lets the host see what the board has written. */
    public void syncFromBoard(UserMemory pinned) throws IOException {
        call(Ioctl.UMEM_SYNC, pinned.fromDevice);
    }

    /** Takes one interrupt. The driver has no timeout for this, and no signal ends it. */
    public void awaitInterrupt(int source) throws IOException {
        call(Ioctl.WAITI, source);
    }

    public void forgetInterrupts(int source) throws IOException {
        call(Ioctl.CLEAR_IOQ, source);
    }

    public int pageSize() {
        return kernel.pageSize();
    }

    private void call(Ioctl request, long value) throws IOException {
        try {
            kernel.ioctl(file, request.number, value);
        } catch (IOException e) {
            throw failure(request.name(), e);
        }
    }

    private void call(Ioctl request, ByteBuffer struct) throws IOException {
        try {
            kernel.ioctl(file, request.number, struct);
        } catch (IOException e) {
            throw failure(request.name(), e);
        }
    }

    private IOException failure(String what, IOException cause) {
        return new IOException(what + " failed on " + path + ": " + cause.getMessage(), cause);
    }

    private static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
    }

    @Override
    public synchronized void close() throws IOException {
        try (Closeable last = () -> kernel.close(file)) {
            for (Mapping mapping : bars.values()) {
                mapping.unmap();
            }
        }
    }
}
