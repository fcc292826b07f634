package dabc.gui.internal.panel;

import dabc.core.DabcException;
import dabc.gui.internal.panel.Sequence.Look;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Follows the nodes that come up at a launch. */
final class Arrivals {
    /** If their number is unknown, they are all there once none has come for so long. */
    private static final Duration QUIET = Duration.ofSeconds(3);

    private final String system;
    private final int needed;
    private final List<String> expected;
    private final String nameServer;
    private final Set<String> seen = new LinkedHashSet<>();
    private final Stopwatch sinceArrival = new Stopwatch();
    private final Stopwatch sinceLoss = new Stopwatch();

    /**
     * @param needed 0 if unknown
     * @param expected their names, if known
     */
    Arrivals(String system, int needed, List<String> expected, String nameServer) {
        this.system = system;
        this.needed = needed;
        this.expected = expected;
        this.nameServer = nameServer;
    }

    Look look(List<String> up) {
        sinceArrival.resetIf(seen.addAll(up));
        List<String> gone = Names.without(List.copyOf(seen), up);
        // Nodes that start together can starve one another of the time for a pulse.
        sinceLoss.resetIf(gone.isEmpty());
        if (sinceLoss.hasPassed(QUIET)) {
            throw new DabcException(Names.are(gone, "lost"));
        }
        String none = Action.when(up.isEmpty(), "no " + system + " node has come up at the name server " + nameServer);
        if (needed == 0) {
            boolean settled = gone.isEmpty() && sinceArrival.hasPassed(QUIET);
            return new Look(up.size() + " up", Action.firstOf(none, Action.when(!settled, "nodes still come up")));
        }
        String missing = Action.firstOf(
                none,
                Names.are(Names.without(expected, up), "not up"),
                "only " + up.size() + " of " + needed + " " + system + " nodes are up");
        return Look.of(up.size(), needed, "up", Action.when(up.size() < needed, missing));
    }
}
