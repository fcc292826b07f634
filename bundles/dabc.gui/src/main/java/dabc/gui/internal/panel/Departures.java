package dabc.gui.internal.panel;

import dabc.core.DabcException;
import dabc.gui.internal.panel.Sequence.Look;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Waits for nodes to go. The supplier tells which are up at that moment. */
final class Departures {
    /** A node that is ending cuts its reply off, so a failed command counts only if the node stays. */
    private static final Duration LAST_WORDS = Duration.ofSeconds(10);

    private static final int SHARE_FOR_KILLED = 6;

    private Departures() {}

    /** @param replies to the commands that should end them, in the order of the nodes */
    static <T> void await(
            Sequence sequence, List<T> nodes, List<CompletableFuture<Void>> replies, Supplier<Predicate<T>> isUp) {
        if (nodes.isEmpty()) {
            sequence.skip("none is left");
            return;
        }
        Stopwatch waited = new Stopwatch();
        sequence.await(() -> {
            Predicate<T> up = isUp.get();
            for (int i = 0; i < nodes.size() && waited.hasPassed(LAST_WORDS); i++) {
                if (replies.get(i).isCompletedExceptionally() && up.test(nodes.get(i))) {
                    String refusal = replies.get(i)
                            .handle((unused, failure) -> DabcException.describe(failure))
                            .join();
                    throw new DabcException(nodes.get(i) + " does not end: " + refusal);
                }
            }
            return look(nodes, up, "still up");
        });
    }

    /** After a script has killed them, only the news of it is under way. */
    static <T> void awaitKilled(Sequence sequence, List<T> nodes, Supplier<Predicate<T>> isUp, Duration patience) {
        if (nodes.isEmpty()) {
            sequence.detail("none is left");
            return;
        }
        sequence.await(
                patience.dividedBy(SHARE_FOR_KILLED),
                () -> look(nodes, isUp.get(), "still up; the script ends only what was launched with this form"));
    }

    private static <T> Look look(List<T> nodes, Predicate<T> isUp, String complaint) {
        List<T> left = nodes.stream().filter(isUp).toList();
        return Look.of(nodes.size() - left.size(), nodes.size(), "gone", Names.are(left, complaint));
    }
}
