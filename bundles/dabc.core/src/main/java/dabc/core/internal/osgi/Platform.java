package dabc.core.internal.osgi;

import dabc.core.DabcException;
import dabc.core.SetupFunction;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.core.internal.config.SettingsStore;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.RunSequence;
import dabc.core.internal.setup.SetupContext;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Where nodes meet the framework: its bundles, its service registry and Config Admin. */
@Component(
        service = {Nodes.class, Platform.class},
        immediate = true)
public final class Platform implements Nodes {
    private final Deployment deployment;
    private final ServiceCatalog catalog;
    private final SettingsStore store;
    private final AtomicReference<@Nullable LocalNode> present = new AtomicReference<>();

    @Activate
    public Platform(BundleContext context, @Reference ConfigurationAdmin admin) {
        deployment = new Deployment(context);
        catalog = new ServiceCatalog(context, deployment);
        store = new ConfigAdminStore(admin);
        deployment.standardFolders().forEach(folder -> deployment.scan(folder, Terminal::error));
    }

    @Deactivate
    void deactivate() {
        Optional.ofNullable(present.get()).ifPresent(LocalNode::close);
    }

    public ServiceCatalog catalog() {
        return catalog;
    }

    @Override
    public Node open(NodeOptions options) {
        return open(LocalNode.contextOf(options), options);
    }

    public synchronized LocalNode open(SetupContext context, NodeOptions options) {
        LocalNode last = present.get();
        if (last != null && !last.whenClosed().isDone()) {
            throw new DabcException("this process already holds the node " + last.name());
        }
        LocalNode node = LocalNode.open(context, store, catalog, options);
        present.set(node);
        return node;
    }

    @Override
    public boolean run(Node node, SetupFunction function) {
        return RunSequence.run((LocalNode) node, function);
    }
}
