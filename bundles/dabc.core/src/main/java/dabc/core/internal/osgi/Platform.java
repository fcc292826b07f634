package dabc.core.internal.osgi;

import dabc.core.Alarm;
import dabc.core.Color;
import dabc.core.DabcException;
import dabc.core.Info;
import dabc.core.Part;
import dabc.core.SetupFunction;
import dabc.core.control.ControlRoom;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.core.control.Plugin;
import dabc.core.internal.check.RunningSetupCheck;
import dabc.core.internal.check.UnusedOverrides;
import dabc.core.internal.describe.ClassSurvey;
import dabc.core.internal.describe.ClassText;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.RunSequence;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.tree.Daemons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Where nodes meet the framework: its bundles, its service registry and Config Admin. */
@Component(
        service = {Nodes.class, Platform.class},
        immediate = true)
public final class Platform implements Nodes {
    /** Starting File Install takes time that the run need not wait for. */
    private static final long WATCH_DELAY_MS = 1000;

    private final BundleContext context;
    private final ConfigurationAdmin admin;
    private final ServiceCatalog catalog;
    private final Deployment deployment;
    private final ScheduledExecutorService background =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("deploy"));
    private final Set<String> reported = new HashSet<>();
    private final CompletableFuture<Boolean> forcedHalt = new CompletableFuture<>();
    private volatile @Nullable LocalNode present;
    private final Object watchLock = new Object();
    private boolean stopping;
    private volatile @Nullable ControlSystem controlSystem;
    private @Nullable FolderWatch watch;
    private @Nullable Future<?> nextLook;

    @Activate
    public Platform(BundleContext context, @Reference ConfigurationAdmin admin) {
        this.context = context;
        this.admin = admin;
        catalog = new ServiceCatalog(context);
        deployment = catalog.deployment();
        context.addBundleListener((SynchronousBundleListener) this::beforeFrameworkStops);
        addFolders(Stream.of(context.getProperty("dabc.home"), System.getenv("DABCUSERDIR"))
                .filter(parent -> parent != null && !parent.isEmpty())
                .map(parent -> Path.of(parent, "deploy"))
                .toList());
    }

    /** File Install is stopped before core is, and must not be in the middle of starting then. */
    private void beforeFrameworkStops(BundleEvent event) {
        if (event.getType() == BundleEvent.STOPPING && event.getBundle().getBundleId() == Constants.SYSTEM_BUNDLE_ID) {
            synchronized (watchLock) {
                stopping = true;
            }
        }
    }

    @Deactivate
    void deactivate() {
        Optional.ofNullable(present).ifPresent(LocalNode::close);
        background.shutdownNow();
    }

    private void addFolders(List<Path> folders) {
        deployment.addFolders(folders);
        deployment.problems().stream().filter(reported::add).forEach(problem -> Terminal.error("dabc: " + problem));
    }

    public ServiceCatalog catalog() {
        return catalog;
    }

    @Override
    public ControlSystem controlSystem() {
        ControlSystem system = controlSystem;
        if (system == null) {
            if (!catalog.isDeclared(ControlSystem.NAME)) {
                throw new DabcException("no control system is deployed; put the bundle dabc.dim into a deploy folder");
            }
            system = catalog.create(ControlSystem.class, ControlSystem.NAME).instance();
            controlSystem = system;
        }
        return system;
    }

    @Override
    public Optional<ControlRoom> controlRoom() {
        return Optional.of(ControlRoom.NAME)
                .filter(catalog::isDeclared)
                .map(name -> catalog.create(ControlRoom.class, name).instance());
    }

    @Override
    public List<Plugin> plugins() {
        return deployment.plugins();
    }

    @Override
    public List<String> classes() {
        return catalog.names(Part.class, Terminal::error);
    }

    @Override
    public <T> List<T> services(Class<T> type, String prefix) {
        return catalog.services(type, prefix, Terminal::error);
    }

    @Override
    public String describe(String className) throws InterruptedException {
        // A bundle that is just arriving has no components until its start has returned.
        synchronized (deployment) {
            return ClassText.plain(new ClassSurvey(catalog).of(className));
        }
    }

    @Override
    public synchronized void deploy(List<Path> folders) {
        for (Path folder : folders) {
            if (!Files.isDirectory(folder)) {
                throw new DabcException("the deploy folder " + folder + " does not exist");
            }
        }
        if (!folders.isEmpty()) {
            addFolders(folders);
        }
    }

    @Override
    public Node open(NodeOptions options) {
        return open(LocalNode.contextOf(options), options);
    }

    public synchronized LocalNode open(SetupContext setup, NodeOptions options) {
        LocalNode last = present;
        if (last != null && !last.isClosed()) {
            throw new DabcException("this process already holds the node " + last.name());
        }
        deploy(options.deployFolders());
        Terminal.neverBlock();
        LocalNode node = LocalNode.open(setup, new ConfigAdminStore(admin), catalog, options);
        present = node;
        if (forcedHalt.isDone()) {
            node.forceHalt();
        }
        node.reviewSetup(
                UnusedOverrides.warnings(setup.file()), new RunningSetupCheck(node, catalog, classesStartedFirst()));
        followDeployment(node);
        return node;
    }

    /** The classes of the bundles that are started, and then those of all, for which they are all started. */
    private List<Supplier<List<String>>> classesStartedFirst() {
        return List.of(() -> catalog.startedNames(Part.class), () -> catalog.names(Part.class, complaint -> {}));
    }

    /** The second Ctrl-C. Any thread. */
    public void forceHalt() {
        if (forcedHalt.complete(true)) {
            Optional.ofNullable(present).ifPresent(LocalNode::forceHalt);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The process is about to end, whatever the action does.
    public void onForcedHalt(Runnable action) {
        forcedHalt.thenRun(action);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
    private void followDeployment(LocalNode node) {
        Alarm alarm = node.publish(new Alarm("DeployProblem", "A jar in a deploy folder cannot be used", node.log()));
        Info waiting = node.publish(new Info("PendingUpdates", "Updates that wait until the node is Halted"));
        AtomicReference<List<String>> shown = new AtomicReference<>(List.of());
        node.setUpkeep(maintenance -> {
            deployment.reconcile(maintenance, node.log());
            List<String> pending = deployment.pending();
            List<String> before = shown.getAndSet(pending);
            pending.stream()
                    .filter(line -> !before.contains(line))
                    .forEach(line -> node.log().warn("Pending: " + line));
            waiting.set(String.join("; ", pending), Color.YELLOW);
            if (deployment.problems().isEmpty()) {
                alarm.clear();
            } else {
                alarm.raise(String.join("; ", deployment.problems()));
            }
        });
        background.schedule(() -> watchFolders(node), WATCH_DELAY_MS, TimeUnit.MILLISECONDS);
    }

    private void watchFolders(LocalNode node) {
        try {
            synchronized (watchLock) {
                if (stopping) {
                    return;
                }
                if (watch == null) {
                    watch = new FolderWatch(context, this::lookSoon);
                }
                watch.follow(deployment.folders());
            }
        } catch (IOException | ConfigurationException | InvalidSyntaxException | RuntimeException e) {
            node.log().warn("The deploy folders are not watched: " + DabcException.describe(e));
        }
    }

    private synchronized void lookSoon(long delayMs) {
        if (nextLook != null) {
            nextLook.cancel(false);
        }
        if (!background.isShutdown()) {
            nextLook = background.schedule(
                    () -> Optional.ofNullable(present).ifPresent(LocalNode::requestUpkeep),
                    delayMs,
                    TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public boolean run(Node node, SetupFunction function, BooleanSupplier stay) {
        return RunSequence.run((LocalNode) node, function, stay);
    }
}
