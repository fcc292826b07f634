package dabc.core;

import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.PoolHandle;

/**
 * A module that never blocks, so that several can share a thread. Override {@link #process()} and move what can be
 * moved, or override the callbacks for single ports. What a callback throws is a run error, which stops the node to
 * Ready.
 */
public abstract class AsyncModule extends ProcessingModule {
    protected AsyncModule() {}

    /**
     * Called while Running whenever an input, an output, a pool or a timer has changed, and again for as long as
     * buffers move. By default it calls the three callbacks below.
     */
    public void process() throws Exception {
        Actor actor = declarations.actor();
        for (PoolHandle pool : actor.pools()) {
            if (pool.wasRefilled()) {
                onPool(pool);
            }
        }
        for (ActorPort port : actor.ports()) {
            if (port.isInput() && port.canReceive()) {
                onInput(port);
            }
            if (port.isOutput() && port.canSend()) {
                onOutput(port);
            }
        }
    }

    /** This port has a buffer. If it is left there, the call comes again when anything else changes. */
    protected void onInput(InputPort port) throws Exception {}

    /** This port has room. */
    protected void onOutput(OutputPort port) throws Exception {}

    /** This pool had refused a request, and has got a buffer back since. */
    protected void onPool(Pool pool) throws Exception {}
}
