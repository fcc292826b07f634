package dabc.core.internal.node;

import static dabc.core.internal.node.Deadline.await;

import dabc.core.Application;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.Node;
import dabc.core.control.NodeListener;
import dabc.core.control.NodeOptions;
import dabc.core.control.Peers;
import dabc.core.control.RunFunction;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.assembly.LiveAssembly;
import dabc.core.internal.assembly.Surroundings;
import dabc.core.internal.builtin.CpuInfoModule;
import dabc.core.internal.config.BoundSetting;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.config.Scope;
import dabc.core.internal.config.Section;
import dabc.core.internal.config.SettingsStore;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.log.NodeLog;
import dabc.core.internal.runs.Bookkeeper;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import dabc.core.internal.setup.SetupWriter;
import dabc.core.internal.tree.ForcedHalt;
import dabc.core.internal.tree.Monitor;
import dabc.core.internal.tree.TreeItem;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Node}. */
public final class LocalNode implements Node {
    private final Configuration configuration;
    private final Bookkeeper books;
    private final Monitor monitor;
    private final NodeLog logs;
    private final TreeItem root;
    private final Lifecycle lifecycle;
    private final Manager manager;
    private final Planner planner;
    private final LiveAssembly services;
    private final CompletableFuture<Void> shutdown = new CompletableFuture<>();
    private final ForcedHalt forcedHalt = new ForcedHalt();
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile boolean closed;
    private volatile @Nullable Peers peers;

    private LocalNode(Configuration configuration, Catalog catalog, NodeLog.Settings logSettings, NodeOptions options) {
        this.configuration = configuration;
        monitor = new Monitor(complaint -> log().warn(complaint));
        logs = new NodeLog(logSettings, options, this::logged);
        root = TreeItem.root(configuration.context().name(), configuration.run(), monitor);
        books = new Bookkeeper(this, root, configuration, catalog::versions, log());
        Surroundings surroundings = new NodeSurroundings(this, catalog);
        lifecycle = new Lifecycle(root, surroundings);
        manager = new Manager(root, lifecycle, books, monitor, logs);
        planner = new Planner(root, lifecycle, manager);
        services = new LiveAssembly(root, null, surroundings);
    }

    private void logged(Log.Level level, String source, String text) {
        books.logged(level, source, text);
        monitor.logged(level, source, text);
    }

    /** The context that these options choose. */
    public static SetupContext contextOf(NodeOptions options) {
        SetupFile file = options.file()
                .map(path -> SetupFile.read(path, options.variableOverrides(), System.getenv()))
                .orElseGet(() -> SetupFile.empty(options.contextName()));
        return file.context(options.contextName());
    }

    public static LocalNode open(SetupContext context, SettingsStore store, Catalog catalog, NodeOptions options) {
        Configuration configuration = new Configuration(context, store);
        LocalNode node;
        try {
            Scope run = configuration.run();
            Stream.concat(RunKeys.AT_START.stream(), RunKeys.ON_USE.stream()).forEach(run::get);
            configuration.user();
            node = new LocalNode(configuration, catalog, LogSettings.of(context, run), options);
        } catch (DabcException e) {
            configuration.close();
            throw e;
        }
        try {
            node.populate();
            node.startServices();
        } catch (DabcException e) {
            node.close();
            throw e;
        }
        return node;
    }

    /** A node for {@link #plan} alone. It is silent, has no log file, starts nothing, and goes on after a bad value. */
    public static LocalNode forDryRun(SetupContext context, Catalog catalog, Consumer<SetupException> badValues) {
        LocalNode node = new LocalNode(
                new Configuration(context, SettingsStore.inMemory(), badValues),
                catalog,
                LogSettings.SILENT,
                NodeOptions.empty(context.name()));
        node.populate();
        return node;
    }

    private void populate() {
        RunKeys.AT_START.forEach(root::addSetting);
        RunKeys.ON_USE.forEach(root::addSetting);
        NodeCommands.offer(root, this, shutdown);
        int cpuInfo = root.get(RunKeys.CPU_INFO);
        if (cpuInfo >= 0) {
            services.addModule(new CpuInfoModule(), "CpuInfo", Values.of(CpuInfoModule.KIND, cpuInfo));
        }
    }

    private void startServices() {
        if (root.get(RunKeys.CPU_INFO) >= 0) {
            services.open();
            services.start();
        }
        try {
            if (configuration.context().applicationClass().isEmpty()) {
                lifecycle.load();
            } else {
                loadSupervised();
            }
        } catch (DabcException e) {
            log().debug("Left for DoConfigure to report: " + DabcException.describe(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public Configuration configuration() {
        return configuration;
    }

    Manager manager() {
        return manager;
    }

    Log log(String source) {
        return planner.divert(source, logs.of(source));
    }

    /** Loads the libraries and the application. Throws {@link LoadException} if one is missing. */
    public void load() throws InterruptedException {
        await(manager.submit(this::loadSupervised));
    }

    private boolean loadSupervised() throws InterruptedException {
        return manager.supervised("load", Executors.callable(lifecycle::load, true));
    }

    /** The setup's {@code runfunc}, unless it names none or the default sequence. */
    public Optional<Catalog.Lease<RunFunction>> runFunction() {
        String name = root.get(RunKeys.RUNFUNC);
        boolean usual = name.isEmpty() || name.equals("ClassicalRunFunction");
        return usual ? Optional.empty() : Optional.of(lifecycle.function(RunFunction.class, RunKeys.RUNFUNC));
    }

    /** Makes all parts without opening any, and shows them to the inspector. Only while Halted. */
    public <T> T plan(@Nullable SetupFunction function, Function<Plan, T> inspector) throws InterruptedException {
        return await(manager.submit(() -> planner.plan(function, inspector)));
    }

    @Override
    public Map<String, Parameter> parameters() throws InterruptedException {
        return state() == State.HALTED ? await(manager.submit(planner::parameters)) : Planner.byPath(root);
    }

    @Override
    public String savedSetup() {
        SetupWriter writer = new SetupWriter(configuration.context());
        for (Section section : configuration.sections()) {
            section.changes().forEach((key, text) -> writer.put(section.path(), key, text));
        }
        return writer.text();
    }

    @Override
    public void set(String path, String value) throws InterruptedException {
        Parameter present = root.findParameter(path).orElse(null);
        if (present instanceof BoundSetting<?> setting && setting.key().isLive()) {
            String before = setting.get().toString();
            setting.set(value);
            books.ledger().ifPresent(ledger -> ledger.settingChanged(path, before, value));
        } else {
            await(manager.submit(() -> planner.set(path, value)));
        }
        log().info(path + " = " + value);
    }

    @Override
    public Values execute(String path, String command, Values arguments) throws InterruptedException {
        return NodeCommands.execute(this, path, command, arguments);
    }

    @Override
    public String name() {
        return configuration.context().name();
    }

    @Override
    public String host() {
        return configuration.context().host();
    }

    @Override
    public int id() {
        return configuration.context().nodeId();
    }

    @Override
    public List<Member> members() {
        return configuration.context().file().contexts().stream()
                .filter(SetupContext::isControlled)
                .map(each -> new Member(each.nodeId(), each.name(), each.host()))
                .toList();
    }

    @Override
    public Optional<Peers> peers() {
        return Optional.ofNullable(peers);
    }

    @Override
    public void join(Peers others) {
        peers = others;
        // An interrupt is meant for the run sequence that follows.
        boolean interrupted = Thread.interrupted();
        try {
            Optional<Application> application = lifecycle.application();
            if (application.isPresent()) {
                manager.supervised("joined", Executors.callable(application.get()::joined, true));
            }
        } catch (InterruptedException e) {
            interrupted = true;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public boolean isControlled() {
        return configuration.context().isControlled();
    }

    @Override
    public State state() {
        return manager.state();
    }

    @Override
    public String problem() {
        return manager.problem();
    }

    @Override
    public CompletableFuture<Void> request(Transition transition) {
        return manager.request(transition, null);
    }

    @Override
    public void perform(Transition... transitions) throws InterruptedException {
        for (Transition transition : transitions) {
            await(request(transition));
        }
    }

    @Override
    public void configure(SetupFunction function) throws InterruptedException {
        await(manager.request(Transition.CONFIGURE, function));
    }

    @Override
    public Item root() {
        return root;
    }

    @Override
    public Optional<Item> item(String path) {
        return root.find(path);
    }

    @Override
    public Optional<Parameter> parameter(String path) {
        return root.findParameter(path);
    }

    @Override
    public <T> T user(Key<T> key) {
        return configuration.user().get(key);
    }

    @Override
    public Log log() {
        return logs.of("");
    }

    @Override
    public void addListener(NodeListener listener) {
        monitor.add(listener);
    }

    @Override
    public void removeListener(NodeListener listener) {
        monitor.remove(listener);
    }

    @Override
    public CompletableFuture<Void> shutdownRequested() {
        return shutdown.copy();
    }

    public boolean isClosed() {
        return closed;
    }

    /** Shows a parameter of the node itself. */
    public <P extends Parameter> P publish(P parameter) {
        return root.add(parameter);
    }

    /** Logs these warnings now, and what the review finds after each DoConfigure. */
    public void reviewSetup(List<String> known, SetupReview review) {
        manager.setupWarnings().begin(known, review);
    }

    /** Cuts short whatever the halt is waiting for, now or later. The node cannot be started again. Any thread. */
    public void forceHalt() {
        forcedHalt.force();
        log().warn("Second interrupt: cutting the halt short, and closing the files");
    }

    ForcedHalt forcedHalt() {
        return forcedHalt;
    }

    public void setUpkeep(Upkeep upkeep) {
        manager.setUpkeep(upkeep);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A closed node needs no upkeep, and an open one shows what failed.
    public void requestUpkeep() {
        manager.submit(manager::keepUp);
    }

    @Override
    public void close() {
        if (closing.getAndSet(true)) {
            return;
        }
        manager.setUpkeep(node -> {});
        boolean interrupted = Thread.interrupted();
        try {
            manager.submit(() -> {
                        manager.perform(Transition.HALT, null, "");
                        lifecycle.dropApplication(manager.haltTime()).forEach(log()::error);
                        return services.halt(manager.haltTime());
                    })
                    .join();
        } finally {
            interrupted |= Thread.interrupted();
            books.close();
            interrupted |= Thread.interrupted();
            manager.close();
            logs.close();
            monitor.close();
            configuration.close();
            closed = true;
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
