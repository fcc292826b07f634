package dabc.core.internal.node;

import dabc.core.Assembly;
import dabc.core.Command;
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
import dabc.core.internal.assembly.NoAssembly;
import dabc.core.internal.assembly.Surroundings;
import dabc.core.internal.builtin.CpuInfoModule;
import dabc.core.internal.config.BoundSetting;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.config.Scope;
import dabc.core.internal.config.SettingsStore;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.log.NodeLog;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import dabc.core.internal.tree.Monitor;
import dabc.core.internal.tree.Nearest;
import dabc.core.internal.tree.TreeItem;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Node}. */
public final class LocalNode implements Node {
    /** The tree that DoConfigure would make, as far as it got, and why it got no further. */
    public record Plan(TreeItem root, Optional<DabcException> failure) {}

    private final Configuration configuration;
    private final Catalog catalog;
    private final Monitor monitor;
    private final NodeLog logs;
    private final TreeItem root;
    private final Lifecycle lifecycle;
    private final Manager manager;
    private final LiveAssembly services;
    private final CompletableFuture<Void> shutdown = new CompletableFuture<>();
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile boolean closed;
    private volatile @Nullable Peers peers;

    private LocalNode(Configuration configuration, Catalog catalog, NodeLog.Settings logSettings, NodeOptions options) {
        this.configuration = configuration;
        this.catalog = catalog;
        monitor = new Monitor(complaint -> log().warn(complaint));
        logs = new NodeLog(logSettings, options, monitor::logged);
        root = TreeItem.root(configuration.context().name(), configuration.run(), monitor);
        Surroundings surroundings = new Around();
        lifecycle = new Lifecycle(root, surroundings);
        manager = new Manager(root, lifecycle, monitor, logs);
        services = new LiveAssembly(root, null, surroundings);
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
            node = new LocalNode(configuration, catalog, logSettings(context, run), options);
        } catch (DabcException e) {
            configuration.close();
            throw e;
        }
        try {
            node.populate();
        } catch (DabcException e) {
            node.close();
            throw e;
        }
        return node;
    }

    private static NodeLog.Settings logSettings(SetupContext context, Scope run) {
        String name = run.get(RunKeys.LOG_FILE);
        Writer file;
        try {
            file = name.isEmpty()
                    ? null
                    : Files.newBufferedWriter(Path.of(name), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException | InvalidPathException e) {
            throw new SetupException(
                    run.sourceOf(RunKeys.LOG_FILE).orElse(context.element()),
                    "cannot write the log file " + name + ": " + DabcException.describe(e));
        }
        int consoleLevel = run.get(RunKeys.DEBUG_LEVEL.withDefault(context.clusterSize() > 1 ? 0 : 1));
        return new NodeLog.Settings(
                consoleLevel, file == null ? -2 : run.get(RunKeys.LOG_LEVEL), file, run.get(RunKeys.LOG_LIMIT));
    }

    private void populate() {
        RunKeys.AT_START.forEach(root::addSetting);
        RunKeys.ON_USE.forEach(root::addSetting);
        for (Transition transition : Transition.values()) {
            Command command = Command.of(
                    transition.command(), "Leads to " + transition.target().label());
            root.add(new TreeItem.Offered(
                    command, arguments -> request(transition).thenApply(done -> Values.NONE)));
        }
        root.add(new TreeItem.Offered(Command.of("Shutdown", "Halts the node and ends its process"), arguments -> {
            shutdown.complete(null);
            return CompletableFuture.completedFuture(Values.NONE);
        }));
        int cpuInfo = root.get(RunKeys.CPU_INFO);
        if (cpuInfo >= 0) {
            services.addModule(new CpuInfoModule(), "CpuInfo", Values.of(CpuInfoModule.KIND, cpuInfo));
            services.open();
            services.start();
        }
        try {
            lifecycle.load();
        } catch (DabcException e) {
            log().debug("Left for DoConfigure to report: " + DabcException.describe(e));
        }
    }

    public Configuration configuration() {
        return configuration;
    }

    /** Loads the libraries and the application. Throws {@link LoadException} if one is missing. */
    public void load() throws InterruptedException {
        await(manager.submit(() -> manager.supervised("load", () -> {
            lifecycle.load();
            return true;
        })));
    }

    /** The setup's {@code runfunc}, unless it names none or the default sequence. */
    public Optional<Catalog.Lease<RunFunction>> runFunction() {
        String name = root.get(RunKeys.RUNFUNC);
        boolean usual = name.isEmpty() || name.equals("ClassicalRunFunction");
        return usual ? Optional.empty() : Optional.of(lifecycle.function(RunFunction.class, RunKeys.RUNFUNC));
    }

    /** Makes all parts without opening any, and shows them to the inspector. Only while Halted. */
    public <T> T plan(Function<Plan, T> inspector) throws InterruptedException {
        return await(manager.submit(() -> planOnManager(inspector)));
    }

    private <T> T planOnManager(Function<Plan, T> inspector) throws InterruptedException {
        if (state() != State.HALTED) {
            throw new DabcException("a dry run is possible only while Halted");
        }
        TreeItem planned = TreeItem.root(name(), configuration.run(), new NodeListener() {});
        AtomicReference<@Nullable LiveAssembly> dry = new AtomicReference<>();
        DabcException failure = null;
        try {
            manager.supervised("plan", () -> {
                lifecycle.load();
                LiveAssembly assembly = lifecycle.newAssembly(planned);
                dry.set(assembly);
                lifecycle.assemble(assembly, null);
                return true;
            });
        } catch (DabcException e) {
            failure = e;
        }
        try {
            return inspector.apply(new Plan(planned, Optional.ofNullable(failure)));
        } finally {
            Optional.ofNullable(dry.get()).ifPresent(LiveAssembly::discard);
        }
    }

    @Override
    public void set(String path, String value) throws InterruptedException {
        Parameter present = root.findParameter(path).orElse(null);
        if (present instanceof BoundSetting<?> setting && setting.key().isLive()) {
            setting.set(value);
        } else {
            await(manager.submit(() -> setOnManager(path, value)));
        }
        log().info(path + " = " + value);
    }

    private boolean setOnManager(String path, String value) throws InterruptedException {
        if (root.findParameter(path).isPresent() || state() != State.HALTED) {
            return set(root, path, value, "");
        }
        // The modules do not exist now, so a dry run tells which settings they would have.
        return planOnManager(plan -> set(
                plan.root(),
                path,
                value,
                plan.failure()
                        .map(e -> "; the setup could be followed only up to: " + DabcException.describe(e))
                        .orElse("")));
    }

    private boolean set(TreeItem tree, String path, String value, String caveat) {
        Parameter parameter = tree.findParameter(path).orElseThrow(() -> {
            List<String> known = tree.walk()
                    .flatMap(item -> item.parameters().stream().map(each -> TreeItem.pathOf(item, each)))
                    .toList();
            return new DabcException(
                    "there is no parameter " + path + (caveat.isEmpty() ? Nearest.hint(path, known) : caveat));
        });
        if (!(parameter instanceof BoundSetting<?> setting)) {
            throw new DabcException(path + " can only be read");
        }
        if (RunKeys.AT_START.contains(setting.key())) {
            throw new DabcException(path + " is read when the process starts; change it in the setup file");
        }
        if (state() != State.HALTED) {
            throw new DabcException(path + " can be changed only while Halted, and the node is " + state().label());
        }
        setting.set(value);
        return true;
    }

    @Override
    public Values execute(String path, String command, Values arguments) throws InterruptedException {
        Item item = item(path)
                .orElseThrow(() -> new DabcException("there is no " + path + " in the state " + state().label()
                        + Nearest.hint(path, root.walk().map(Item::path).toList())));
        CompletableFuture<Values> result = item.submit(command, arguments);
        if (item == root) {
            return await(result);
        }
        // A little longer than the manager's own deadline, whose message says more.
        long limitMs =
                RunKeys.seconds(root.get(RunKeys.DEADLINE)).plusSeconds(1).toMillis();
        return await(result.orTimeout(limitMs, TimeUnit.MILLISECONDS));
    }

    private static <T> T await(Future<T> future) throws InterruptedException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TimeoutException) {
                throw new DabcException("the command was not answered within the transitiontimeout", e);
            }
            throw e.getCause() instanceof DabcException known ? known : new DabcException(DabcException.describe(e), e);
        }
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

    private final class Around implements Surroundings {
        @Override
        public Configuration configuration() {
            return configuration;
        }

        @Override
        public Node node() {
            return LocalNode.this;
        }

        @Override
        public Catalog catalog() {
            return catalog;
        }

        @Override
        public Log log(String source) {
            return logs.of(source);
        }

        @Override
        public CompletableFuture<Values> manage(String what, Function<Assembly, Callable<Values>> command) {
            return manager.submit(() -> manager.supervised(
                    what,
                    command.apply(lifecycle.assembly().map(Assembly.class::cast).orElse(NoAssembly.INSTANCE))));
        }

        @Override
        public void runError(LiveAssembly assembly, String reason) {
            manager.runError(reason, assembly);
        }

        @Override
        public void endOfData(LiveAssembly assembly) {
            manager.stopRun(assembly, "");
        }
    }
}
