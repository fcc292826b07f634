package dabc.core;

import dabc.core.control.Member;
import dabc.core.control.Node;
import java.util.List;

/**
 * What a node does in each transition. It lives as long as the node, so configure() and open() are called once. Its
 * hooks and commands run one at a time, under the transition deadline; what a hook throws leads to Failure.
 */
public abstract class Application extends Part implements SetupFunction {
    protected Application() {}

    /** The node, from configure() on. A hook or a command may request a transition, but never wait for one. */
    protected final Node node() {
        return declarations.host().node();
    }

    /** A control system has joined the node, which is Halted. It must return at once, and open() has not been called. */
    public void joined() {}

    /** The end of DoConfigure, when all parts are open. Unlike assemble(), it is never called for a dry run. */
    public void configured(Assembly assembly) throws Exception {}

    /**
     * For a controller, after configured(): the nodes whose runs it records together with its own. Their applications
     * must offer {@link dabc.core.control.ControlSystem#WORKER_COMMAND}.
     */
    public List<Member> workers() {
        return List.of();
    }

    /**
     * For a controller that gets DoHalt while it is Halted: whether its workers are still in the run of an earlier
     * controller. If so it is configured and then halted, so that it can end that run.
     */
    public boolean hasRunToTakeOver() throws Exception {
        return false;
    }

    /** DoEnable: makes the connections to other nodes. */
    public void enable(Assembly assembly) throws Exception {}

    /** DoStart, before the modules start. */
    public void start() throws Exception {}

    /** DoStop, after the modules have stopped. */
    public void stop() throws Exception {}

    /** The beginning of DoHalt, before the data drains. If the node was Running, stop() follows later. */
    public void halting() throws Exception {}

    /** DoHalt, after the data has drained and everything is closed. */
    public void halt() throws Exception {}
}
