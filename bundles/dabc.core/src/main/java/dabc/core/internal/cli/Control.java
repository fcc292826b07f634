package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.RunKeys;
import dabc.core.internal.node.RunSequence;
import dabc.core.internal.osgi.Platform;
import dabc.core.internal.runs.Bookkeeper;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a run command holds of the control system. It is closed after the node, so that clients see the halt. */
final class Control implements AutoCloseable {
    private final Platform platform;
    private ControlSystem.@Nullable NameServer nameServer;
    private ControlSystem.@Nullable Membership membership;

    private Runnable onceRunning = () -> {};

    Control(Platform platform) {
        this.platform = platform;
    }

    Optional<String> embed(Consumer<String> console) {
        return embed("localhost", console);
    }

    /** Starts a name server for nodes that reach this machine as the host. Empty if there can be none. */
    Optional<String> embed(String host, Consumer<String> console) {
        if (!platform.catalog().isDeclared(ControlSystem.NAME)) {
            return Optional.empty();
        }
        try {
            nameServer = platform.controlSystem().openNameServer(host);
        } catch (DabcException e) {
            Terminal.error("dabc: going on without a name server: " + DabcException.describe(e));
            return Optional.empty();
        }
        console.accept("DIM name server: " + nameServer.address());
        return Optional.of(nameServer.address());
    }

    /** Gives a lone node a name server of its own. One that only runs its modules takes data first, and joins then. */
    void embedFor(LocalNode node) {
        Runnable joining = () -> embed(node.log()::info).ifPresent(address -> join(node, address));
        if (node.item("App").isEmpty() && node.root().get(RunKeys.RUNFUNC).isEmpty()) {
            onceRunning = joining;
        } else {
            joining.run();
        }
    }

    void join(Node node, String address) {
        if (node.isControlled()) {
            membership = platform.controlSystem().join(node, address);
        }
    }

    /** Shuts the node down when node 0, having been seen, is gone. */
    @SuppressWarnings("FutureReturnValueIgnored") // Shutdown cannot fail.
    static void endWithMaster(Node node) {
        AtomicBoolean seen = new AtomicBoolean();
        node.peers().orElseThrow().watch(node.members().get(0), state -> {
            if (seen.getAndSet(state.isPresent()) && state.isEmpty()) {
                node.log().info("The master has left");
                node.root().submit("Shutdown", Values.NONE);
            }
        });
    }

    /**
     * Runs the node until it is to end, and says whether all went well.
     *
     * @param start whether to start it, unless it is a controller's to start
     * @param stay whether to outlast the end of the data
     */
    boolean drive(LocalNode node, boolean start, boolean stay) {
        if (wasRefused()) {
            return false;
        }
        boolean driven = membership != null
                && Bookkeeper.isWorker(node)
                && node.root().get(RunKeys.RUNFUNC).isEmpty();
        boolean well = (start && !driven)
                ? RunSequence.run(node, onceRunning, () -> stay || (membership != null && membership.isHeld()))
                : RunSequence.obey(node);
        return well && !wasRefused();
    }

    private boolean wasRefused() {
        return membership != null && membership.wasRefused();
    }

    @Override
    public void close() {
        Optional.ofNullable(membership).ifPresent(ControlSystem.Membership::close);
        Optional.ofNullable(nameServer).ifPresent(ControlSystem.NameServer::close);
    }
}
