package dabc.core.internal.balance;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What was sent from node to node under one name, and what arrived.
 *
 * @param sent null if no sending end is known, and likewise for received
 * @param mayDiffer whether a break or a death explains a difference
 * @param mayRepeat whether sent is only what was confirmed, so that more may have arrived
 */
public record Route(
        String name,
        String unit,
        @Nullable Long sent,
        @Nullable Long received,
        boolean mayDiffer,
        boolean mayRepeat) {

    /** Adds up the ends of equal name. */
    static List<Route> joined(Collection<Route> ends) {
        Map<String, Route> byName = new LinkedHashMap<>();
        ends.forEach(end -> byName.merge(end.name, end, Route::plus));
        return List.copyOf(byName.values());
    }

    private Route plus(Route other) {
        return new Route(
                name,
                sent == null && received == null ? other.unit : unit,
                sum(sent, other.sent),
                sum(received, other.received),
                mayDiffer || other.mayDiffer,
                mayRepeat || other.mayRepeat);
    }

    private static @Nullable Long sum(@Nullable Long first, @Nullable Long second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        return first + second;
    }

    Route inDoubt() {
        return new Route(name, unit, sent, received, true, mayRepeat);
    }

    Optional<String> problem() {
        if (mayDiffer || sent == null || received == null || sent.equals(received) || (mayRepeat && received > sent)) {
            return Optional.empty();
        }
        return Optional.of("The way " + name + " does not balance: " + Math.abs(sent - received) + " " + unit
                + (sent > received ? " are unaccounted for" : " too many arrived") + " (" + sent + " sent, " + received
                + " received)");
    }
}
