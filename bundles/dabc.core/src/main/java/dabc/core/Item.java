package dabc.core;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** One object in a node's tree. Any thread may use it. */
@ProviderType
public interface Item {
    enum Kind {
        NODE,
        APPLICATION,
        DEVICE,
        POOL,
        MODULE,
        PORT
    }

    String name();

    /** {@code App}, {@code Devices/Net}, {@code Pools/Pool}, {@code Combiner}, {@code Combiner/Input0}; empty for the node. */
    String path();

    Kind kind();

    /** The DABC name of the part's class; for a port, that of its transport. Empty if there is none. */
    String className();

    /** For a port that sends to another module of this node, the path of that module's port; else empty. */
    String feeds();

    /** Null for the node itself. */
    @Nullable
    Item owner();

    List<Item> children();

    /** For a port, these include its transport's. */
    List<Parameter> parameters();

    List<Command> commands();

    /** A key's value as this object sees it, whether or not the object declares the key. */
    <T> T get(Key<T> key);

    /** Queues a command for the object's thread. The future fails with the reason if the command does. */
    CompletableFuture<Values> submit(String command, Values arguments);

    /** A copy of the next buffer that passes this port. The future stays open until one does, and fails for no port. */
    CompletableFuture<Sample> sample();

    default Optional<Parameter> parameter(String name) {
        return parameters().stream()
                .filter(parameter -> parameter.name().equals(name))
                .findFirst();
    }

    /** This object and all below it, owners first. */
    default Stream<Item> walk() {
        return Stream.concat(Stream.of(this), children().stream().flatMap(Item::walk));
    }
}
