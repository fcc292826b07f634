package dabc.core.control;

import dabc.core.Values;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;

/** The way to the other nodes of a cluster, which a control system provides. Any thread; nothing here blocks. */
@ProviderType
public interface Peers {
    /**
     * Runs a command on another node; the transitions are commands of the empty path. The future fails with the
     * reason if the command does, or if no reply comes before the deadline.
     */
    CompletableFuture<Values> submit(Member target, String path, String command, Values arguments, Duration deadline);

    /**
     * Tells the listener the node's state, soon and then at each change; empty while the node cannot be reached. The
     * listener must return promptly.
     *
     * @return what ends the watching
     */
    Runnable watch(Member target, Consumer<Optional<State>> listener);
}
