package dabc.gui.internal.flow;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The data flow at one moment.
 *
 * @param nodes by their ids
 * @param eventsPerSecond what arrives at the ends of the flow, counting each node's largest stream
 */
public record Picture(Map<String, Part> nodes, double eventsPerSecond, double bytesPerSecond) {
    /** The label of an MBS node's one box. */
    public static final String MBS = "MBS";

    /** One node's boxes, and the links that leave them. */
    public record Part(String node, double eventsPerSecond, double bytesPerSecond, List<Box> boxes, List<Link> links) {}

    /**
     * @param kind module, source, sink or node
     * @param status ok, or held, bottleneck, stalled or silent, which the note explains
     */
    public record Box(
            String id,
            String label,
            String kind,
            String detail,
            double eventsPerSecond,
            double bytesPerSecond,
            String status,
            String note) {
        public boolean stopsData() {
            return status.equals("stalled") || status.equals("silent");
        }
    }

    /** @param port the sending side's port, or the module's if a transport sends */
    public record Link(
            String from,
            String to,
            String port,
            double eventsPerSecond,
            double bytesPerSecond,
            int fill,
            int capacity) {}

    public static Picture of(Collection<NodeFlow> nodes) {
        Graph graph = new Graph(nodes);
        Map<Integer, Diagnosis.Finding> findings = Diagnosis.of(graph);
        Map<String, List<Integer>> stagesByNode = IntStream.range(0, graph.stages.size())
                .boxed()
                .collect(Collectors.groupingBy(stage -> graph.owner(stage).id));
        Map<String, Part> parts = new LinkedHashMap<>();
        List<Part> ends = new ArrayList<>();
        List<Part> wholes = new ArrayList<>();
        List<Box> sinks = new ArrayList<>();
        for (NodeFlow node : nodes) {
            List<Integer> stages = stagesByNode.getOrDefault(node.id, List.of());
            List<Box> boxes = stages.stream()
                    .map(stage -> box(graph, stage, findings.get(stage)))
                    .toList();
            List<Graph.Edge> edges =
                    stages.stream().flatMap(stage -> graph.out(stage).stream()).toList();
            // A builder takes in fragments, so a node's rate is that at its last boxes.
            List<Box> last = IntStream.range(0, stages.size())
                    .filter(at -> graph.out(stages.get(at)).stream().noneMatch(edge -> isWithin(graph, edge)))
                    .mapToObj(boxes::get)
                    .toList();
            Part part = new Part(
                    node.id,
                    largest(last, Box::eventsPerSecond),
                    largest(last, Box::bytesPerSecond),
                    boxes,
                    edges.stream().map(edge -> link(graph, edge)).toList());
            parts.put(node.id, part);
            IntStream.range(0, stages.size())
                    .filter(at -> boxes.get(at).kind().equals("sink")
                            && graph.out(stages.get(at)).isEmpty())
                    .forEach(at -> sinks.add(boxes.get(at)));
            if (node.ways.isEmpty()) {
                wholes.add(part);
            } else if (edges.stream().allMatch(edge -> isWithin(graph, edge))) {
                ends.add(part);
            }
        }
        // How nodes without a digest are joined is not known, and a sum would count their events twice.
        return ends.isEmpty()
                ? new Picture(parts, largest(wholes, Part::eventsPerSecond), largest(wholes, Part::bytesPerSecond))
                : new Picture(
                        parts,
                        arriving(ends, Part::eventsPerSecond, largest(sinks, Box::eventsPerSecond)),
                        arriving(ends, Part::bytesPerSecond, largest(sinks, Box::bytesPerSecond)));
    }

    /** A node that writes a file is no end if a monitor reads it, and yet the monitor may get little or nothing. */
    private static double arriving(List<Part> ends, ToDoubleFunction<Part> rate, double atBusiestSink) {
        return Math.max(ends.stream().mapToDouble(rate).sum(), atBusiestSink);
    }

    private static boolean isWithin(Graph graph, Graph.Edge edge) {
        return graph.owner(edge.from()).id.equals(graph.owner(edge.to()).id);
    }

    private static <T> double largest(List<T> items, ToDoubleFunction<T> figure) {
        return items.stream().mapToDouble(figure).max().orElse(0);
    }

    private static Box box(Graph graph, int place, Diagnosis.@Nullable Finding finding) {
        NodeFlow.Stage stage = graph.stages.get(place);
        boolean isWhole = stage.kind().equals("node");
        return new Box(
                stage.id(),
                stage.label(),
                stage.kind(),
                stage.detail(),
                isWhole ? graph.owner(place).meteredEvents : through(graph, place, Graph.Edge::eventsPerSecond),
                isWhole ? graph.owner(place).meteredBytes : through(graph, place, Graph.Edge::bytesPerSecond),
                finding == null ? "ok" : finding.status(),
                finding == null ? "" : finding.note());
    }

    /** Outputs within a node are copies of each other; those to other nodes share the data out. */
    private static double through(Graph graph, int stage, ToDoubleFunction<Graph.Edge> rate) {
        List<Graph.Edge> out = graph.out(stage);
        if (out.isEmpty() || graph.stages.get(stage).kind().equals("sink")) {
            return graph.in(stage).stream().mapToDouble(rate).sum();
        }
        return out.stream().allMatch(edge -> isWithin(graph, edge))
                ? largest(out, rate)
                : out.stream().mapToDouble(rate).sum();
    }

    private static Link link(Graph graph, Graph.Edge edge) {
        return new Link(
                graph.stages.get(edge.from()).id(),
                graph.stages.get(edge.to()).id(),
                edge.port(),
                edge.eventsPerSecond(),
                edge.bytesPerSecond(),
                edge.queues().stream().mapToInt(Queue::fill).sum(),
                edge.queues().stream().mapToInt(Queue::capacity).sum());
    }
}
