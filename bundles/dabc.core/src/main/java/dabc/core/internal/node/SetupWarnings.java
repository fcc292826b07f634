package dabc.core.internal.node;

import dabc.core.DabcException;
import dabc.core.Log;
import dabc.core.internal.log.NodeLog;
import dabc.core.internal.runs.Bookkeeper;
import dabc.core.internal.tree.Daemons;
import dabc.core.internal.tree.ForcedHalt;
import dabc.core.internal.tree.TreeItem;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Has the setup reviewed beside each run, which does not wait for it. A warning is logged once, and is in every record. */
final class SetupWarnings {
    private final NodeLog logs;
    private final Bookkeeper books;
    private final ForcedHalt forced;
    private final Set<String> logged = ConcurrentHashMap.newKeySet();
    private volatile @Nullable SetupReview review;

    // The manager's thread only.
    private Future<Boolean> underWay = CompletableFuture.completedFuture(true);

    SetupWarnings(NodeLog logs, Bookkeeper books, ForcedHalt forced) {
        this.logs = logs;
        this.books = books;
        this.forced = forced;
    }

    /** @param known the warnings that need no DoConfigure, and are logged now */
    void begin(List<String> known, SetupReview newReview) {
        review = newReview;
        known.forEach(this::warn);
        try {
            // One that was still in the log's queue at DoConfigure would stand twice in the record.
            if (!known.isEmpty()) {
                logs.flush();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** At the end of DoConfigure. */
    void review(TreeItem root, boolean complete) {
        SetupReview present = review;
        if (present != null) {
            List<TreeItem> items = root.walk().map(TreeItem.class::cast).toList();
            FutureTask<Boolean> task = new FutureTask<>(() -> {
                present.warnings(items, complete).forEach(this::warn);
                return true;
            });
            underWay = task;
            Daemons.named("setup review").newThread(task).start();
        }
    }

    private void warn(String text) {
        if (logged.add(text)) {
            logs.of("").warn(text);
        } else {
            books.logged(Log.Level.WARNING, "", text);
        }
    }

    /** Before the record of the run is closed. */
    void await(Duration timeout) throws InterruptedException {
        try {
            forced.limit(timeout, Duration.ZERO).await(underWay);
        } catch (ExecutionException e) {
            logs.of("").warn("The setup was not checked for misspelt keys: " + DabcException.describe(e));
        } catch (TimeoutException e) {
            logs.of("").info("The run ended before the setup was checked for misspelt keys");
        }
        underWay = CompletableFuture.completedFuture(true);
    }
}
