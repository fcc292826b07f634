package dabc.core.internal.flow;

import dabc.core.Buffer;
import dabc.core.DabcException;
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
            if (!holdsBuffer()) {
                leaveIfOutOfWork();
            }
        } while (pause(deadlineNs));
    }

    private void leaveIfSourceHalts() {
        if (isHalting() && gear().isSource() && !holdsBuffer()) {
            throw leaveForGood();
        }
    }

    private void leaveIfOutOfWork() {
        if (gear().isSource() ? isHalting() : gear().inputsHaveEnded()) {
            throw leaveForGood();
        }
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
        worker().sleep(nowNs, deadlineNs - nowNs);
        return true;
    }
}
