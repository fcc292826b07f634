package dabc.gui.internal.model;

import static java.util.Objects.requireNonNull;

import dabc.dim.node.Digest;
import dabc.gui.internal.board.Board;
import dabc.gui.internal.board.Journal;
import dabc.gui.internal.board.Topic;
import dabc.gui.internal.flow.Picture;
import java.lang.System.Logger.Level;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one list of all that is wrong now. An alarm stays as long as its cause, and its coming and going are logged. */
public final class Alarms {
    /**
     * @param severity error or warning
     * @param acknowledgedBy empty until somebody has
     */
    public record Alarm(
            String id, String severity, String node, String source, String text, long sinceMs, String acknowledgedBy) {}

    private final Board board;
    private final Journal journal;
    private Map<String, Alarm> raised = Map.of();
    private Map<String, Alarm> found = new HashMap<>();

    Alarms(Board board, Journal journal) {
        this.board = board;
        this.journal = journal;
    }

    /** The model's thread. */
    synchronized void update(
            String nameServerTrouble,
            Collection<NodeWatch> nodes,
            Picture picture,
            Collection<ParameterView> parameters) {
        found = new HashMap<>();
        if (!nameServerTrouble.isEmpty()) {
            add("warning", "", "", "Name server", "New nodes cannot be found: " + nameServerTrouble);
        }
        Map<String, NodeWatch> byId = new HashMap<>();
        for (NodeWatch node : nodes) {
            byId.put(node.id(), node);
            addOf(node, requireNonNull(picture.nodes().get(node.id())));
        }
        parameters.forEach(parameter -> addOf(parameter, byId.get(parameter.node())));
        found.values().stream()
                .filter(alarm -> earlier(alarm.id(), alarm.severity()) == null)
                .forEach(alarm -> journal.note(Level.WARNING, "Alarm: " + words(alarm)));
        raised.values().stream()
                .filter(alarm -> !found.containsKey(alarm.id()))
                .forEach(alarm -> journal.note(Level.INFO, "Cleared: " + words(alarm)));
        raised = found;
        board.replace(Topic.ALARMS, raised);
    }

    private void addOf(NodeWatch node, Picture.Part part) {
        String name = node.member.name();
        if (node.state().equals(NodeView.LOST)) {
            add("error", node.id(), name, "Node", "is lost: it has ended, hangs, or is cut off");
            return;
        }
        if (!node.isOurs && node.state().matches("Failure|Error")) {
            add("error", node.id(), name, "Node", "is in the state " + node.state());
        }
        if (node.isOurs && !node.tellsRates()) {
            add(
                    "warning",
                    node.id(),
                    name,
                    "Digest",
                    "does not tell its rates, queues and alarms; the last ones are old");
        }
        for (Digest.Entry entry : node.digest().map(Digest::objects).orElse(List.of())) {
            entry.alarms()
                    .forEach((alarm, text) -> add(
                            "error",
                            node.id(),
                            name,
                            entry.path().isEmpty() ? alarm : entry.path() + "/" + alarm,
                            text));
        }
        part.boxes().stream()
                .filter(Picture.Box::stopsData)
                .forEach(box -> add(
                        "error",
                        node.id(),
                        name,
                        box.id().substring(node.id().length() + 1),
                        box.label() + " " + box.note()));
    }

    private void addOf(ParameterView parameter, @Nullable NodeWatch node) {
        if (!parameter.linked()) {
            return;
        }
        String name = node == null ? parameter.node() : node.member.name();
        ParameterView.Meter meter = parameter.meter();
        if (meter != null
                && meter.isAlarming(parameter.rate())
                && (node == null || node.state().equals("Running"))) {
            String limit = parameter.rate() > meter.alarmUpper()
                    ? "above " + meter.alarmUpper()
                    : "below " + meter.alarmLower();
            add("warning", parameter.node(), name, parameter.item(), "is " + limit + " " + meter.unit());
        }
        // The digest of a node of ours has its alarms in full, and its state is told by its problem.
        boolean isToldOtherwise =
                node != null && node.isOurs && !parameter.type().equals("state");
        boolean isLogLine = !parameter.shown() && parameter.type().equals("info");
        if (parameter.severity() >= 2
                && !isToldOtherwise
                && !isLogLine
                && !parameter.item().equals("RunStatus")) {
            String source = parameter.item().equals("State") ? parameter.application() : parameter.item();
            add(
                    parameter.severity() > 2 ? "error" : "warning",
                    parameter.node(),
                    name,
                    source,
                    parameter.value().toString());
        }
    }

    private void add(String severity, String nodeId, String node, String source, String text) {
        String id = nodeId + "/" + source;
        Alarm old = earlier(id, severity);
        long sinceMs = old == null ? System.currentTimeMillis() : old.sinceMs();
        found.put(id, new Alarm(id, severity, node, source, text, sinceMs, old == null ? "" : old.acknowledgedBy()));
    }

    /** A warning that has become an error is a new alarm, which nobody has seen yet. */
    private @Nullable Alarm earlier(String id, String severity) {
        Alarm old = raised.get(id);
        return old != null && severity.equals("error") && !old.severity().equals("error") ? null : old;
    }

    private static String words(Alarm alarm) {
        return (alarm.node() + " " + alarm.source()).strip() + ": " + alarm.text();
    }

    synchronized List<Alarm> present() {
        return List.copyOf(raised.values());
    }

    public synchronized void acknowledge(String id, String who) {
        Alarm old = raised.get(id);
        if (old == null) {
            throw new UnknownNameException("the alarm " + id + " is not raised");
        }
        raised.put(id, new Alarm(id, old.severity(), old.node(), old.source(), old.text(), old.sinceMs(), who));
        journal.note(Level.INFO, who + " acknowledges " + words(old));
        board.replace(Topic.ALARMS, raised);
    }
}
