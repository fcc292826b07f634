package dabc.gui.internal.panel;

import dabc.core.control.State;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A DABC node at one moment.
 *
 * @param prefix its names up to the item: {@code DABC/host:id/context}
 * @param state empty while it is lost
 */
record DabcNode(String prefix, String state) {
    static final String STATE_ITEM = "/RunStatus";

    /** All that are known, lost ones too. */
    static List<DabcNode> all(Experiment experiment) {
        return experiment.texts(STATE_ITEM).entrySet().stream()
                .filter(service -> service.getKey().endsWith(STATE_ITEM))
                .map(service -> new DabcNode(
                        ownerOf(service.getKey()), service.getValue().orElse("").strip()))
                .sorted(Comparator.comparing(DabcNode::prefix))
                .toList();
    }

    /** A DIM name without its last part. */
    static String ownerOf(String name) {
        return name.substring(0, Math.max(0, name.lastIndexOf('/')));
    }

    /** The same node in a later list, where it is lost if it is not there. */
    DabcNode in(List<DabcNode> later) {
        return later.stream()
                .filter(node -> node.prefix.equals(prefix))
                .findFirst()
                .orElse(new DabcNode(prefix, ""));
    }

    String name() {
        return prefix.substring(prefix.lastIndexOf('/') + 1);
    }

    String server() {
        return ownerOf(prefix);
    }

    boolean isUp() {
        return !state.isEmpty();
    }

    boolean is(State... states) {
        return Stream.of(states).anyMatch(one -> one.label().equals(state));
    }

    /** A node of 2009 has the state Error too. */
    boolean hasFailed() {
        return is(State.FAILURE) || state.equals("Error");
    }

    /** For messages. */
    String withState() {
        return name() + " is " + (isUp() ? (hasFailed() ? "in " : "") + state : "lost");
    }

    @Override
    public String toString() {
        return name();
    }
}
