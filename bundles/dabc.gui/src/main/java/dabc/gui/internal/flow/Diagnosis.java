package dabc.gui.internal.flow;

import dabc.core.control.State;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds what holds the data up. Back-pressure fills every queue upstream of the cause, so the cause is the last stage
 * with a backed-up input: unless that stage only waits for a source whose own queues are empty.
 */
final class Diagnosis {
    /** A little more than two digests apart. */
    static final long STALLED_MS = 1200;

    /** Sources flush a buffer after a second or so, and a combiner rightly waits that long. */
    private static final long SILENT_MS = 4000;

    /** @param status stalled, silent, bottleneck or held */
    record Finding(String status, String note) {}

    private final Graph graph;
    private final BitSet blocked = new BitSet();
    private final Map<Integer, Finding> findings = new HashMap<>();

    private Diagnosis(Graph graph) {
        this.graph = graph;
    }

    /** By stage. */
    static Map<Integer, Finding> of(Graph graph) {
        Diagnosis diagnosis = new Diagnosis(graph);
        List<Graph.Edge> backedUp =
                graph.edges.stream().filter(Graph.Edge::isBackedUp).toList();
        backedUp.forEach(edge -> diagnosis.blocked.set(edge.from()));
        backedUp.stream()
                .sorted(Comparator.comparingLong(Graph.Edge::stuckMs))
                .filter(edge -> !graph.reach(edge.to()).intersects(diagnosis.blocked))
                .forEach(diagnosis::blame);
        diagnosis.blocked.stream()
                .forEach(stage ->
                        diagnosis.findings.putIfAbsent(stage, new Finding("held", "is held up from downstream")));
        return diagnosis.findings;
    }

    private void blame(Graph.Edge edge) {
        boolean isStuck = edge.stuckMs() >= STALLED_MS;
        List<Integer> awaited = IntStream.range(0, graph.stages.size())
                .filter(stage -> isAwaited(stage, edge) && !(isStuck && isMoving(stage)))
                .boxed()
                .toList();
        String name = graph.stages.get(edge.to()).label();
        if (awaited.isEmpty()) {
            String state = graph.owner(edge.to()).state;
            String why = state.equals(State.RUNNING.label()) ? "" : ", because its node is " + state;
            findings.put(
                    edge.to(),
                    isStuck
                            ? new Finding("stalled", "takes no data" + why)
                            : new Finding("bottleneck", "is slower than its input, and sets the pace"));
            return;
        }
        findings.putIfAbsent(edge.to(), new Finding("held", "waits for another source"));
        for (int source : awaited) {
            if (!isStuck) {
                findings.put(source, new Finding("bottleneck", "is the slowest source of " + name));
            } else if (edge.stuckMs() >= SILENT_MS) {
                findings.put(source, new Finding("silent", "sends no data, and the others wait for it"));
            }
        }
    }

    /** Whether this is a source that feeds the same stages as the edge by another way, on which nothing waits. */
    private boolean isAwaited(int stage, Graph.Edge edge) {
        if (!graph.in(stage).isEmpty()) {
            return false;
        }
        BitSet fed = graph.reach(stage);
        return !fed.get(edge.from()) && !fed.intersects(blocked) && fed.intersects(graph.reach(edge.to()));
    }

    private boolean isMoving(int stage) {
        return graph.out(stage).stream().anyMatch(edge -> edge.bytesPerSecond() > 0);
    }
}
