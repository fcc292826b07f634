package dabc.core;

import org.osgi.annotation.versioning.ProviderType;

/**
 * The devices, modules and connections that exist from one DoConfigure to the next DoHalt. Ports are named by their
 * paths, as in {@code Combiner/Input0}. Arguments take precedence over the setup's values.
 */
@ProviderType
public interface Assembly {
    Item createModule(String className, String name, Values arguments);

    /** Adds a module that the caller made. It cannot be replaced in mid-run. */
    Item addModule(ProcessingModule module, String name, Values arguments);

    Item createDevice(String className, String name, Values arguments);

    /** Joins two ports on this node; buffers pass by reference. Two bidirectional ports are joined both ways. */
    void connect(String outputPort, String inputPort);

    /**
     * Puts a transport on a port, unless the setup gives that port a {@code url}. After DoConfigure it replaces an
     * output's transport between two buffers; the old one gets all that was sent to it, and is closed.
     */
    void attach(String port, String transportClass, Values arguments);

    /** The same, with a transport that the caller made. */
    void attach(String port, Transport transport, Values arguments);

    /** The same, with a transport from the device of this name. */
    void attachDevice(String port, String device, Values arguments);

    /** Lets an output's transport work off its queue, and closes it. Says whether there was one. */
    boolean detach(String port);

    /**
     * While a file is required, events that pass without one are lost. Otherwise, as after DoConfigure, the run's balance
     * takes them as not recorded on request.
     */
    void requireFile(boolean required);

    /** Has the node stop to Ready with this problem, as after a module's error. Any thread; it does not wait. */
    void stopRun(String cause);

    /** The node's object at this path. Throws {@link DabcException} if there is none. */
    Item item(String path);
}
