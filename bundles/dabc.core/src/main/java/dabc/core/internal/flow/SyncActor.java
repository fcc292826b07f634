package dabc.core.internal.flow;

import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.Patience;
import dabc.core.Pool;
import dabc.core.Processor;
import dabc.core.SyncModule;
import dabc.core.Timer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a synchronous module. Its waits serve the worker's tasks and timers from inside the main loop. */
public final class SyncActor extends Actor {
    /** Longer than any run, yet safe to add to a clock reading. */
    public static final long FOREVER = Long.MAX_VALUE / 4;

    private static final Duration LONGEST = Duration.ofNanos(FOREVER);

    /** At the end of the data, how long a loop may keep older buffers without passing one on before it is left. */
    private static final long HOLDING_TIMEOUT_NS = (long) (1e9 * Patience.factor());

    /** An Error, so that a main loop's {@code catch (Exception e)} lets it pass. */
    private static final class LeaveMainLoop extends Error {
        LeaveMainLoop() {
            super(null, null, false, false);
        }
    }

    private final AtomicInteger leaveWishes = new AtomicInteger();
    private final AtomicInteger leaveOrders = new AtomicInteger();
    private final BooleanSupplier mustLeave = () -> leaveOrders.get() > 0 || (leaveWishes.get() > 0 && !holdsBuffer());
    private boolean serving;
    private boolean inMainLoop;
    private int fewestHeldAtEnd = Integer.MAX_VALUE;
    private long holdingDeadlineNs;

    SyncActor(String name, Processor processor, Worker worker, Supervisor supervisor) {
        super(name, processor, worker, supervisor);
    }

    public static long nanos(Duration time) {
        return time.compareTo(LONGEST) > 0 ? FOREVER : time.toNanos();
    }

    @Override
    public CompletableFuture<Boolean> control(Timer.Action step, boolean leave) {
        AtomicInteger requests = leave ? leaveOrders : leaveWishes;
        requests.incrementAndGet();
        return super.control(
                () -> {
                    requests.decrementAndGet();
                    step.run();
                },
                leave);
    }

    @Override
    void work() throws Exception {
        inMainLoop = true;
        try {
            ((SyncModule) processor()).mainLoop();
            endOfData();
        } catch (LeaveMainLoop e) {
            refused();
            signal();
        } finally {
            inMainLoop = false;
        }
    }

    /** What is taken in the main loop may be in a local variable, which would be lost if the loop were left. */
    @Override
    boolean countsNewBuffers() {
        return inMainLoop;
    }

    @Override
    public boolean completeBufferInHand() {
        return !inMainLoop;
    }

    @Override
    boolean mayContinue() {
        return true;
    }

    public Buffer receive(ActorPort port) {
        while (!awaitInput(port, FOREVER)) {
            if (port.isConnected()) {
                throw leaveForGood();
            }
            // Nothing will ever come, but that is not the end of the data.
            sleep(FOREVER);
        }
        return port.receive();
    }

    public boolean awaitInput(ActorPort port, long timeoutNs) {
        long deadlineNs = System.nanoTime() + timeoutNs;
        do {
            serve();
            if (port.canReceive()) {
                return true;
            }
            leaveIfOutOfWork();
        } while (!port.hasEnded() && pause(deadlineNs));
        return false;
    }

    public void send(ActorPort port, Buffer buffer) {
        port.send(buffer);
        long deadlineNs = System.nanoTime() + FOREVER;
        do {
            serve();
        } while (!isFlushed(port) && pause(deadlineNs));
    }

    private static boolean isFlushed(ActorPort port) {
        Link link = port.ends().out;
        return link == null || link.flush();
    }

    public boolean awaitOutput(ActorPort port, long timeoutNs) {
        long deadlineNs = System.nanoTime() + timeoutNs;
        do {
            serve();
            leaveIfSourceHalts();
            if (port.canSend()) {
                return true;
            }
        } while (pause(deadlineNs));
        return false;
    }

    public @Nullable Buffer take(Pool pool, long timeoutNs) {
        long deadlineNs = System.nanoTime() + timeoutNs;
        do {
            serve();
            leaveIfSourceHalts();
            Buffer buffer = pool.take();
            if (buffer != null) {
                return buffer;
            }
        } while (pause(deadlineNs));
        return null;
    }

    public void sleep(long timeNs) {
        long deadlineNs = System.nanoTime() + timeNs;
        do {
            serve();
            if (isOutOfWork() && hasPassedAllOn()) {
                throw leaveForGood();
            }
        } while (pause(deadlineNs));
    }

    private void leaveIfSourceHalts() {
        if (isHalting() && gear().isSource() && hasPassedAllOn()) {
            throw leaveForGood();
        }
    }

    private void leaveIfOutOfWork() {
        if (isOutOfWork()) {
            throw leaveForGood();
        }
    }

    private boolean isOutOfWork() {
        return gear().isSource() ? isHalting() : gear().inputsHaveEnded();
    }

    /** At the end of the data. A loop may keep a buffer for good, as a template, so older ones get a limited time. */
    private boolean hasPassedAllOn() {
        if (gear().holdsLatestBuffer()) {
            return false;
        }
        int segments = heldSegments();
        if (segments < fewestHeldAtEnd) {
            fewestHeldAtEnd = segments;
            holdingDeadlineNs = System.nanoTime() + HOLDING_TIMEOUT_NS;
        }
        return segments == 0 || System.nanoTime() - holdingDeadlineNs >= 0;
    }

    private LeaveMainLoop leaveForGood() {
        endOfData();
        return new LeaveMainLoop();
    }

    /** Runs commands and timers. Returns only while Running: a stop that could not leave the loop is waited out here. */
    private void serve() {
        if (serving) {
            throw new DabcException("only mainLoop() may wait, not a command or a timer");
        }
        serving = true;
        try {
            do {
                takeSignal();
                if (worker().hasTasks()) {
                    worker().runTasks(mustLeave);
                }
                if (mustLeave.getAsBoolean()) {
                    throw new LeaveMainLoop();
                }
                worker().fireTimers(System.nanoTime());
                gear().flushPorts();
            } while (!isRunning() && awaitRestart());
        } finally {
            serving = false;
        }
    }

    private boolean awaitRestart() {
        if (isHalting()) {
            throw new LeaveMainLoop();
        }
        return pause(System.nanoTime() + FOREVER);
    }

    /** Blocks until something changes. Says whether there was time left. */
    private boolean pause(long deadlineNs) {
        long nowNs = System.nanoTime();
        if (deadlineNs - nowNs <= 0) {
            return false;
        }
        long holdingLeftNs = fewestHeldAtEnd == Integer.MAX_VALUE ? 0 : holdingDeadlineNs - nowNs;
        worker().sleep(nowNs, Math.min(deadlineNs - nowNs, holdingLeftNs > 0 ? holdingLeftNs : FOREVER));
        return true;
    }
}
