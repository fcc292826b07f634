package dabc.core.internal.assembly;

import dabc.core.Assembly;
import dabc.core.DabcException;
import dabc.core.Device;
import dabc.core.Item;
import dabc.core.Part;
import dabc.core.ProcessingModule;
import dabc.core.Processor;
import dabc.core.Setting;
import dabc.core.SyncModule;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.core.UrlScheme;
import dabc.core.Values;
import dabc.core.internal.balance.Audit;
import dabc.core.internal.config.Scope;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.Link;
import dabc.core.internal.flow.Worker;
import dabc.core.internal.tree.SupervisedThread;
import dabc.core.internal.tree.TreeItem;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one configuration, from DoConfigure to DoHalt. One thread at a time changes it, on the manager's
 * behalf. Until {@link #open()} it touches nothing outside the process, so it also serves as a dry run.
 */
public final class LiveAssembly implements Assembly {
    private final TreeItem root;
    private final @Nullable Scope application;
    private final Surroundings surroundings;
    private final Parts parts;
    private final Transports transports;
    private final Actor.Supervisor supervisor = new Supervisor();
    private volatile boolean open;
    private volatile boolean running;
    private volatile boolean everStarted;
    private volatile boolean closed;

    public LiveAssembly(TreeItem root, @Nullable Scope application, Surroundings surroundings) {
        this.root = root;
        this.application = application;
        this.surroundings = surroundings;
        this.parts = new Parts(new Pools(root, surroundings.configuration()));
        this.transports = new Transports(parts, surroundings, supervisor);
    }

    @Override
    public Item createModule(String className, String name, Values arguments) {
        requireUnopened("modules are made");
        return add(surroundings.catalog().createPart(ProcessingModule.class, "a module", className), name, arguments);
    }

    @Override
    public Item addModule(ProcessingModule module, String name, Values arguments) {
        requireUnopened("modules are made");
        return add(Catalog.Lease.of(module), name, arguments);
    }

    private Item add(Catalog.Lease<ProcessingModule> lease, String name, Values arguments) {
        Scope scope = surroundings.configuration().module(name, application).withArguments(arguments, null);
        ModuleSlot module = enter(lease, () -> newSlot(lease, root.addChild(name, Item.Kind.MODULE, scope)));
        module.host.configure(true);
        module.host.takeActor();
        parts.pools.request(module.host, module.outputQueueTotal(), module.headerSize());
        return module.item;
    }

    /** Enters a new part in the tree and the lists in one step, so that DoHalt finds it in both or in neither. */
    private <T> T enter(Catalog.Lease<? extends Part> lease, Supplier<T> entry) {
        try {
            return SupervisedThread.unlessAbandoned(() -> {
                requireNotClosed();
                return entry.get();
            });
        } catch (DabcException e) {
            lease.close();
            throw e;
        }
    }

    private ModuleSlot newSlot(Catalog.Lease<ProcessingModule> lease, TreeItem item) {
        try {
            Actor actor = Actor.of(item.name(), lease.instance(), workerFor(lease.instance(), item), supervisor);
            ModuleSlot module = new ModuleSlot(lease, item, actor, surroundings);
            parts.modules.add(module);
            return module;
        } catch (DabcException e) {
            item.remove();
            throw e;
        }
    }

    private Worker workerFor(ProcessingModule module, TreeItem item) {
        Setting<String> thread = item.addSetting(Processor.THREAD.withDefault(item.name()));
        try {
            return module instanceof SyncModule
                    ? parts.workers.exclusive(thread.get())
                    : parts.workers.shared(thread.get());
        } catch (DabcException e) {
            throw thread.problem(DabcException.describe(e));
        }
    }

    @Override
    public Item createDevice(String className, String name, Values arguments) {
        requireUnopened("devices are made");
        Scope scope = surroundings.configuration().device(name, application).withArguments(arguments, null);
        Catalog.Lease<Device> lease = surroundings.catalog().createPart(Device.class, "a device", className);
        DeviceHost device = enter(lease, () -> {
            TreeItem item = root.addChild(name, Item.Kind.DEVICE, scope);
            DeviceHost host = new DeviceHost(lease, item, parts.workers.shared(item.path()), surroundings);
            parts.devices.add(host);
            return host;
        });
        device.configure(true);
        return device.item;
    }

    @Override
    public void connect(String outputPort, String inputPort) {
        requireUnopened("modules are connected");
        PortSlot from = parts.port(outputPort);
        PortSlot to = parts.port(inputPort);
        if (!from.isOutput() || !to.isInput()) {
            throw new DabcException(
                    from.isOutput() ? inputPort + " is not an input" : outputPort + " is not an output");
        }
        if (from.isConnected() || to.isConnected()) {
            throw new DabcException((from.isConnected() ? outputPort : inputPort) + " is connected already");
        }
        FormatCheck.requireMatch(from, to);
        from.peer = to;
        to.peer = from;
        link(from, to);
        if (from.isInput() && to.isOutput()) {
            link(to, from);
        }
    }

    private void link(PortSlot from, PortSlot to) {
        Link link = parts.link(
                to.item.path(), Math.max(from.outputQueue, to.inputQueue), from.module.actor, to.module.actor);
        from.item.setFeeds(to.item.path());
        from.ends.setOut(link);
        to.ends.setIn(link);
        parts.accounts.linked(link, from.ends, to.ends);
    }

    @Override
    public void attach(String port, String transportClass, Values arguments) {
        attach(port, arguments, () -> createTransport(transportClass));
    }

    @Override
    public void attach(String port, Transport transport, Values arguments) {
        attach(port, arguments, () -> Catalog.Lease.of(transport));
    }

    @Override
    public void attachDevice(String port, String device, Values arguments) {
        attach(
                port,
                arguments,
                () -> Catalog.Lease.of(parts.device(device).createTransport(parts.port(port), arguments)));
    }

    private void attach(String path, Values arguments, Supplier<Catalog.Lease<Transport>> transport) {
        requireNotClosed();
        PortSlot port = parts.port(path);
        Scope scope = port.item.scope().withArguments(arguments, null);
        if (open) {
            Catalog.Lease<Transport> lease = transport.get();
            // Its constructor may have outlasted the deadline.
            transports.attachLive(port, enter(lease, () -> lease), scope, running);
        } else if (port.url.get().isEmpty()) {
            transports.attach(port, transport.get(), scope);
        }
    }

    private Catalog.Lease<Transport> createTransport(String className) {
        return surroundings.catalog().createPart(Transport.class, "a transport", className);
    }

    void attachUrls() {
        for (PortSlot port :
                parts.modules.stream().flatMap(module -> module.ports.stream()).toList()) {
            try {
                if (!port.url.get().isEmpty()) {
                    attachUrl(port, UrlScheme.Url.parse(port.url.get()));
                }
            } catch (DabcException e) {
                throw e instanceof SetupException ? e : port.url.problem(DabcException.describe(e));
            }
        }
    }

    private void attachUrl(PortSlot port, UrlScheme.Url url) {
        if (url.scheme().equals("device")) {
            DeviceHost host = parts.device(url.address());
            Scope scope = port.item
                    .scope()
                    .withArguments(Values.from(url.options()), port.urlSource().orElse(null));
            transports.attach(port, Catalog.Lease.of(host.createTransport(port, Values.from(url.options()))), scope);
            return;
        }
        try (Catalog.Lease<UrlScheme> scheme = surroundings.catalog().create(UrlScheme.class, url.scheme() + "://")) {
            UrlScheme.Endpoint endpoint = scheme.instance().resolve(url, port.isInput());
            Scope scope = port.item
                    .scope()
                    .withArguments(endpoint.arguments(), port.urlSource().orElse(null));
            transports.attach(port, createTransport(endpoint.transportClass()), scope);
        }
    }

    @Override
    public boolean detach(String port) {
        requireNotClosed();
        return transports.detach(parts.port(port), open);
    }

    @Override
    public void requireFile(boolean required) {
        parts.accounts.requireFile(required);
    }

    /** Any thread. */
    public Audit audit(boolean ended) {
        return parts.accounts.audit(ended);
    }

    @Override
    public void stopRun(String cause) {
        surroundings.runError(this, cause);
    }

    @Override
    public Item item(String path) {
        // A dry run has a tree of its own, but the application stands in the node's.
        return root.find(path)
                .or(() -> surroundings.node().item(path))
                .orElseThrow(() -> new DabcException("there is no " + path));
    }

    boolean has(String path) {
        return root.find(path).isPresent();
    }

    /** The last step of a dry run. */
    public void planPools() {
        SupervisedThread.runUnlessAbandoned(parts.pools::plan);
    }

    public void open() {
        requireNotClosed();
        SupervisedThread.runUnlessAbandoned(() -> open = true);
        surroundings.ledger().ifPresent(ledger -> ledger.follow(this::audit));
        parts.pools.open();
        forEachDevice(DeviceHost::open);
        forEachProcessor(actor -> actor::open);
    }

    public void start() {
        forEachDevice(device -> device.setRunning(true));
        SupervisedThread.runUnlessAbandoned(() -> {
            everStarted = true;
            running = true;
        });
        forEachProcessor(actor -> actor::start);
        if (parts.allFinished()) {
            surroundings.endOfData(this);
        }
    }

    /** Stops all parts, even if one of them fails to. */
    public void stop() {
        running = false;
        Map<PartHost, Future<?>> stopping = new LinkedHashMap<>();
        parts.processors().forEach(host -> stopping.put(host, host.actor().control(host.actor()::stop, false)));
        stopping.forEach(parts::await);
        forEachDevice(device -> device.setRunning(false));
    }

    private void forEachDevice(Function<DeviceHost, Future<?>> step) {
        parts.devices.forEach(device -> runStep(device, () -> step.apply(device)));
    }

    private void runStep(PartHost host, Supplier<Future<?>> request) {
        requireNotClosed();
        parts.await(host, SupervisedThread.unlessAbandoned(request));
    }

    private void forEachProcessor(Function<Actor, Timer.Action> step) {
        for (ProcessorHost host : parts.processors()) {
            runStep(host, () -> host.actor().control(step.apply(host.actor()), false));
        }
    }

    /** The parts that exist. Of the modules, those that came from the catalog can be replaced. */
    public Stream<Maintenance.Use> uses(boolean replaceable) {
        return Stream.concat(
                parts.modules.stream().map(module -> use(module.host, replaceable ? module.host.catalogName() : "")),
                Stream.concat(parts.transports.stream(), parts.devices.stream()).map(host -> use(host, "")));
    }

    private static Maintenance.Use use(PartHost host, String replaceableAs) {
        return new Maintenance.Use(host.path(), host.part().getClass(), replaceableAs);
    }

    public void replace(String module, Catalog.Lease<ProcessingModule> successor) {
        new Replacement(parts.module(module).orElseThrow(), successor, parts, surroundings).run();
    }

    /** The part that a transition is waiting for, or nothing. */
    public String awaited() {
        return parts.awaited;
    }

    /** Drains what has been accepted, closes everything, and says what was lost. */
    public List<String> halt(Duration patience) throws InterruptedException {
        closed = true;
        Teardown teardown = new Teardown(parts, patience, surroundings.forcedHalt());
        try {
            if (everStarted) {
                teardown.drain();
            }
            if (open) {
                teardown.close();
            }
        } finally {
            discard();
        }
        return teardown.losses();
    }

    /** Takes everything out of the tree. For a dry run, that is all there is to undo. */
    public void discard() {
        closed = true;
        parts.processors().forEach(PartHost::retire);
        parts.devices.forEach(PartHost::retire);
        parts.modules.forEach(module -> module.item.remove());
        parts.devices.forEach(device -> device.item.remove());
        parts.pools.close();
    }

    private void requireUnopened(String what) {
        requireNotClosed();
        if (open) {
            throw new DabcException(what + " only during DoConfigure");
        }
    }

    // A transition that overran its deadline may still be running, and must not add to what has been halted.
    private void requireNotClosed() {
        if (closed) {
            throw new DabcException("the node has been halted");
        }
        SupervisedThread.requireNotAbandoned();
    }

    private final class Supervisor implements Actor.Supervisor {
        @Override
        public void failed(Actor actor, Throwable cause) {
            String prefix = cause instanceof SetupException ? "" : actor.holderName() + ": ";
            StringWriter trace = new StringWriter();
            cause.printStackTrace(new PrintWriter(trace));
            surroundings.log(actor.holderName()).debug(trace.toString());
            surroundings.runError(LiveAssembly.this, prefix + DabcException.describe(cause));
        }

        @Override
        public void finished(Actor actor) {
            if (!closed && parts.allFinished()) {
                surroundings.endOfData(LiveAssembly.this);
            }
        }
    }
}
