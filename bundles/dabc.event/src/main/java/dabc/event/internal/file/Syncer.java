package dabc.event.internal.file;

import dabc.core.DabcException;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The thread that waits for the disk, so that the writer's need not. Only the writer's thread calls it. */
public final class Syncer {
    public interface Job {
        void run() throws IOException;
    }

    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> {
        Thread daemon = new Thread(task, "dabc-sync");
        daemon.setDaemon(true);
        return daemon;
    });
    private final AtomicReference<@Nullable String> failure = new AtomicReference<>();
    private final Runnable onFailure;
    private Future<?> last = CompletableFuture.completedFuture(null);

    public Syncer(Runnable onFailure) {
        this.onFailure = onFailure;
    }

    public boolean isBusy() {
        return !last.isDone();
    }

    /** @param what how the message of a failure begins */
    public Future<?> submit(String what, Job job) {
        last = thread.submit(() -> {
            try {
                job.run();
            } catch (IOException e) {
                failure.compareAndSet(null, what + ": " + DabcException.describe(e));
                onFailure.run();
            }
        });
        return last;
    }

    public static void await(Future<?> job) {
        try {
            job.get();
        } catch (ExecutionException e) {
            throw new DabcException(DabcException.describe(e), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DabcException("the disk did not answer in time", e);
        }
    }

    public boolean hasFailed() {
        return failure.get() != null;
    }

    /** The first failure since the last call, if there was one. */
    public @Nullable String takeFailure() {
        return failure.getAndSet(null);
    }

    /** The jobs that it has are still done. */
    public void close() {
        thread.shutdown();
    }
}
