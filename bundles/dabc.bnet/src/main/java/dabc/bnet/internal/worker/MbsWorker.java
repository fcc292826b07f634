package dabc.bnet.internal.worker;

import dabc.bnet.BuilderModule;
import dabc.bnet.internal.control.Network;
import dabc.bnet.internal.control.Orders;
import dabc.core.Assembly;
import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.ProcessingModule;
import dabc.core.Processor;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.event.file.FileCommands;
import dabc.mbs.Mbs;
import dabc.socket.Connections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Builds MBS events from MBS servers, LMD files or generators, for an LMD file and an MBS server. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("bnet::MbsWorker")
public final class MbsWorker extends ReadoutWorker {
    private static final FileCommands FILES = FileCommands.forWriter(Mbs.LMD_OUTPUT, Mbs.FILE_KEYS, "Splitter/Output0");
    private static final String SERVER_PORT = "Splitter/Output1";
    private static final Key<String> KIND =
            Key.ofChoice("Kind", List.of("Stream", "Transport", "OldStream", "OldTransport"), "The kind of server");

    private final Setting<String> server =
            setting(Key.ofText("DoServer", "", "The builder's MBS server: Transport, Stream, or nothing"));
    private @Nullable Splitter splitter;
    private int eventBufferSize;

    @Override
    public void configure() throws Exception {
        super.configure();
        // The Combiner takes this default from here: an event that lingers holds up the other senders' events too.
        setting(Key.ofDouble("FlashTimeout", 0.1, "The longest that an event waits in the Combiner")
                .alias("FlushTimeout")
                .unit("s")
                .range(0, 86_400));
        assemblyCommand(Command.of("StartServer", "Starts the MBS server anew", KIND), (assembly, arguments) -> {
            // The old server may hold the very port that the new one wants.
            stopServer(assembly);
            startServer(assembly, arguments.get(KIND));
            return Values.NONE;
        });
        assemblyCommand(
                Command.of("StopServer", "Ends the MBS server"),
                (assembly, arguments) -> Values.from(Map.of("WasOpen", stopServer(assembly))));
    }

    @Override
    protected String createCombiner(Assembly assembly, Values arguments) {
        List<String> sources = requiredSources();
        Values readout = Orders.pool(Mbs.BUFFER_SIZE, readoutBuffer.get(), readoutPool.get() / (sources.size() + 1))
                .with(Processor.THREAD, arguments.get(Processor.THREAD));
        assembly.createModule(
                "mbs::CombinerModule", "Combiner", readout.with(Key.ofInt("NumInputs", 0, ""), sources.size()));
        for (int n = 0; n < sources.size(); n++) {
            String port = "Combiner/Input" + n;
            String source = sources.get(n);
            if (isGenerator()) {
                assembly.createModule("mbs::GeneratorModule", "Readout" + n, readout);
                assembly.connect("Readout" + n + "/Output", port);
            } else if (source.contains("lmd") || source.contains("LMD")) {
                assembly.attach(port, Mbs.LMD_INPUT, Values.of(Mbs.FILE_NAME, source));
            } else {
                assembly.attach(port, Mbs.CLIENT, source.isEmpty() ? Values.NONE : Values.of(Mbs.SERVER_NAME, source));
            }
        }
        assembly.addModule(new Packer(eventsPerPacket()), "Packer", arguments);
        assembly.connect("Combiner/Output", "Packer/Input");
        return "Packer/Output";
    }

    @Override
    protected String describePackets(long firstId, long lastId) {
        return "the events " + Packer.firstEvent(firstId, eventsPerPacket()) + " to "
                + Packer.lastEvent(lastId, eventsPerPacket());
    }

    @Override
    protected int eventBufferSize(int transportBufferSize) {
        eventBufferSize = super.eventBufferSize(transportBufferSize);
        return eventBufferSize;
    }

    @Override
    protected BuilderModule createBuilder() {
        return new MbsBuilder();
    }

    @Override
    protected ProcessingModule createFilter() {
        AtomicLong seen = new AtomicLong();
        return new Filter(buffer -> seen.getAndIncrement() % 2 == 0);
    }

    @Override
    protected void createStorage(Assembly assembly, String port) {
        splitter = new Splitter();
        assembly.addModule(
                splitter,
                "Splitter",
                Values.of(Mbs.BUFFER_SIZE, eventBufferSize).with(Processor.THREAD, Network.RECEIVER_THREAD));
        assembly.connect(port, "Splitter/Input");
        String kind = server.get();
        if (!kind.isEmpty() && !kind.equalsIgnoreCase("false")) {
            startServer(
                    assembly,
                    KIND.choices().stream()
                            .filter(kind::equalsIgnoreCase)
                            .findFirst()
                            .orElse("Stream"));
        }
    }

    private void startServer(Assembly assembly, String kind) {
        assembly.attach(SERVER_PORT, Mbs.SERVER, Values.of(Mbs.SERVER_KIND, kind));
        noteServer(assembly);
    }

    private boolean stopServer(Assembly assembly) {
        if (splitter == null) {
            throw new DabcException(node().name() + " builds no events; only a configured builder has a server");
        }
        return assembly.detach(SERVER_PORT);
    }

    private void noteServer(Assembly assembly) {
        if (splitter != null) {
            Item port = assembly.item(SERVER_PORT);
            boolean samples = Connections.read(port, Mbs.SERVER_KIND.name()).endsWith("Stream")
                    && !Connections.read(port, "MbsDeliverAll").equals("true");
            splitter.setServerConfirms(!samples);
        }
    }

    @Override
    public void enable(Assembly assembly) throws Exception {
        super.enable(assembly);
        // The port may have been given a url.
        noteServer(assembly);
    }

    @Override
    public void halt() throws Exception {
        splitter = null;
        super.halt();
    }

    @Override
    protected void startFile(Assembly assembly, String name) throws Exception {
        FILES.open(assembly, name);
    }

    @Override
    protected void stopFile(Assembly assembly) {
        FILES.close(assembly);
    }
}
