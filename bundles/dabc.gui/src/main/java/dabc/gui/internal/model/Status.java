package dabc.gui.internal.model;

import static java.util.Objects.requireNonNull;

import dabc.gui.internal.flow.Picture;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the banner says.
 *
 * @param verdict flowing, degraded, stuck, waiting, idle or unknown
 */
public record Status(
        String verdict,
        String headline,
        String detail,
        double eventsPerSecond,
        double bytesPerSecond,
        String nameServer) {
    private record Words(String verdict, String headline, String detail) {}

    static Status ofFault(String fault, String nameServer) {
        return new Status("unknown", "The display has a fault", fault, 0, 0, nameServer);
    }

    /** @param isMeasured whether any running node tells its rates */
    static Status of(
            List<NodeView> nodes,
            Picture picture,
            boolean isMeasured,
            List<Alarms.Alarm> alarms,
            String nameServer,
            String trouble) {
        Words words = nodes.isEmpty()
                ? new Words(
                        "unknown",
                        trouble.isEmpty() ? "No nodes" : "No name server",
                        trouble.isEmpty() ? "None has joined " + nameServer : trouble)
                : judge(nodes, picture, isMeasured, alarms);
        return new Status(
                words.verdict(),
                words.headline(),
                words.detail(),
                picture.eventsPerSecond(),
                picture.bytesPerSecond(),
                nameServer);
    }

    private static Words judge(List<NodeView> nodes, Picture picture, boolean isMeasured, List<Alarms.Alarm> alarms) {
        boolean flows = picture.eventsPerSecond() > 0 || picture.bytesPerSecond() > 0;
        boolean runs = nodes.stream().anyMatch(node -> node.state().equals("Running"));
        List<String> causes = Stream.concat(
                        nodes.stream().flatMap(Status::faultOf), notes(nodes, picture, Picture.Box::stopsData))
                .toList();
        if (!causes.isEmpty()) {
            String cause = causes.get(0) + (causes.size() > 1 ? " (and " + (causes.size() - 1) + " more)" : "");
            return flows
                    ? new Words("degraded", "Data is flowing, with a fault", cause)
                    : new Words("stuck", runs ? "Data is stuck" : "Not running, after a fault", cause);
        }
        String census = nodes.stream()
                .collect(Collectors.groupingBy(NodeView::state, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(state -> state.getValue() + (state.getValue() == 1 ? " node " : " nodes ") + state.getKey())
                .collect(Collectors.joining(", "));
        if (!runs) {
            return new Words("idle", "Not running", census);
        }
        Optional<String> alarm = alarms.stream()
                .filter(each ->
                        each.severity().equals("error") && each.acknowledgedBy().isEmpty())
                .min(Comparator.comparingLong(Alarms.Alarm::sinceMs))
                .map(each -> each.node() + ": " + each.text());
        if (!flows) {
            return isMeasured
                    ? new Words("waiting", "Running, but no data", alarm.orElse(census))
                    : new Words("unknown", "Running, at an unknown rate", alarm.orElse(census + "; none tells a rate"));
        }
        Optional<String> pace =
                notes(nodes, picture, box -> box.status().equals("bottleneck")).findFirst();
        return alarm.map(text -> new Words("degraded", "Data is flowing, with an alarm", text))
                .orElse(new Words(
                        "flowing",
                        "Data is flowing",
                        census + pace.map(text -> ". " + text).orElse("")));
    }

    private static Stream<String> faultOf(NodeView node) {
        if (node.state().equals(NodeView.LOST)) {
            return Stream.of(node.context() + " is lost");
        }
        if (!node.problem().isEmpty()) {
            return Stream.of(node.context() + ": " + node.problem());
        }
        return node.state().matches("Failure|Error") ? Stream.of(node.context() + " has failed") : Stream.empty();
    }

    private static Stream<String> notes(List<NodeView> nodes, Picture picture, Predicate<Picture.Box> wanted) {
        return nodes.stream()
                .flatMap(node -> requireNonNull(picture.nodes().get(node.id())).boxes().stream()
                        .filter(wanted)
                        .map(box -> box.label() + " on " + node.context() + " " + box.note()));
    }
}
