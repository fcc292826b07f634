package dabc.core.internal.node;

import dabc.core.DabcException;
import dabc.core.internal.tree.ForcedHalt;
import dabc.core.internal.tree.SupervisedThread;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Runs foreign code on a thread of its own, so that the manager stays free to give up on it. */
final class Deadline {
    private Deadline() {}

    /** @param awaited names what the task is waiting for, if it knows */
    static <T> T run(String what, Duration limit, ForcedHalt forced, Supplier<String> awaited, Callable<T> task)
            throws InterruptedException {
        FutureTask<T> future = new FutureTask<>(task);
        SupervisedThread thread = new SupervisedThread(what, future);
        thread.start();
        try {
            return forced.limit(limit, ForcedHalt.HOOK_TIMEOUT).await(future);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof DabcException known
                    ? known
                    : new DabcException(DabcException.describe(e), e.getCause());
        } catch (TimeoutException e) {
            String culprit = awaited.get();
            throw new DabcException(
                    (forced.isForced()
                                    ? "it was cut short by a second Ctrl-C"
                                    : "it took longer than the limit of " + limit.toMillis() / 1000.0 + " s")
                            + (culprit.isEmpty() ? "" : ", waiting for " + culprit),
                    e);
        } finally {
            thread.abandon();
            future.cancel(true);
        }
    }

    /** Waits for a command or a transition, and throws its failure as it is. */
    static <T> T await(Future<T> future) throws InterruptedException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TimeoutException) {
                throw new DabcException("the command was not answered within the transitiontimeout", e);
            }
            throw e.getCause() instanceof DabcException known ? known : new DabcException(DabcException.describe(e), e);
        }
    }
}
