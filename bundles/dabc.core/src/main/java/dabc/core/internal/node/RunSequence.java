package dabc.core.internal.node;

import dabc.core.DabcException;
import dabc.core.Parameter;
import dabc.core.SetupFunction;
import dabc.core.control.NodeListener;
import dabc.core.control.RunFunction;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.tree.Daemons;
import dabc.core.internal.tree.ForcedHalt;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Drives a node from start to halt, as {@code dabc run} does. It runs on the thread that Ctrl-C interrupts. */
public final class RunSequence implements NodeListener {
    private static final long REDRAW_MS = 1000;
    private static final long POLL_MS = 50;

    private final LocalNode node;
    private final Semaphore changes = new Semaphore(0);

    private final @Nullable SetupFunction function;

    private RunSequence(LocalNode node, @Nullable SetupFunction function) {
        this.function = function;
        this.node = node;
    }

    /**
     * Says whether the run ended well; if not, the node has logged why.
     *
     * @param stay whether to go on waiting when the run has stopped, because someone else may start it again
     */
    public static boolean run(LocalNode node, Runnable onceRunning, BooleanSupplier stay) {
        return new RunSequence(node, null).drive(true, onceRunning, stay);
    }

    /** The same, with this function in place of the setup's. */
    public static boolean run(LocalNode node, SetupFunction function, BooleanSupplier stay) {
        return new RunSequence(node, function).drive(true, () -> {}, stay);
    }

    /** Waits for others to command the node, until Ctrl-C or Shutdown. */
    public static boolean obey(LocalNode node) {
        return new RunSequence(node, null).drive(false, () -> {}, () -> true);
    }

    @Override
    public void stateChanged(State state, String problem) {
        changes.release();
    }

    @Override
    public boolean follows(Parameter parameter) {
        return false;
    }

    // The state is asked twice, because an operator's DoStart may complete between the questions.
    private boolean goesOn(BooleanSupplier stay) {
        return node.state() == State.RUNNING || stay.getAsBoolean() || node.state() == State.RUNNING;
    }

    private boolean drive(boolean start, Runnable onceRunning, BooleanSupplier stay) {
        node.addListener(this);
        boolean well = true;
        try {
            if (!start) {
                watch(stay, Duration.ZERO);
            } else if (!runOwnFunction()) {
                if (function != null) {
                    node.configure(function);
                }
                node.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
                onceRunning.run();
                watch(stay, RunKeys.seconds(node.root().get(RunKeys.RUN_TIME)));
            }
        } catch (InterruptedException e) {
            node.log().info("Interrupted: draining and halting; a second Ctrl-C cuts that short");
        } catch (Exception e) {
            well = false;
            if (!DabcException.describe(e).equals(node.problem())) {
                node.log().error(DabcException.describe(e));
            }
        } finally {
            Terminal.status("");
            node.removeListener(this);
        }
        well &= node.problem().isEmpty();
        node.request(Transition.HALT).join();
        return well && node.problem().isEmpty();
    }

    private boolean runOwnFunction() throws Exception {
        node.load();
        Optional<Catalog.Lease<RunFunction>> own = node.runFunction();
        if (own.isPresent()) {
            CompletableFuture<Void> shutdown = node.shutdownRequested().thenRun(Thread.currentThread()::interrupt);
            try (Catalog.Lease<RunFunction> lease = own.get()) {
                runInterruptibly(lease.instance());
            } finally {
                shutdown.cancel(false);
            }
        }
        return own.isPresent();
    }

    /** On a thread of its own, so that one which ignores the interrupt cannot keep the node from halting. */
    private void runInterruptibly(RunFunction own) throws InterruptedException {
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            own.run(node);
            return true;
        });
        Thread thread = Daemons.named("runfunc").newThread(task);
        thread.start();
        try {
            Deadline.await(task);
        } catch (InterruptedException e) {
            thread.interrupt();
            ForcedHalt.Limit limit = node.forcedHalt().limit(node.manager().haltTime(), ForcedHalt.HOOK_TIMEOUT);
            while (thread.isAlive() && limit.remainingNs() > 0) {
                thread.join(POLL_MS);
            }
            if (thread.isAlive()) {
                node.log().warn("The runfunc ignores the interrupt, and is left behind");
            }
            throw e;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Releasing a semaphore cannot fail.
    private void watch(BooleanSupplier stay, Duration limit) throws InterruptedException {
        CompletableFuture<Void> shutdown = node.shutdownRequested();
        shutdown.thenRun(changes::release);
        long startNs = System.nanoTime();
        while (!shutdown.isDone() && goesOn(stay)) {
            Duration elapsed = Duration.ofNanos(System.nanoTime() - startNs);
            long leftMs = limit.isZero() ? REDRAW_MS : limit.minus(elapsed).toMillis();
            if (leftMs <= 0) {
                return;
            }
            if (Terminal.isInteractive()) {
                Terminal.status(RateLine.of(node, elapsed));
            }
            if (changes.tryAcquire(Math.min(leftMs, REDRAW_MS), TimeUnit.MILLISECONDS)) {
                changes.drainPermits();
            }
        }
    }
}
