package dabc.core.internal.flow;

import dabc.core.DabcException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A thread that is one loop over tasks, actors, timers and channels. It blocks when there is nothing to do. */
public final class Worker implements Executor {
    /** How long a busy thread may leave its channels unpolled and its gathered output unwritten. */
    private static final long BATCH_NS = 1_000_000;

    private static final long IDLE_NS = TimeUnit.HOURS.toNanos(1);
    private static final int LOOKS_BEFORE_INTERRUPT = 4;

    /** Knows whose code it is running, so that a buffer can tell its holder from a part that has passed it on. */
    private static final class WorkerThread extends Thread {
        @Nullable
        Actor active;

        WorkerThread(Runnable loop, String name) {
            super(loop, name);
        }
    }

    private final WorkerThread thread;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Consumer<SelectionKey> onReady = key -> ((Runnable) key.attachment()).run();
    private volatile boolean hasTasks;
    private volatile boolean sleeping;
    private volatile boolean closed;
    private volatile @Nullable Selector selector;

    // The halting thread only.
    private int timesFoundAsleep;

    // The rest belongs to the worker's own thread.
    private final Spin spin = new Spin();
    private final BooleanSupplier hasWork = this::hasWork;
    private Actor[] actors = {};
    private long nextTimerNs = System.nanoTime();
    private long lastPollNs;

    public Worker(String name) {
        thread = new WorkerThread(this::run, "dabc-" + name);
        thread.setDaemon(true);
        // A thread would otherwise pin the class loader of the plug-in that made it.
        thread.setContextClassLoader(Worker.class.getClassLoader());
    }

    /** Any thread. The worker's thread starts with its first task. */
    @Override
    public synchronized void execute(Runnable task) {
        if (closed) {
            throw new DabcException("it has been halted");
        }
        tasks.add(task);
        hasTasks = true;
        if (thread.getState() == Thread.State.NEW) {
            thread.start();
        }
        wake();
    }

    public <T> CompletableFuture<T> call(Callable<T> task) {
        CompletableFuture<T> result = new CompletableFuture<>();
        try {
            execute(() -> {
                try {
                    result.complete(task.call());
                } catch (Throwable e) {
                    result.completeExceptionally(e);
                }
            });
        } catch (DabcException e) {
            result.completeExceptionally(e);
        }
        return result;
    }

    /** Ends the thread after the tasks that it has. Says whether it ended in time. */
    public boolean close(Duration patience) throws InterruptedException {
        synchronized (this) {
            closed = true;
        }
        wake();
        thread.join(Math.max(1, patience.toMillis()));
        return !thread.isAlive();
    }

    /** The last resort for a thread that is stuck in a part's code. */
    public void interrupt() {
        thread.interrupt();
    }

    /** For the halting thread to call at intervals. Interrupts a part's code that was found waiting in several calls. */
    public void interruptIfAsleep() {
        Thread.State state = thread.getState();
        boolean asleep = !sleeping && (state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING);
        timesFoundAsleep = asleep ? timesFoundAsleep + 1 : 0;
        if (timesFoundAsleep == LOOKS_BEFORE_INTERRUPT) {
            timesFoundAsleep = 0;
            thread.interrupt();
        }
    }

    boolean isCurrent() {
        return Thread.currentThread() == thread;
    }

    /** Any thread. Whether the calling code is known to belong to a part other than this one. */
    static boolean isCalledByOtherThan(Actor actor) {
        return Thread.currentThread() instanceof WorkerThread current
                && current.active != actor
                && current.active != null;
    }

    /** Notes whose code runs from now on, and gives the one before. Null stands for a task of no actor. */
    @Nullable
    Actor activate(@Nullable Actor actor) {
        Actor before = thread.active;
        thread.active = actor;
        return before;
    }

    boolean hasTasks() {
        return hasTasks;
    }

    void wake() {
        if (sleeping) {
            Selector channels = selector;
            if (channels == null) {
                LockSupport.unpark(thread);
            } else {
                channels.wakeup();
            }
        }
    }

    void add(Actor actor) {
        actors = Arrays.copyOf(actors, actors.length + 1);
        actors[actors.length - 1] = actor;
    }

    void remove(Actor actor) {
        actors = Arrays.stream(actors).filter(other -> other != actor).toArray(Actor[]::new);
        // A closed channel keeps its port until the selector has seen that it is closed.
        poll(0);
    }

    SelectionKey register(SelectableChannel channel, int operations, Runnable action) throws IOException {
        Selector channels = selector;
        if (channels == null) {
            channels = Selector.open();
            selector = channels;
        }
        return channel.register(channels, operations, action);
    }

    void timerDueAt(long dueNs) {
        if (dueNs - nextTimerNs < 0) {
            nextTimerNs = dueNs;
        }
    }

    private void run() {
        while (!closed) {
            if (hasTasks) {
                runTasks(null);
            }
            boolean busy = false;
            for (Actor actor : actors) {
                busy |= actor.stepIfDue();
            }
            long nowNs = System.nanoTime();
            fireTimers(nowNs);
            boolean overdue = nowNs - lastPollNs > BATCH_NS;
            if (!busy || overdue) {
                for (Actor actor : actors) {
                    actor.endBatch();
                }
                if (!sleep(nowNs, IDLE_NS) && overdue) {
                    poll(0);
                }
            }
        }
        runTasks(null);
        closeSelector();
    }

    /** Runs the waiting tasks; but none that was queued after the condition came true. */
    void runTasks(@Nullable BooleanSupplier unless) {
        hasTasks = false;
        while (tasks.peek() != null) {
            if (unless != null && unless.getAsBoolean()) {
                hasTasks = true;
                return;
            }
            Actor interrupted = activate(null);
            tasks.remove().run();
            activate(interrupted);
        }
    }

    void fireTimers(long nowNs) {
        if (nowNs - nextTimerNs >= 0) {
            nextTimerNs = nowNs + IDLE_NS;
            for (Actor actor : actors) {
                actor.fireTimers(nowNs);
            }
        }
    }

    /** Blocks until there is work, a timer is due or the time is up. Says whether it had to. */
    boolean sleep(long nowNs, long longestNs) {
        if (hasWork() || (selector == null && spin.until(hasWork))) {
            return false;
        }
        // Say so first and look afterwards: a signal is then either seen here, or sees that it must wake us.
        sleeping = true;
        boolean idle = !hasWork();
        if (idle) {
            // Only a stuck part is interrupted. Once it has returned, the flag would end every wait at once.
            Thread.interrupted();
            poll(Math.min(longestNs, nextTimerNs - nowNs));
        }
        sleeping = false;
        return idle;
    }

    private boolean hasWork() {
        for (Actor actor : actors) {
            if (actor.isDue()) {
                return true;
            }
        }
        return hasTasks || closed;
    }

    private void poll(long waitNs) {
        Selector channels = selector;
        try {
            if (channels == null) {
                LockSupport.parkNanos(waitNs);
            } else if (waitNs <= 0) {
                channels.selectNow(onReady);
            } else {
                channels.select(onReady, (waitNs + 999_999) / 1_000_000);
            }
        } catch (IOException e) {
            for (Actor actor : actors) {
                actor.fail(e);
            }
        }
        lastPollNs = System.nanoTime();
    }

    private void closeSelector() {
        Selector channels = selector;
        if (channels != null) {
            try {
                channels.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
