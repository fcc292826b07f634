package dabc.core.internal.flow;

import dabc.core.Processor;
import dabc.core.SyncModule;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.core.internal.memory.Holder;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs one module or transport on a worker, from open to close. All methods run on the worker's thread unless they
 * say otherwise.
 */
public abstract class Actor implements Holder {
    /** Told on the actor's thread. */
    public interface Supervisor {
        void failed(Actor actor, Throwable cause);

        void finished(Actor actor);
    }

    /** How many buffers a part may move before the others on its thread get their turn. */
    private static final int MOVES_PER_TURN = 64;

    private final String name;
    private final Worker worker;
    private final Supervisor supervisor;
    private final AtomicBoolean signalled = new AtomicBoolean();
    private final AtomicInteger heldByOtherThreads = new AtomicInteger();
    private Processor processor;
    private Gear gear = new Gear(new Declarations());
    private volatile boolean haltAnnounced;
    private boolean halting;
    private volatile boolean finished;
    private final CompletableFuture<Boolean> whenFinished = new CompletableFuture<>();
    private boolean pending;
    private boolean open;
    private boolean running;
    private boolean failed;
    private boolean outOfData;
    private boolean completing;
    private boolean stepped;
    private boolean refused;
    private boolean drainsUnstarted;
    private int moves;
    private int held;

    Actor(String name, Processor processor, Worker worker, Supervisor supervisor) {
        this.name = name;
        this.processor = processor;
        this.worker = worker;
        this.supervisor = supervisor;
    }

    public static Actor of(String name, Processor processor, Worker worker, Supervisor supervisor) {
        return processor instanceof SyncModule
                ? new SyncActor(name, processor, worker, supervisor)
                : new AsyncActor(name, processor, worker, supervisor);
    }

    /** Lets the part do its work for one turn. */
    abstract void work() throws Exception;

    /** Takes up a part and what it has declared so far. Before open, or on the worker's thread. */
    public final void adopt(Processor part, Declarations declared) {
        processor = part;
        gear = new Gear(declared);
    }

    @Override
    public final String holderName() {
        return name;
    }

    @Override
    public final boolean excludesCaller() {
        return Worker.isCalledByOtherThan(this);
    }

    @Override
    public final boolean acquired(boolean received) {
        boolean counted = received || countsNewBuffers();
        if (counted) {
            countHeld(1);
        }
        return counted;
    }

    @Override
    public final void gaveUp() {
        countHeld(-1);
    }

    // A part may leave a buffer to a thread of its own, which then releases it.
    private void countHeld(int change) {
        if (worker.isCurrent()) {
            held += change;
        } else {
            heldByOtherThreads.addAndGet(change);
        }
    }

    /** Whether a buffer that is taken now counts as data in hand, as a received one always does. */
    boolean countsNewBuffers() {
        return false;
    }

    /** How many segments of data the part has in hand. */
    final int heldSegments() {
        return held + heldByOtherThreads.get();
    }

    /** Says that the task which the worker is running is this part's code. */
    public final void activate() {
        worker.activate(this);
    }

    public final Worker worker() {
        return worker;
    }

    public final ActorPort[] ports() {
        return gear.ports;
    }

    public final PoolHandle[] pools() {
        return gear.pools;
    }

    final Processor processor() {
        return processor;
    }

    /** Any thread. */
    public final void signal() {
        if (worker.isCurrent()) {
            pending = true;
        } else if (!signalled.getAndSet(true)) {
            worker.wake();
        }
    }

    /** Any thread. Runs a step of the life cycle outside the part's own code, which a synchronous module must leave. */
    public CompletableFuture<Boolean> control(Timer.Action step, boolean mustLeave) {
        return worker.call(() -> {
            activate();
            step.run();
            return true;
        });
    }

    public final void open() throws Exception {
        open = true;
        worker.add(this);
        processor.open();
        worker.timerDueAt(System.nanoTime());
    }

    public final void start() throws Exception {
        if (open && !running) {
            failed = false;
            // A source's start() may arm a trigger, and a halt is to take only what the source holds already.
            drainsUnstarted = halting && gear.isSource();
            if (!finished && !drainsUnstarted) {
                processor.start();
            }
            running = true;
            pending = true;
            worker.timerDueAt(System.nanoTime());
        }
    }

    public final void stop() throws Exception {
        if (running) {
            running = false;
            if (!drainsUnstarted) {
                processor.stop();
            }
        }
    }

    /** Runs until the part has passed on all that it has. A part that cannot start has its input counted as lost. */
    public final void drain() {
        haltAnnounced = true;
        halting = true;
        // One that failed so shortly before that it was not stopped gets another try, as a stopped one does.
        failed = false;
        try {
            start();
        } catch (Throwable e) {
            running = true;
            fail(e);
        }
        pending = true;
    }

    /** Any thread. Called on all parts before any drains, so that none sees its input end without knowing why. */
    public final void announceHalt() {
        haltAnnounced = true;
    }

    /** Any thread. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failure goes to the supervisor.
    public final void requestDrain() {
        control(this::drain, false);
    }

    /** Any thread. */
    public final Future<Boolean> whenFinished() {
        return whenFinished;
    }

    /** A link was put on or taken off a port. One that is added to a finished part has ended already. */
    public final void linksChanged() {
        if (finished) {
            gear.endOutputs();
        }
        pending = true;
    }

    public final void close() throws Exception {
        if (!open) {
            return;
        }
        try (AutoCloseable part = processor::close) {
            stop();
        } finally {
            open = false;
            worker.remove(this);
        }
    }

    /**
     * Before a replacement: lets the part work off the input buffers that it holds, and gives it no others. Says
     * whether the part's own code has been left.
     */
    public boolean completeBufferInHand() {
        completing = true;
        try {
            for (boolean moved = true; moved && isRunning() && holdsInput(); moved = moves > 0) {
                beginTurn();
                work();
            }
        } catch (Throwable e) {
            fail(e);
        } finally {
            completing = false;
            pending = true;
        }
        return true;
    }

    final boolean isCompleting() {
        return completing;
    }

    /** Whether the part still has the last buffer that it received from any port. */
    public final boolean holdsInput() {
        return gear.holdsInput();
    }

    /** Whether it has any buffer that it received, or data in one that it took. */
    public final boolean holdsBuffer() {
        return heldSegments() > 0 || gear.holdsLatestBuffer();
    }

    public final boolean isStarted() {
        return running;
    }

    public final void endOfData() {
        outOfData = true;
        pending = true;
    }

    /** Any thread. */
    public final boolean isHalting() {
        return haltAnnounced;
    }

    /** Any thread. Whether the part has passed on all that it ever will. */
    public final boolean isFinished() {
        return finished;
    }

    public final boolean isRunning() {
        return running && !failed;
    }

    public final SelectionKey watch(SelectableChannel channel, int operations, Timer.Action action) throws IOException {
        return worker.register(channel, operations, () -> react(action));
    }

    final boolean isDue() {
        return pending || signalled.get();
    }

    final boolean takeSignal() {
        boolean due = pending;
        pending = false;
        if (signalled.get()) {
            signalled.set(false);
            due = true;
        }
        return due;
    }

    final boolean stepIfDue() {
        if (!takeSignal()) {
            return false;
        }
        gear.flushPorts();
        if (running) {
            step();
        }
        return true;
    }

    private void step() {
        stepped = true;
        activate();
        beginTurn();
        if (!failed && !finished) {
            try {
                advance();
            } catch (Throwable e) {
                fail(e);
            }
        }
        if (failed && halting && !finished) {
            finish();
        }
        if (finished) {
            // Whatever still arrives is counted, so that those upstream can go on serving their other outputs.
            gear.discardInput();
        }
        pending |= moves > 0;
    }

    private void advance() throws Exception {
        boolean source = gear.isSource();
        boolean done = outOfData || (source && halting);
        if (!done) {
            // Ask before the work: a part must see that its inputs have ended, and still have nothing to do.
            boolean inputsEnded = !source && gear.inputsHaveEnded();
            work();
            done = outOfData || (inputsEnded && moves == 0 && !refused);
            pending |= !source && !inputsEnded && gear.inputsHaveEnded();
        }
        if (done && running && processor.finish()) {
            finish();
        }
    }

    private void finish() {
        finished = true;
        gear.endOutputs();
        whenFinished.complete(true);
        supervisor.finished(this);
    }

    final Gear gear() {
        return gear;
    }

    final void endBatch() {
        if (stepped) {
            stepped = false;
            if (isRunning() && processor instanceof Transport transport) {
                activate();
                try {
                    transport.endOfBatch();
                } catch (Throwable e) {
                    fail(e);
                }
            }
        }
    }

    final void fireTimers(long nowNs) {
        if (processor instanceof Transport || (isRunning() && !finished)) {
            for (ActorTimer timer : gear.timers) {
                timer.fireIfDue(this, nowNs);
            }
        }
    }

    /** Runs the action of a timer or a channel, and then lets the part work. */
    final void react(Timer.Action action) {
        beginTurn();
        Actor interrupted = worker.activate(this);
        try {
            action.run();
        } catch (Throwable e) {
            fail(e);
        }
        worker.activate(interrupted);
        pending = true;
    }

    final void fail(Throwable cause) {
        pending = true;
        if (!failed) {
            failed = true;
            supervisor.failed(this, cause);
        }
    }

    /** Gives the part its full number of moves again. */
    public final void beginTurn() {
        moves = 0;
        refused = false;
    }

    final void moved() {
        moves++;
    }

    final void refused() {
        refused = true;
    }

    boolean mayContinue() {
        if (moves == 0 || (moves < MOVES_PER_TURN && !worker.hasTasks())) {
            return true;
        }
        pending = true;
        return false;
    }
}
