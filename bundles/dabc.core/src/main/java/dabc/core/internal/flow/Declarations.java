package dabc.core.internal.flow;

import static java.util.Objects.requireNonNull;

import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DataFile;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.Part;
import dabc.core.Port;
import dabc.core.control.Node;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a part has declared. Field initializers run before the part has a place in a node, so declarations are kept
 * here and handed to the host when there is one.
 */
public final class Declarations {
    /** Gives declarations their place in a node. */
    public interface Host {
        String path();

        Log log();

        Node node();

        Actor actor();

        <T> T service(Class<T> type, String name);

        <T> List<T> services(Class<T> type, String prefix);

        DataFile dataFile(Path file, String format);

        /** Takes a Parameter, an Offer, an ActorPort, a PoolHandle, an ActorTimer or a DeclaredAccount. */
        void bind(Object declaration);
    }

    /** A command with its handler. */
    public record Offer(Command command, boolean changesAssembly, Command.AssemblyHandler handler) {}

    private static @Nullable Function<Part, Declarations> accessor;

    private final List<Object> all = new CopyOnWriteArrayList<>();
    private final Log log = (level, text) -> host().log().write(level, text);
    private volatile @Nullable Host host;
    private boolean servesInput;
    private boolean servesOutput;
    private final Map<Port, String> formats = new ConcurrentHashMap<>();
    private volatile @Nullable String formatOfOtherPorts;
    private volatile boolean passesFormat;

    /** Part calls this, so that it need not export its declarations. */
    public static void setAccessor(Function<Part, Declarations> function) {
        accessor = function;
    }

    public static Declarations of(Part part) {
        return requireNonNull(accessor).apply(part);
    }

    public <T> T add(T declaration) {
        all.add(declaration);
        Host present = host;
        if (present != null) {
            present.bind(declaration);
        }
        return declaration;
    }

    public void bindTo(Host newHost) {
        if (host != null) {
            throw new DabcException("this instance has been used before; its component needs scope = PROTOTYPE");
        }
        host = newHost;
        all.forEach(newHost::bind);
    }

    public Host host() {
        Host present = host;
        if (present == null) {
            throw new DabcException("a part has no place in a node yet while it is constructed; use configure()");
        }
        return present;
    }

    /** For a transport, before it is configured: which ways its module's port goes. */
    public void serve(boolean input, boolean output) {
        servesInput = input;
        servesOutput = output;
    }

    public boolean servesInput() {
        return servesInput;
    }

    public boolean servesOutput() {
        return servesOutput;
    }

    public void setFormat(Port port, String format) {
        formats.put(port, format);
    }

    public void setFormat(String format) {
        formatOfOtherPorts = format;
    }

    public Optional<String> formatOf(Port port) {
        return Optional.ofNullable(formats.getOrDefault(port, formatOfOtherPorts));
    }

    public void passFormat() {
        passesFormat = true;
    }

    /** Whether the ports without a declared format all carry the same one. */
    public boolean passesFormat() {
        return passesFormat;
    }

    public Log log() {
        return log;
    }

    public Actor actor() {
        return host().actor();
    }

    public List<Parameter> parameters() {
        return ofType(Parameter.class);
    }

    public List<Counter> counters() {
        return ofType(Counter.class);
    }

    public List<DeclaredAccount> accounts() {
        return ofType(DeclaredAccount.class);
    }

    public List<ActorPort> ports() {
        return ofType(ActorPort.class);
    }

    public List<PoolHandle> pools() {
        return ofType(PoolHandle.class);
    }

    public List<ActorTimer> timers() {
        return ofType(ActorTimer.class);
    }

    private <T> List<T> ofType(Class<T> type) {
        return all.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
