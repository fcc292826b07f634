package dabc.itests.verdict;

import dabc.core.Values;
import dabc.core.control.State;

/** The nodes of one setup, by their names. A command that a node refuses throws {@link dabc.core.DabcException}. */
interface Nodes extends AutoCloseable {
    /** Makes the node, for the first time or again, and waits until it answers. */
    void open(String name) throws Exception;

    /** Ends the node in order, as SIGTERM does. */
    void end(String name) throws Exception;

    void execute(String name, String path, String command, Values arguments) throws Exception;

    void set(String name, String path, String value) throws Exception;

    State state(String name) throws Exception;

    /** All that the nodes have logged. */
    String log();

    @Override
    void close();
}
