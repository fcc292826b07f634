package dabc.core.control;

import dabc.core.Command;
import dabc.core.Item;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.Reading;

/** Hears what happens in a node, in order, on the node's monitor thread. It must return promptly. */
public interface NodeListener {
    default void stateChanged(State state, String problem) {}

    default void parameterAdded(Item item, Parameter parameter) {}

    /** Whether changes of this parameter matter to the listener. One that matters to nobody is not looked at. */
    default boolean follows(Parameter parameter) {
        return true;
    }

    /** Parameters are looked at twice a second, so values in between are not heard of. */
    default void parameterChanged(Item item, Parameter parameter, Reading reading) {}

    default void parameterRemoved(Item item, Parameter parameter) {}

    default void commandAdded(Item item, Command command) {}

    default void commandRemoved(Item item, Command command) {}

    /** Errors, warnings and infos, after folding. */
    default void logged(Log.Level level, String source, String text) {}
}
