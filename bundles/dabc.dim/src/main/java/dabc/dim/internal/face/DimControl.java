package dabc.dim.internal.face;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Log;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.control.Nodes;
import dabc.core.control.Plugin;
import dabc.core.control.RemoteNodes;
import dabc.dim.DimClient;
import dabc.dim.DimNameServer;
import dabc.dim.DimSettings;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Token;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** DIM as core's control system. */
@Component
@DabcName(ControlSystem.NAME)
public final class DimControl implements ControlSystem {
    /** Enough to hear that the name is taken before a run begins, and all that a missing name server costs. */
    private static final long VERDICT_MS = 700;

    private final Supplier<List<Plugin>> plugins;
    private final Set<String> embedded = ConcurrentHashMap.newKeySet();

    @Activate
    public DimControl(@Reference Nodes nodes) {
        this(nodes::plugins);
    }

    DimControl(Supplier<List<Plugin>> plugins) {
        this.plugins = plugins;
    }

    @Override
    public NameServer openNameServer(String host) {
        DimNameServer server;
        try {
            server = DimNameServer.open(Settings.forNameServer(host).withLog((level, text) -> {}));
        } catch (IOException e) {
            throw new DabcException(DabcException.describe(e), e);
        }
        String address = (Settings.isLoopback(host) ? "localhost" : host) + ":"
                + server.address().getPort();
        if (Settings.isLoopback(host)) {
            embedded.add(address);
        }
        return new NameServer() {
            @Override
            public String address() {
                return address;
            }

            @Override
            public void close() {
                embedded.remove(address);
                server.close();
            }
        };
    }

    @Override
    public Membership join(Node node, String address) {
        boolean own = embedded.contains(address);
        DimSettings settings = Settings.forNode(node, address, own)
                .withLog((level, text) -> node.log().write(levelOf(level), "DIM: " + text));
        Face face;
        try {
            face = new Face(node, settings, plugins);
        } catch (IOException | IllegalArgumentException e) {
            throw new DabcException("the node cannot join DIM: " + e.getMessage(), e);
        }
        if (settings.bindAddress().isAnyLocalAddress()) {
            node.log().info("DIM listens on all interfaces; controlallow limits who may command");
        }
        CompletableFuture<Void> verdict = face.start();
        if (!own) {
            verdict.copy()
                    .completeOnTimeout(null, VERDICT_MS, TimeUnit.MILLISECONDS)
                    .join();
        }
        return face;
    }

    private static Log.Level levelOf(Level level) {
        return switch (level) {
            case ERROR -> Log.Level.ERROR;
            case WARNING -> Log.Level.WARNING;
            case INFO -> Log.Level.INFO;
            default -> Log.Level.DEBUG;
        };
    }

    @Override
    public RemoteNodes attach(String address) {
        try {
            return new NodeClient(
                    DimClient.open(Settings.forClient(address).withLog((level, text) -> {})), Token.fromEnvironment());
        } catch (IOException e) {
            throw new DabcException(DabcException.describe(e), e);
        }
    }
}
