package dabc.dim.internal.net;

import dabc.dim.DimSettings;
import dabc.dim.internal.wire.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** One thread over sockets, tasks and timers. All protocol state belongs to it, and so needs no locks. */
public final class EventLoop {
    private static final int SCRATCH_BYTES = 64 << 10;
    private static final long CLOSE_TIMEOUT_MS = 10_000;

    // Shared by all connections, since only one reads or writes at a time.
    final ByteBuffer readScratch = ByteBuffer.allocateDirect(SCRATCH_BYTES);
    final ByteBuffer writeScratch = ByteBuffer.allocateDirect(SCRATCH_BYTES);
    final Budget inputBudget;
    final Budget outputBudget;
    final Resolver resolver;

    private final DimSettings settings;
    private final Timing timing;
    private final Log log;
    private final Selector selector;
    private final Thread thread;
    private final Timers timers = new Timers();
    private final Queue<Runnable> deferred = new ArrayDeque<>();
    private final List<Runnable> closeActions = new ArrayList<>();
    private final Object inboxLock = new Object();
    private List<Runnable> inbox = new ArrayList<>();
    private volatile boolean isClosing;

    /** The creating thread owns the loop's state until {@link #start}. */
    public EventLoop(String party, DimSettings settings, Timing timing) throws IOException {
        this.settings = settings;
        this.timing = timing;
        log = new Log(party, settings.log());
        outputBudget = new Budget("unread frames", 4 * Limits.queuedBytes(settings.maxValueBytes()));
        inputBudget = new Budget("incomplete frames", Limits.incompleteBytes(settings.maxValueBytes()));
        resolver = new Resolver(party);
        selector = Selector.open();
        thread = new Thread(this::run, party);
        thread.setDaemon(true);
    }

    /** Builds a server, client or name server. */
    public interface Setup<T> {
        T build() throws IOException;
    }

    /** Builds the loop's user on the calling thread, then starts the loop. A failure leaves no socket open. */
    public <T> T start(Setup<T> setup) throws IOException {
        try {
            T user = setup.build();
            thread.start();
            return user;
        } catch (IOException | RuntimeException e) {
            release();
            throw e;
        }
    }

    public DimSettings settings() {
        return settings;
    }

    public Timing timing() {
        return timing;
    }

    public Log log() {
        return log;
    }

    public Timers.Timer timer(Runnable action) {
        return timers.create(action);
    }

    /** Runs the action when this turn's events are done, which is what batches writes. */
    public void defer(Runnable action) {
        deferred.add(action);
    }

    public void onClose(Runnable action) {
        closeActions.add(action);
    }

    /** Any thread. */
    public boolean isCurrentThread() {
        return Thread.currentThread() == thread;
    }

    /** Any thread. Tasks run in order; false, and the task never runs, once the loop is closing. */
    public boolean execute(Runnable task) {
        boolean isFirst;
        synchronized (inboxLock) {
            if (isClosing) {
                return false;
            }
            isFirst = inbox.isEmpty();
            inbox.add(task);
        }
        if (isFirst) {
            selector.wakeup();
        }
        return true;
    }

    /** Any thread. Tasks accepted so far still run, and what the sockets take at once is still written. */
    public void close() {
        refuseTasks();
        selector.wakeup();
        if (!isCurrentThread()) {
            awaitEnd(thread, CLOSE_TIMEOUT_MS);
        }
    }

    /** Waits even when interrupted, as callers often close on their way out of an interrupt. */
    static void awaitEnd(Thread ending, long timeoutMs) {
        boolean wasInterrupted = Thread.interrupted();
        try {
            ending.join(timeoutMs);
        } catch (InterruptedException e) {
            wasInterrupted = true;
        }
        if (wasInterrupted) {
            Thread.currentThread().interrupt();
        }
    }

    SelectionKey register(SelectableChannel channel, int interest, Runnable onReady) throws IOException {
        return channel.configureBlocking(false).register(selector, interest, onReady);
    }

    void closeQuietly(Closeable resource) {
        try {
            resource.close();
        } catch (IOException e) {
            log.warn("closing a socket failed: " + e.getMessage());
        }
    }

    private void run() {
        try {
            while (!isClosing) {
                runTasks();
                timers.runDue(log);
                runDeferred();
                // A handler may have left the flag set, and select would then never wait.
                Thread.interrupted();
                selector.select(this::dispatch, timers.millisToNext());
                runDeferred();
            }
        } catch (IOException | RuntimeException | Error e) {
            log.error("the event loop stopped: " + e);
        } finally {
            refuseTasks();
            runTasks();
            runDeferred();
            closeActions.forEach(action -> log.guard("closing", action));
            release();
        }
    }

    private void dispatch(SelectionKey key) {
        if (key.isValid()) {
            log.guard("a socket event", (Runnable) key.attachment());
        }
    }

    private void runTasks() {
        List<Runnable> tasks;
        synchronized (inboxLock) {
            if (inbox.isEmpty()) {
                return;
            }
            tasks = inbox;
            inbox = new ArrayList<>();
        }
        tasks.forEach(task -> log.guard("a task", task));
    }

    private void runDeferred() {
        while (!deferred.isEmpty()) {
            log.guard("a task", deferred.remove());
        }
    }

    private void refuseTasks() {
        synchronized (inboxLock) {
            isClosing = true;
        }
    }

    private void release() {
        List.copyOf(selector.keys()).forEach(key -> closeQuietly(key.channel()));
        closeQuietly(selector);
        resolver.close();
    }
}
