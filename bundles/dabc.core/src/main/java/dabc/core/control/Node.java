package dabc.core.control;

import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.SetupFunction;
import dabc.core.Values;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.osgi.annotation.versioning.ProviderType;

/** One context of a setup, in this process. Any thread may use it. A part is named by its {@link Item#path()}. */
@ProviderType
public interface Node extends AutoCloseable {
    String name();

    /** The context's {@code host}, or "localhost". */
    String host();

    /** The place among the setup's controlled contexts, from 0. */
    int id();

    /** The setup's controlled contexts, in the order of their ids. */
    List<Member> members();

    /** The way to the other nodes; empty until a control system has joined this one. */
    Optional<Peers> peers();

    /** For a control system, before the node is first configured. */
    void join(Peers peers);

    /** False for a context with {@code ctrl} switched off, which runs by itself. */
    boolean isControlled();

    State state();

    /** Why the last transition or run failed, or what the last DoHalt lost. Empty if all went well. */
    String problem();

    /** Queues a transition. The future fails with the reason, which the node has logged, if it is refused or fails. */
    CompletableFuture<Void> request(Transition transition);

    /** Makes transitions and waits for them. Throws {@link DabcException} at the first that fails. */
    void perform(Transition... transitions) throws InterruptedException;

    /** DoConfigure, with this function in place of the setup's. */
    void configure(SetupFunction function) throws InterruptedException;

    /** The node itself. Its settings are the setup's {@code Run} keys, and its commands are the transitions. */
    Item root();

    Optional<Item> item(String path);

    /** The parameter at a path such as {@code Combiner/Input0/MbsServerPort}. */
    Optional<Parameter> parameter(String path);

    /** All parameters by their paths; while Halted, also the settings of what the next DoConfigure would make. */
    Map<String, Parameter> parameters() throws InterruptedException;

    /** The text of a setup file that gives the present values: the node's own, with all that has been changed. */
    String savedSetup();

    /**
     * Changes a setting. Unless its key is live, that is allowed only while Halted, and the next DoConfigure uses it.
     *
     * @throws DabcException for an unknown path, a bad value or the wrong state
     */
    void set(String path, String value) throws InterruptedException;

    /** Runs a command and waits for its results. Throws {@link DabcException} if it fails or misses the deadline. */
    Values execute(String path, String command, Values arguments) throws InterruptedException;

    /** A key of the setup's {@code User} section. */
    <T> T user(Key<T> key);

    Log log();

    /** The listener first hears of the present state and of all items and parameters that exist. */
    void addListener(NodeListener listener);

    void removeListener(NodeListener listener);

    /** Completes when the node's {@code Shutdown} command has asked the process to end. */
    CompletableFuture<Void> shutdownRequested();

    /** Halts, and ends the node's threads. An interrupt does not cut it short. */
    @Override
    void close();
}
