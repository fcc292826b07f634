package dabc.core.control;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.osgi.annotation.versioning.ProviderType;

/** The nodes that a control system knows, as a tool sees them. Any thread; only closing blocks. */
@ProviderType
public interface RemoteNodes extends Peers, AutoCloseable {
    /** The nodes that are there now, by id. */
    CompletableFuture<List<Member>> find(Duration deadline);

    /** As {@link Node#state} and {@link Node#problem}. */
    record Condition(State state, String problem) {}

    CompletableFuture<Condition> condition(Member target, Duration deadline);

    /** @param planned whether a Halted node adds the settings of what DoConfigure would make, which takes a dry run */
    CompletableFuture<NodeReport> inspect(Member target, boolean planned, Duration deadline);

    /** As {@link Node#set}. */
    CompletableFuture<Void> set(Member target, String path, String value, Duration deadline);

    /** As {@link Node#savedSetup}. */
    CompletableFuture<String> savedSetup(Member target, Duration deadline);

    @Override
    void close();
}
