package dabc.dim.internal.client;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A one-time request with a deadline, and what must be undone however it ends. */
final class Operation<T> {
    final String name;

    private final CompletableFuture<T> future = new CompletableFuture<>();
    private final List<Runnable> cleanups = new ArrayList<>();

    /** Any thread. */
    Operation(String name) {
        this.name = name;
    }

    CompletableFuture<T> future() {
        return future;
    }

    /** Also true once the caller has cancelled. */
    boolean isDone() {
        return future.isDone();
    }

    void onEnd(Runnable cleanup) {
        cleanups.add(cleanup);
    }

    void succeed(@Nullable T result) {
        future.complete(result);
        cleanUp();
    }

    void fail(String reason) {
        future.completeExceptionally(new IOException(name + ": " + reason));
        cleanUp();
    }

    void timeOut(Duration timeout) {
        future.completeExceptionally(new SocketTimeoutException(name + ": no answer in " + timeout.toMillis() + " ms"));
        cleanUp();
    }

    private void cleanUp() {
        List<Runnable> due = List.copyOf(cleanups);
        cleanups.clear();
        due.forEach(Runnable::run);
    }
}
