package dabc.shell.internal;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Reading;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.util.List;
import java.util.Map;

/** A node as the commands see it, in this process or elsewhere. Any thread. A failure is a {@link DabcException}. */
interface Target {
    /** One object of the node's tree. The node itself has the empty path; the class is empty if it is not known. */
    record Entry(String path, String className, List<Command> commands) {}

    /** @param origin where a setting's value came from; empty for any other parameter */
    record Value(Reading reading, String origin) {}

    String name();

    State state();

    /** For several nodes, whether all are. */
    default boolean isIn(State wanted) {
        return state() == wanted;
    }

    /** For several nodes that differ, the state of each. */
    default String stateLabel() {
        return state().label();
    }

    /** Why the last transition or run failed; empty if all went well. */
    String problem();

    /** Waits until the transition is done. */
    void perform(Transition transition) throws InterruptedException;

    /** Owners first. */
    List<Entry> objects();

    /** By path, such as {@code Combiner/Input0/MbsServerPort}. */
    Map<String, Value> parameters() throws InterruptedException;

    void set(String path, String value) throws InterruptedException;

    Values execute(String path, String command, Values arguments) throws InterruptedException;

    /** The text of a setup file that gives the present values. */
    String savedSetup();
}
