package dabc.core;

/** A piece of hardware or a network interface, which makes the transports that use it. It has a thread of its own. */
public abstract class Device extends Part {
    protected Device() {}

    /** A new transport for this port, which is given by its path. It must not touch the hardware before open(). */
    public abstract Transport createTransport(String port) throws Exception;

    /** For a device with several kinds of transport, which chooses by the port's settings or the arguments. */
    public Transport createTransport(Item port, Values arguments) throws Exception {
        return createTransport(port.path());
    }

    /** Called at each DoStart, before the modules start. A DoHalt from Ready drains without it. */
    public void start() throws Exception {}

    /** Called at each DoStop, after the modules have stopped. */
    public void stop() throws Exception {}
}
