package dabc.bnet;

import static java.util.Objects.requireNonNull;

import dabc.bnet.internal.control.Network;
import dabc.bnet.internal.control.Orders;
import dabc.bnet.internal.flow.NetworkModule;
import dabc.core.Application;
import dabc.core.Assembly;
import dabc.core.Color;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.Info;
import dabc.core.Key;
import dabc.core.ProcessingModule;
import dabc.core.Processor;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.socket.Connections;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * A node of a BNET that sends, builds or both. It brings the generic Sender and Receiver, and obeys {@code bnet::Cluster};
 * a subclass supplies what belongs to the experiment:
 *
 * <pre>
 * sources - combiner - Sender ~ network ~ Receiver - builder - filter - storage
 * </pre>
 */
public abstract class WorkerApplication extends Application {
    /** The size of the buffers of a combiner's pool, {@code TransportPool}. */
    public static final Key<Integer> TRANSPORT_BUFFER = Orders.TRANSPORT_BUFFER;

    private static final int CFG_LEVEL = 3;

    private final Setting<Boolean> sends = setting(Orders.IS_SENDER);
    private final Setting<Boolean> receives = setting(Orders.IS_RECEIVER);
    private final Setting<Boolean> generates =
            setting(Key.ofBoolean("IsGenerator", false, "The sources are generators"));
    private final Setting<Boolean> filters = setting(Key.ofBoolean("IsFilter", false, "Built events pass a filter"));
    private final Setting<Integer> readouts =
            setting(Key.ofInt("NumReadouts", 0, "How many sources there are").range(0, 4096));
    private final Setting<String> storage =
            setting(Key.ofText("StoragePar", "", "The file that is opened at DoConfigure")
                    .file());
    private final Setting<Integer> transportBuffer = setting(TRANSPORT_BUFFER);
    private final Setting<Long> transportPool =
            setting(Orders.poolSize("TransportPoolSize", 16, "packets that wait to be confirmed, or to be built"));
    private final Setting<Integer> eventBuffer = setting(BuilderModule.EVENT_BUFFER);
    private final Setting<Long> eventPool = setting(Orders.poolSize("EventPoolSize", 4, "built events"));
    private final Setting<Integer> ctrlBuffer = setting(NetworkModule.CTRL_BUFFER);
    private final Setting<Long> ctrlPool = setting(Orders.CTRL_POOL);
    private final Gauge<String> status = gauge(Orders.STATUS);
    private final Gauge<String> sendStatus = gauge(Orders.SEND_STATUS);
    private final Gauge<String> recvStatus = gauge(Orders.RECV_STATUS);
    private final Info info = publish(new Info("Info", "What the worker last did"));
    private final Gauge<Boolean> connected = detail("CfgConnected", false, "Whether DoEnable has made the connections");
    private final Map<Key<?>, Gauge<String>> copies = new LinkedHashMap<>();
    private final List<Setting<String>> sources = new ArrayList<>();
    private Values shared = Values.NONE;
    private Values order = Values.NONE;
    private String file = "";
    private String openFileBase = "";

    /** The file that must be begun before more events are built; empty if there is none. */
    private String nextFile = "";

    private @Nullable Assembly live;
    private boolean fresh = true;
    private @Nullable Network planned;
    private @Nullable Network network;

    protected WorkerApplication() {
        command(Orders.DISCOVER, this::discover);
        assemblyCommand(Orders.APPLY, this::apply);
        assemblyCommand(
                Orders.START_FILE, (assembly, arguments) -> changeFile(assembly, arguments.get(Orders.FILE_NAME), ""));
        assemblyCommand(
                Orders.STOP_FILE, (assembly, arguments) -> changeFile(assembly, "", arguments.get(Orders.NEXT_FILE)));
    }

    /**
     * Makes the sources, and a module that sends their data in buffers marked by {@link Packet#label}.
     *
     * @param arguments for that module: they size its pool, and put it on the Sender's thread
     * @return the path of its output
     */
    protected abstract String createCombiner(Assembly assembly, Values arguments) throws Exception;

    protected abstract BuilderModule createBuilder() throws Exception;

    /** For {@code IsFilter}: a module with an {@code Input} and an {@code Output}. */
    protected ProcessingModule createFilter() throws Exception {
        throw filters.problem("this worker has no filter");
    }

    /** Connects whatever takes the events from this port. Without anything they are discarded, and counted. */
    protected void createStorage(Assembly assembly, String port) throws Exception {}

    /** Has the storage write to this file from now on. */
    protected void startFile(Assembly assembly, String name) throws Exception {
        throw new DabcException("this worker writes no files");
    }

    protected void stopFile(Assembly assembly) throws Exception {}

    /** The events from one packet id to another, for the operator. */
    protected String describePackets(long firstId, long lastId) {
        return "the packets " + firstId + " to " + lastId;
    }

    protected final boolean isGenerator() {
        return generates.get();
    }

    /** {@code Input<n>Cfg} for each of the {@code NumReadouts} sources. */
    protected final List<String> sources() {
        return sources.subList(0, readouts.get()).stream().map(Setting::get).toList();
    }

    /** The controller's {@code NumEventsCombine}. */
    protected final int eventsPerPacket() {
        return shared.get(Orders.EVENTS_COMBINE);
    }

    /** The size of the builder's buffers; by default {@code EventBuffer}. */
    protected int eventBufferSize(int transportBufferSize) {
        return eventBuffer.get();
    }

    private Gauge<String> gauge(Key<String> key) {
        return publish(new Gauge<>(key.name(), key.defaultValue(), "", key.meaning()));
    }

    private <T> Gauge<T> detail(String name, T value, String meaning) {
        Gauge<T> gauge = new Gauge<>(name, value, "", meaning);
        gauge.setLevel(CFG_LEVEL);
        return publish(gauge);
    }

    /** An override must call this. */
    @Override
    public void configure() throws Exception {
        declareSources();
        detail("CfgNodeId", node().id(), "This node's id");
        detail("CfgNumNodes", node().members().size(), "The nodes of the setup");
        Map.of(
                        "CfgController",
                        Orders.WITH_CONTROLLER,
                        "CfgSendMask",
                        Orders.SEND_MASK,
                        "CfgRecvMask",
                        Orders.RECV_MASK,
                        "CfgClusterMgr",
                        Orders.CLUSTER_MANAGER,
                        "CfgNetDevice",
                        Connections.NET_DEVICE,
                        "CfgEventsCombine",
                        Orders.EVENTS_COMBINE)
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(entry -> copies.put(
                        entry.getValue(),
                        detail(entry.getKey(), "", entry.getValue().meaning())));
    }

    private void declareSources() {
        while (sources.size() < readouts.get()) {
            sources.add(setting(Key.ofText("Input" + sources.size() + "Cfg", "", "Where this source's data comes from")
                    .file()));
        }
    }

    @Override
    public final void assemble(Assembly assembly) throws Exception {
        if (!sends.get() && !receives.get()) {
            throw sends.problem(node().name() + " has no role: set IsSender, IsReceiver or both");
        }
        declareSources();
        Values settings = shared.has(TRANSPORT_BUFFER)
                ? shared
                : Values.of(TRANSPORT_BUFFER, transportBuffer.get()).with(NetworkModule.CTRL_BUFFER, ctrlBuffer.get());
        int size = settings.get(TRANSPORT_BUFFER);
        Network made = new Network(node(), assembly, settings, ctrlPool.get());
        planned = made;
        if (this instanceof Network.User user) {
            user.use(made);
        }
        if (sends.get()) {
            String input = made.addSender(assembly, transportPool.get(), this::describePackets, recvStatus);
            assembly.connect(
                    createCombiner(
                            assembly,
                            Orders.pool(TRANSPORT_BUFFER, size, transportPool.get())
                                    .with(Processor.THREAD, Network.SENDER_THREAD)),
                    input);
        }
        if (receives.get()) {
            String output = made.addReceiver(assembly, transportPool.get(), sendStatus);
            Values events = Orders.pool(BuilderModule.EVENT_BUFFER, eventBufferSize(size), eventPool.get());
            assembly.addModule(createBuilder(), "Builder", events.with(Processor.THREAD, Network.RECEIVER_THREAD));
            assembly.connect(output, "Builder/Input");
            if (filters.get()) {
                assembly.addModule(createFilter(), "Filter", Values.NONE);
                assembly.connect("Builder/Output", "Filter/Input");
            }
            createStorage(assembly, filters.get() ? "Filter/Output" : "Builder/Output");
            if (!storage.get().isEmpty()) {
                startFile(assembly, storage.get());
            }
        }
    }

    @Override
    public final void configured(Assembly assembly) {
        network = planned;
        live = assembly;
        info.set("Configured", Color.GREEN);
    }

    private Values discover(Values given) {
        if (given.has(Connections.RUN_KEY)) {
            if (node().state() != State.HALTED) {
                throw new DabcException("it must be Halted for a new run, and is "
                        + node().state().label());
            }
            shared = given;
            fresh = false;
            int own = transportBuffer.get();
            if (own != TRANSPORT_BUFFER.defaultValue() && own != given.get(TRANSPORT_BUFFER)) {
                log().warn("TransportBuffer is " + own + " on " + node().name() + " and " + given.get(TRANSPORT_BUFFER)
                        + " on the controller, whose value holds for all nodes");
            }
            showCopies(given);
        }
        if (given.has(Orders.OPEN_FILE_BASE)) {
            openFileBase = given.get(Orders.OPEN_FILE_BASE);
        }
        return Values.of(Orders.IS_SENDER, sends.get())
                .with(Orders.IS_RECEIVER, receives.get())
                .with(Orders.STATE, node().state().name())
                .with(Orders.PROBLEM, node().problem())
                .with(Orders.FRESH, fresh)
                .with(Orders.ENDED, network != null && network.hasEnded())
                .with(Orders.FILE_NAME, file)
                .with(Orders.NEXT_FILE, nextFile)
                .with(Orders.OPEN_FILE_BASE, openFileBase)
                .with(Connections.RUN_KEY, shared.get(Connections.RUN_KEY))
                .with(Connections.OWN_ADDRESS, network == null ? "" : network.address())
                .with(Orders.SEND_MASK, order.get(Orders.SEND_MASK))
                .with(Orders.RECV_MASK, order.get(Orders.RECV_MASK))
                .with(Orders.STATUS, status.get())
                .with(Orders.SEND_STATUS, sendStatus.get())
                .with(Orders.RECV_STATUS, recvStatus.get());
    }

    private void showCopies(Values values) {
        copies.forEach((key, gauge) -> {
            if (values.has(key)) {
                gauge.set(String.valueOf(values.get(key)));
            }
        });
    }

    private Values apply(Assembly assembly, Values given) throws InterruptedException, ExecutionException {
        if (network == null) {
            throw new DabcException("it is not configured");
        }
        network.apply(assembly, given);
        if (!order.has(Orders.SEND_MASK)) {
            sendStatus.set(given.get(Orders.SEND_MASK));
            recvStatus.set(given.get(Orders.RECV_MASK));
        }
        order = given;
        showCopies(given);
        return Values.NONE;
    }

    private Values changeFile(Assembly assembly, String name, String next) throws Exception {
        if (!receives.get()) {
            throw new DabcException(node().name() + " builds no events, as IsReceiver is false");
        }
        if (name.isEmpty()) {
            // First, so that it holds even if the file fails to close.
            expectFile(assembly, next);
            stopFile(assembly);
        } else {
            startFile(assembly, name);
            expectFile(assembly, "");
        }
        file = name;
        info.set(name.isEmpty() ? "File closed" : "Writing " + name, Color.GREEN);
        return Values.NONE;
    }

    private void expectFile(Assembly assembly, String name) {
        nextFile = name;
        assembly.requireFile(!name.isEmpty());
    }

    private void beginNextFile() throws Exception {
        if (live != null && !nextFile.isEmpty()) {
            changeFile(live, nextFile, "");
        }
    }

    /** An override must call this. */
    @Override
    public void start() throws Exception {
        beginNextFile();
    }

    /** An override must call this. */
    @Override
    public void halting() throws Exception {
        try {
            beginNextFile();
        } catch (DabcException e) {
            // Whether that costs any events is for the run's balance to say.
            log().warn("There is no file for the events that are still queued: " + DabcException.describe(e));
        }
    }

    /** An override must call this. */
    @Override
    public void enable(Assembly assembly) throws Exception {
        requireNonNull(network).awaitConnections();
        connected.set(true);
        status.set("Ready");
        info.set("Connected", Color.GREEN);
    }

    /** An override must call this. */
    @Override
    public void halt() throws Exception {
        planned = null;
        network = null;
        live = null;
        nextFile = "";
        order = Values.NONE;
        shared = Values.NONE;
        file = "";
        openFileBase = "";
        connected.set(false);
        status.set("Off");
        sendStatus.set("");
        recvStatus.set("");
        info.set("Halted", Color.GRAY);
    }
}
