package dabc.abb.internal.dma;

import static java.util.Objects.requireNonNull;

import dabc.abb.internal.driver.Mapping;
import dabc.abb.internal.driver.PciDriver;
import dabc.abb.internal.driver.UserMemory;
import dabc.core.Buffer;
import dabc.core.PinnedMemory;
import dabc.core.Pool;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One of the ABB's two DMA engines. The status register decides when a transfer is over; an interrupt only wakes. */
public final class DmaChannel implements Mover {
    public enum Direction {
        READ(0x2C, 1, 1),
        WRITE(0x50, 2, 0);

        final int registers;
        final int enableBit;
        final int interruptSource;

        Direction(int registers, int enableBit, int interruptSource) {
            this.registers = registers;
            this.enableBit = enableBit;
            this.interruptSource = interruptSource;
        }
    }

    private static final int INTERRUPT_ENABLE = 0x10;
    private static final int STATUS = 0x20;
    private static final int DONE = 1;
    private static final int BUSY = 2;
    private static final int RESET = 0x0201_000A;

    /** How long the interrupt of a finished transfer is waited for, so that no thread is left in the driver. */
    private static final long INTERRUPT_PATIENCE_NS = 100_000_000;

    private final PciDriver driver;
    private final PinnedMemory<UserMemory> pinned;
    private final Direction direction;
    private final Mapping registers;
    private final DescriptorChain chain;
    private @Nullable InterruptWaiter waiter;
    private Runnable onMissed = () -> {};
    private @Nullable UserMemory host;
    private boolean overdue;
    private boolean finished;
    private long finishedAtNs;

    public DmaChannel(PciDriver driver, PinnedMemory<UserMemory> pinned, Direction direction, boolean increment)
            throws IOException {
        this.driver = driver;
        this.pinned = pinned;
        this.direction = direction;
        this.registers = driver.bar(0);
        this.chain = new DescriptorChain(driver, increment);
        abort();
    }

    /**
     * @param wakeUp runs on another thread, at each interrupt
     * @param missed runs on the owner's thread, for each transfer that ends without one
     */
    public void useInterrupts(Runnable wakeUp, Runnable missed) throws IOException {
        waiter = new InterruptWaiter(driver, direction.interruptSource, wakeUp);
        onMissed = missed;
    }

    @Override
    public void prepare(Pool pool) throws IOException {
        pinned.pin(pool);
        chain.reserve(pool.bufferSize());
    }

    @Override
    public void begin(Region region, Buffer segment, int offset, int bytes) throws IOException {
        UserMemory memory = pinned.pieceOf(segment);
        host = memory;
        finished = false;
        if (direction == Direction.WRITE) {
            driver.syncToBoard(memory);
        }
        reset();
        chain.build(region.byteAddress(), memory, pinned.offsetOf(segment) + offset, bytes);
        if (waiter != null) {
            overdue = overdue && waiter.isWaiting();
            enableInterrupt(true);
            waiter.arm();
        }
        chain.launch(registers, direction.registers);
    }

    @Override
    public Progress poll() throws IOException {
        // The waiter first: once it has returned for this transfer, the status is final.
        boolean waiting = waiter != null && waiter.isWaiting();
        int status = registers.read(direction.registers + STATUS) & (DONE | BUSY);
        if (status == (DONE | BUSY)) {
            abort();
            throw new IOException(driver.path() + " reports an error on its " + direction + " channel");
        }
        if (status == BUSY || (waiting && !overdue && interruptMayStillCome())) {
            return keepWaiting(waiting);
        }
        if (waiting) {
            overdue = true;
            onMissed.run();
        }
        enableInterrupt(false);
        if (direction == Direction.READ) {
            driver.syncFromBoard(requireNonNull(host));
        }
        return Progress.DONE;
    }

    private Progress keepWaiting(boolean waiting) {
        if (waiter == null) {
            return Progress.POLLED;
        }
        if (!waiting) {
            waiter.arm();
        }
        // At the other channel's interrupt the driver clears this one's bit too.
        enableInterrupt(true);
        return overdue ? Progress.POLLED : Progress.AWAITED;
    }

    private boolean interruptMayStillCome() {
        if (!finished) {
            finished = true;
            finishedAtNs = System.nanoTime();
        }
        return System.nanoTime() - finishedAtNs < INTERRUPT_PATIENCE_NS;
    }

    private void enableInterrupt(boolean on) {
        int old = registers.read(INTERRUPT_ENABLE);
        int wanted = on ? old | direction.enableBit : old & ~direction.enableBit;
        if (wanted != old) {
            registers.write(INTERRUPT_ENABLE, wanted);
        }
    }

    private void reset() {
        registers.write(direction.registers + DescriptorChain.CONTROL, RESET);
    }

    @Override
    public void abort() {
        reset();
        // This reads a register, so the reset has reached the board when it returns.
        enableInterrupt(false);
    }

    @Override
    public void close() throws IOException {
        abort();
        if (waiter != null) {
            waiter.close();
        }
        chain.close();
    }
}
