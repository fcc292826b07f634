package dabc.core;

/** A piece of hardware or a network interface, which makes the transports that use it. It has a thread of its own. */
public abstract class Device extends Part {
    protected Device() {}

    /** A new transport for this port, which is given by its path. It must not touch the hardware before open(). */
    public abstract Transport createTransport(String port) throws Exception;

    /** Called at each DoStart, before the modules start. */
    public void start() throws Exception {}

    /** Called at each DoStop, after the modules have stopped. */
    public void stop() throws Exception {}
}
