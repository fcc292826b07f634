package dabc.core;

import dabc.core.internal.flow.ActorPort;
import java.util.Map;

/** A module: extend {@link AsyncModule} or {@link SyncModule}. */
public abstract class ProcessingModule extends Processor {
    ProcessingModule() {}

    /**
     * Called on the outgoing instance when a new version of the class replaces it in mid-run. Ports, queues, settings
     * and counters carry over by themselves. Use only JDK classes here, so that the old classes can be unloaded.
     */
    public Map<String, Object> saveState() throws Exception {
        return Map.of();
    }

    /** Called on the new instance with what {@link #saveState()} gave, after open() and before start(). */
    public void restoreState(Map<String, Object> state) throws Exception {}

    protected final InputPort input(String name) {
        return input(name, DEFAULT_QUEUE_SIZE);
    }

    protected final InputPort input(String name, int queueSize) {
        return declarations.add(new ActorPort(name, queueSize, 0));
    }

    protected final OutputPort output(String name) {
        return output(name, DEFAULT_QUEUE_SIZE);
    }

    protected final OutputPort output(String name, int queueSize) {
        return declarations.add(new ActorPort(name, 0, queueSize));
    }

    protected final DuplexPort duplex(String name, int queueSize) {
        return declarations.add(new ActorPort(name, queueSize, queueSize));
    }
}
