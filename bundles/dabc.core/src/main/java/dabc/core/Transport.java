package dabc.core;

import dabc.core.internal.flow.ActorPort;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.file.Path;

/**
 * Joins one port of a module to a file, a socket or hardware. Its settings and parameters are those of that port. It
 * runs on the module's thread, unless it says that it blocks.
 */
public abstract class Transport extends Processor {
    protected Transport() {}

    /** Moves what can be moved. Called while Running as {@link AsyncModule#process()} is, and after channel events. */
    public abstract void process() throws Exception;

    /** Called before the thread goes idle, and every millisecond if it never does: time to write what was gathered. */
    public void endOfBatch() throws Exception {}

    /** Whether it may block, as on a disk. It then gets a thread of its own. */
    public boolean blocks() {
        return false;
    }

    /** Whether the module's port is an input, from configure() on. A bidirectional port is an output too. */
    protected final boolean servesInput() {
        return declarations.servesInput();
    }

    protected final boolean servesOutput() {
        return declarations.servesOutput();
    }

    /**
     * Enters a file that has just been made in the record of the run, from open() on. Call it before writing events:
     * it notes the file in its folder, so that the record has it even if the process dies. At the end of the run the
     * file must be in its place, at the size that it had when it was closed.
     *
     * @param format the name of its {@link FileFormat}, such as {@code lmd}
     */
    protected final DataFile dataFile(Path file, String format) {
        return declarations.host().dataFile(file, format);
    }

    /** The port through which a source delivers to the module. */
    protected final OutputPort toModule() {
        return declarations.add(new ActorPort("ToModule", 0, 1));
    }

    /** The port through which a sink gets the module's buffers. */
    protected final InputPort fromModule() {
        return declarations.add(new ActorPort("FromModule", 1, 0));
    }

    /**
     * Has the action run on this transport's thread whenever a non-blocking channel is ready for the operations in the
     * key's interest set. That holds in every state, so ask only for what can be dealt with now.
     */
    protected final SelectionKey watch(SelectableChannel channel, int operations, Timer.Action action)
            throws IOException {
        return declarations.actor().watch(channel, operations, action);
    }
}
