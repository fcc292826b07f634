package dabc.bnet.internal.worker;

import static java.util.Objects.requireNonNull;

import dabc.bnet.BuilderModule;
import dabc.bnet.internal.control.Network;
import dabc.bnet.internal.control.Orders;
import dabc.core.Assembly;
import dabc.core.Key;
import dabc.core.ProcessingModule;
import dabc.core.Processor;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.event.EventFormat;
import dabc.event.EventOutput;
import dabc.event.build.EventCombiner;
import dabc.event.file.FileCommands;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A worker for events of one {@link EventFormat}. A subclass names the format, its sources and its file writer. */
public abstract class FormatWorker extends ReadoutWorker implements Network.User {
    private static final String FILE_PORT = "Splitter/Output0";

    private final Setting<String> replay = setting(Key.ofChoice(
            "SourcesReplay",
            List.of("auto", "true", "false"),
            "A restarted reader gets the same events again, and catches up; auto for files and generators"));
    private @Nullable Network network;
    private @Nullable NumberingLog numberings;
    private @Nullable Splitter splitter;
    private int eventBufferSize;

    FormatWorker() {}

    abstract String formatName();

    abstract String combinerClass();

    /** @param readout the arguments for a module that feeds {@code Combiner/Input<index>} */
    abstract void attachSource(Assembly assembly, int index, String source, Values readout);

    abstract FileCommands files(String port);

    /** Whether this {@code Input<n>Cfg} names files. */
    abstract boolean isFile(String source);

    /** Null unless this is a configured builder. */
    final @Nullable Splitter splitter() {
        return splitter;
    }

    @Override
    public void configure() throws Exception {
        super.configure();
        // The Combiner takes this default from here: an event that lingers holds up the other senders' events too.
        setting(Key.ofDouble("FlashTimeout", 0.1, "The longest that an event waits in the Combiner")
                .alias("FlushTimeout")
                .unit("s")
                .range(0, 86_400));
    }

    @Override
    public final void use(Network planned) {
        network = planned;
    }

    private EventFormat format() {
        return service(EventFormat.class, EventFormat.PREFIX + formatName());
    }

    @Override
    protected final String createCombiner(Assembly assembly, Values arguments) {
        List<String> sources = requiredSources();
        EventFormat format = format();
        Values readout = Orders.pool(
                        EventOutput.BUFFER_SIZE, readoutBuffer.get(), readoutPool.get() / (sources.size() + 1))
                .with(Processor.THREAD, arguments.get(Processor.THREAD));
        assembly.createModule(
                combinerClass(),
                "Combiner",
                readout.with(EventCombiner.NUM_INPUTS, sources.size()).with(EventCombiner.MARK_STRAYS, true));
        for (int n = 0; n < sources.size(); n++) {
            attachSource(assembly, n, sources.get(n), readout);
        }
        boolean replays = replay.get().equals("auto")
                ? isGenerator() || sources.stream().allMatch(this::isFile)
                : replay.get().equals("true");
        numberings = new NumberingLog(eventsPerPacket(), format.numberBits());
        assembly.addModule(
                new Packer(format, eventsPerPacket(), requireNonNull(network).sender(), numberings, replays),
                "Packer",
                arguments);
        assembly.connect("Combiner/Output", "Packer/Input");
        return "Packer/Output";
    }

    @Override
    protected final String describePackets(long firstId, long lastId) {
        return requireNonNull(numberings).describe(firstId, lastId);
    }

    @Override
    protected final int eventBufferSize(int transportBufferSize) {
        eventBufferSize = super.eventBufferSize(transportBufferSize);
        return eventBufferSize;
    }

    @Override
    protected final BuilderModule createBuilder() {
        return new PacketBuilder(format(), requireNonNull(network).receiver());
    }

    @Override
    protected final ProcessingModule createFilter() {
        AtomicLong seen = new AtomicLong();
        return new Filter(buffer -> seen.getAndIncrement() % 2 == 0);
    }

    @Override
    protected void createStorage(Assembly assembly, String port) {
        splitter = new Splitter();
        assembly.addModule(
                splitter,
                "Splitter",
                Values.of(EventOutput.BUFFER_SIZE, eventBufferSize).with(Processor.THREAD, Network.RECEIVER_THREAD));
        assembly.connect(port, "Splitter/Input");
    }

    @Override
    public void halt() throws Exception {
        splitter = null;
        network = null;
        super.halt();
    }

    @Override
    protected final void startFile(Assembly assembly, String name) throws Exception {
        files(FILE_PORT).open(assembly, name);
    }

    @Override
    protected final void stopFile(Assembly assembly) {
        files(FILE_PORT).close(assembly);
    }
}
