package dabc.abb.internal.sim;

import dabc.abb.internal.driver.Kernel;
import dabc.abb.internal.driver.Mapping;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * {@code pciDriver} with one ABB, behind the system calls. It spells out its own request numbers and offsets, so that
 * it does not share a mistake with the code that calls it. Any thread.
 */
public final class SimulatedKernel implements Kernel {
    /** What can be wrong with the board. */
    public static final class Faults {
        public volatile int designId = 0x0002_0003;
        public volatile short pciDevice = 0x0153;
        public volatile boolean losesInterrupts;
        public volatile boolean hangs;
    }

    private static final int NOBODY = -1;
    private static final int[] BAR_BYTES = {SimulatedBoard.REGISTER_BYTES, SimulatedBoard.MEMORY_BYTES};

    public final Faults faults = new Faults();
    private final Bus bus = new Bus();
    private final List<Semaphore> interrupts =
            Stream.generate(() -> new Semaphore(0)).limit(16).toList();
    private final Map<Long, ByteBuffer> userMemory = new HashMap<>();
    private final SimulatedBoard board;
    private long nextUserAddress = 0x7F00_0000_0000L;
    private int files;
    private int lockedBy = NOBODY;
    private long mode = NOBODY;
    private long area = NOBODY;

    /** @param refusals is told why the board refused a register write or a descriptor chain */
    public SimulatedKernel(Consumer<String> refusals) {
        Executor thread =
                new ThreadPoolExecutor(0, 1, 100, TimeUnit.MILLISECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread engine = new Thread(task, "dabc-simulated-abb");
                    engine.setDaemon(true);
                    return engine;
                });
        board = new SimulatedBoard(
                bus,
                faults,
                task -> thread.execute(() -> underLock(task)),
                source -> interrupts.get(source).release(),
                reason -> refusals.accept("The simulated ABB refuses: " + reason));
    }

    private synchronized void underLock(Runnable task) {
        task.run();
    }

    @Override
    public synchronized int open(String path) {
        return files++;
    }

    @Override
    public synchronized boolean tryLock(int file) {
        lockedBy = lockedBy == NOBODY ? file : lockedBy;
        return lockedBy == file;
    }

    @Override
    public synchronized void close(int file) {
        lockedBy = lockedBy == file ? NOBODY : lockedBy;
    }

    @Override
    public void ioctl(int file, long request, long value) throws IOException {
        if (request == 0x70A9 || request == 0x70AD) {
            require(value >= 0 && value < interrupts.size(), "no interrupt source " + value);
            Semaphore source = interrupts.get((int) value);
            if (request == 0x70A9) {
                source.acquireUninterruptibly();
            } else {
                source.drainPermits();
            }
        } else {
            select(request, value);
        }
    }

    private synchronized void select(long request, long value) throws IOException {
        require(request == 0x70A0 || request == 0x70A1, "unknown request 0x" + Long.toHexString(request));
        if (request == 0x70A0) {
            mode = value;
        } else {
            area = value;
        }
    }

    @Override
    public synchronized void ioctl(int file, long request, ByteBuffer argument) throws IOException {
        ByteBuffer struct = argument.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        require(argument.isDirect() && struct.remaining() == (request == 0xC00870ACL ? 112 : 24), "a wrong struct");
        if (request == 0xC00870ACL) {
            describeBoard(struct);
        } else if (request == 0xC00870A5L) {
            ByteBuffer host = user(struct.getLong(0), struct.getLong(8));
            struct.putInt(16, bus.pin(host, struct.getLong(0)));
        } else if (request == 0xC00870A7L) {
            listPages(struct);
        } else if (request == 0x400870A8L) {
            synchronize(bus.pinned(struct.getInt(16)), struct.getInt(20));
        } else {
            require(request == 0x400870A6L, "unknown request 0x" + Long.toHexString(request));
            bus.unpin(struct.getInt(16));
        }
    }

    private void describeBoard(ByteBuffer struct) {
        struct.putShort(0, (short) 0x10DC).putShort(2, faults.pciDevice);
        for (int bar = 0; bar < BAR_BYTES.length; bar++) {
            struct.putLong(16 + 8 * bar, 0xE000_0000L + 0x100_0000L * bar).putLong(64 + 8 * bar, BAR_BYTES[bar]);
        }
    }

    /** As the real driver does for a list by pages, it leaves the count alone. */
    private void listPages(ByteBuffer struct) throws IOException {
        List<Bus.Page> pages = bus.pinned(struct.getInt(0)).pages();
        require(struct.getInt(4) == 0, "only the list by pages is simulated");
        require(struct.getInt(8) >= pages.size(), "no room for " + pages.size() + " pages");
        ByteBuffer entries = user(struct.getLong(16), 16L * struct.getInt(8));
        pages.forEach(page -> entries.putLong(page.address()).putLong(page.size()));
    }

    private static void synchronize(Bus.Pinned pinned, int direction) throws IOException {
        require(direction == 1 || direction == 2, "no direction " + direction);
        ByteBuffer from = direction == 1 ? pinned.host() : pinned.copy();
        (direction == 1 ? pinned.copy() : pinned.host()).put(0, from, 0, from.capacity());
    }

    private ByteBuffer user(long address, long bytes) throws IOException {
        ByteBuffer memory = userMemory.get(address);
        if (memory == null || bytes < 1 || bytes > memory.capacity()) {
            throw new IOException("Bad address");
        }
        return memory.slice(0, (int) bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public synchronized Mapping mmap(int file, int bytes) throws IOException {
        require(mode == 0 && area >= 0 && area < BAR_BYTES.length, "no BAR was selected");
        require(bytes == BAR_BYTES[(int) area], "the BAR has another length");
        return new Bar(area == 0, bytes);
    }

    private final class Bar implements Mapping {
        private final boolean registers;
        private int bytes;

        Bar(boolean registers, int bytes) {
            this.registers = registers;
            this.bytes = bytes;
        }

        @Override
        public int read(int offset) {
            synchronized (SimulatedKernel.this) {
                Objects.checkIndex(offset, bytes);
                return registers ? board.read(offset) : board.memory[offset / 4];
            }
        }

        @Override
        public void write(int offset, int value) {
            synchronized (SimulatedKernel.this) {
                Objects.checkIndex(offset, bytes);
                if (registers) {
                    board.write(offset, value);
                } else {
                    board.memory[offset / 4] = value;
                }
            }
        }

        @Override
        public void unmap() {
            synchronized (SimulatedKernel.this) {
                bytes = 0;
            }
        }
    }

    /** A made-up address with the true offset in its page, so that a wrong pointer is an error and not a crash. */
    @Override
    public synchronized long addressOf(ByteBuffer memory) {
        long address = nextUserAddress + memory.alignmentOffset(0, Bus.PAGE);
        nextUserAddress += (memory.capacity() / Bus.PAGE + 2L) * Bus.PAGE;
        userMemory.put(address, memory.duplicate().clear());
        return address;
    }

    @Override
    public int pageSize() {
        return Bus.PAGE;
    }

    /** A copy of words of the board's memory. */
    public synchronized int[] words(int first, int count) {
        return Arrays.copyOfRange(board.memory, first, first + count);
    }

    public synchronized int timesPinned() {
        return bus.timesPinned();
    }

    public synchronized int piecesPinned() {
        return bus.piecesPinned();
    }

    private static void require(boolean holds, String reason) throws IOException {
        if (!holds) {
            throw new IOException("Invalid argument: " + reason);
        }
    }
}
