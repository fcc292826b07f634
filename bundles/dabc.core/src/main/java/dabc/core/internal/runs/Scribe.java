package dabc.core.internal.runs;

import dabc.core.Alarm;
import dabc.core.DabcException;
import dabc.core.internal.tree.Daemons;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The thread that writes a node's records, so that neither data nor a transition waits for that. */
final class Scribe {
    /** How often workers are asked for new files. */
    private static final long ROUND_MS = 1000;

    /** How old the figures in a record may get. */
    private static final long REFRESH_NS = TimeUnit.SECONDS.toNanos(5);

    /** Files may roll over far more often than the record should be written. */
    private static final long REST_NS = TimeUnit.MILLISECONDS.toNanos(200);

    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(1, Daemons.named("runs"));
    private final AtomicBoolean roundRequested = new AtomicBoolean();
    private final Alarm alarm;
    private final Consumer<RunFolder.Claim> onNumber;
    private volatile long restUntilNs = System.nanoTime();

    // The rest belongs to the thread.
    private @Nullable Recording recording;
    private @Nullable Future<?> nextRound;
    private long highestNumber;
    private long revisionSaved;
    private long refreshDueNs;

    Scribe(Alarm alarm, Consumer<RunFolder.Claim> onNumber) {
        this.alarm = alarm;
        this.onNumber = onNumber;
        thread.setRemoveOnCancelPolicy(true);
        thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        thread.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    }

    void execute(Runnable task) {
        thread.execute(task);
    }

    <T> CompletableFuture<T> call(Callable<T> task) {
        CompletableFuture<T> result = new CompletableFuture<>();
        thread.execute(() -> {
            try {
                result.complete(task.call());
            } catch (Throwable e) {
                result.completeExceptionally(e);
            }
        });
        return thread.isShutdown()
                ? CompletableFuture.failedFuture(new DabcException("the node has been closed"))
                : result;
    }

    /** @param workers null for a node that keeps only its own record */
    void keep(Recording fresh, @Nullable Supplier<WorkerShares> workers) {
        thread.execute(() -> {
            recording = fresh;
            alarm.clear();
            revisionSaved = -1;
            refreshDueNs = System.nanoTime();
            if (workers != null) {
                attempt(() -> {
                    fresh.follow(workers.get());
                    fresh.claim().ifPresent(this::numbered);
                });
            }
            round();
        });
    }

    /** Has the record brought up to date soon. */
    @SuppressWarnings("FutureReturnValueIgnored") // A round shows its failure as the alarm.
    void wake() {
        if (!roundRequested.getAndSet(true)) {
            thread.schedule(this::round, restUntilNs - System.nanoTime(), TimeUnit.NANOSECONDS);
        }
    }

    private void round() {
        roundRequested.set(false);
        Recording present = recording;
        Optional.ofNullable(nextRound).ifPresent(planned -> planned.cancel(false));
        if (present == null || !present.ledger().hasBegun() || present.ledger().hasEnded()) {
            return;
        }
        attempt(() -> update(present, false));
        nextRound = thread.schedule(this::round, ROUND_MS, TimeUnit.MILLISECONDS);
    }

    private void update(Recording present, boolean last) throws IOException, InterruptedException {
        boolean refresh = last || System.nanoTime() - refreshDueNs >= 0;
        long revision = present.ledger().revision();
        boolean news = present.collect(refresh);
        if (present.takeNumber(highestNumber)) {
            present.claim().ifPresent(this::numbered);
            // The workers are told the number only once a restarted controller would find a record.
            wake();
        }
        if (refresh) {
            refreshDueNs = System.nanoTime() + REFRESH_NS;
        }
        if (present.claim().isPresent() && (news || refresh || revision != revisionSaved)) {
            present.save(last);
            // The last write may have moved the record to another folder.
            present.claim().filter(unused -> last).ifPresent(this::numbered);
            revisionSaved = revision;
            restUntilNs = System.nanoTime() + REST_NS;
            alarm.clear();
        }
    }

    private void numbered(RunFolder.Claim claim) {
        highestNumber = Math.max(highestNumber, claim.number());
        onNumber.accept(claim);
    }

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    /** Gives what went wrong, or nothing. */
    private String attempt(Step step) {
        try {
            step.run();
            return "";
        } catch (IOException | InterruptedException | RuntimeException | LinkageError e) {
            String where =
                    Optional.ofNullable(recording).map(Recording::whereabouts).orElse("");
            String problem = "The run's record cannot be written" + where + ": " + DabcException.describe(e);
            alarm.raise(problem);
            return problem;
        }
    }

    /** Writes the last record. The future gives what went wrong, or nothing. */
    CompletableFuture<String> finish(Recording ended) {
        return call(() -> {
            String problem = attempt(() -> {
                try (Closing unused = ended::close) {
                    if (ended.ledger().hasBegun()) {
                        update(ended, true);
                    }
                }
            });
            recording = null;
            return problem;
        });
    }

    private interface Closing extends AutoCloseable {
        @Override
        void close() throws IOException;
    }

    /** The record that is being kept, with the figures of this moment, and its file. */
    CompletableFuture<Optional<Map.Entry<Path, RunRecord>>> present() {
        return call(() -> Optional.ofNullable(recording)
                .filter(present -> !present.ledger().hasEnded())
                .flatMap(present -> present.claim().map(claim -> Map.entry(claim.file(), present.compose()))));
    }

    void close() {
        thread.shutdown();
        Daemons.await(thread);
    }
}
