package dabc.core;

import dabc.core.internal.flow.ActorTimer;
import dabc.core.internal.flow.DeclaredAccount;
import dabc.core.internal.flow.PoolHandle;

/** A part that moves buffers: a module or a transport. All of its hooks but configure() run on its one thread. */
public abstract class Processor extends Part {
    /** The queue length of a port for which neither the code nor the setup names one. */
    public static final int DEFAULT_QUEUE_SIZE = 10;

    /** The name of the thread that a module runs on. Asynchronous modules that name the same thread share it. */
    public static final Key<String> THREAD = Key.ofText("thread", "", "The module's thread; by default it has its own")
            .alias("Thread")
            .local();

    Processor() {}

    /**
     * Called at each DoStart, before any buffer moves. A stopped part with inputs is also started to work them off at
     * DoHalt, with {@link #isHalting()} true. A source is not: it only gets {@link #finish()}.
     */
    public void start() throws Exception {}

    /** Called at each DoStop. Queued buffers stay where they are. */
    public void stop() throws Exception {}

    /**
     * Sends on what is still held, when all inputs have ended or, for a source, when the node halts. The outputs end
     * after that, so that the end of the data travels down the chain.
     *
     * @return false to be called again when a queue, a pool, a channel or a timer has changed
     */
    public boolean finish() throws Exception {
        return true;
    }

    /**
     * Has core check this part's {@link Account}; call it in configure(). A part that passes on or writes every event
     * needs nothing else, and one with a counter that is a term of the account does not need this.
     */
    protected final Account declareAccount() {
        return declarations.add(new DeclaredAccount());
    }

    /**
     * Names the format of what passes a port, such as {@code mbs}, by the end of configure(). Connecting it to a port
     * of another format is then refused. A port without a format matches any.
     */
    protected final void declareFormat(Port port, String format) {
        declarations.setFormat(port, format);
    }

    /** Names the format of all of this part's ports that have none of their own. */
    protected final void declareFormat(String format) {
        declarations.setFormat(format);
    }

    /** Says that buffers go on unchanged, so that all that is connected to this part must have the same format. */
    protected final void declareSameFormat() {
        declarations.passFormat();
    }

    /** A share in the pool of this name, which is made if no other part has made it. */
    protected final Pool pool(String name, Key<Integer> bufferSize) {
        return declarations.add(new PoolHandle(name, bufferSize));
    }

    /** A pool that is this part's alone, with a layout that setups cannot change. */
    protected final Pool privatePool(int bufferSize, int buffers) {
        return declarations.add(new PoolHandle(bufferSize, buffers));
    }

    /** A timer that is not yet set. A module's timers fire only while Running; a transport's, while it is open. */
    protected final Timer timer(Timer.Action action) {
        return declarations.add(new ActorTimer(action));
    }

    /** Says that this source has no more data. When all of a node's data has gone through, it stops to Ready. */
    protected final void endOfData() {
        declarations.actor().endOfData();
    }

    /** Whether the node is draining in order to halt. Nothing should then wait for a peer that may never come. */
    protected final boolean isHalting() {
        return declarations.actor().isHalting();
    }

    /** Has this part called again soon. Any thread may call it. */
    protected final void wakeUp() {
        declarations.actor().signal();
    }
}
