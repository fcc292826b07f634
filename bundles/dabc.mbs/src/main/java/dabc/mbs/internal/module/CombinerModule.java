package dabc.mbs.internal.module;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Assembly;
import dabc.core.AsyncModule;
import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Reading;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Values;
import dabc.event.file.FileCommands;
import dabc.mbs.EventReader;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import dabc.mbs.internal.net.Sockets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Merges the events of several sources by their numbers, and sends them to a file, a server and a further module. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(CombinerModule.NAME)
public final class CombinerModule extends AsyncModule {
    public static final String NAME = "mbs::CombinerModule";

    static final Key<Integer> NUM_INPUTS =
            Key.ofInt("NumInputs", 2, "How many sources there are").range(1, 4096);
    static final Key<Boolean> DO_FILE =
            Key.ofBoolean("DoFile", false, "StartMbsCombiner puts an LMD file on FileOutput");
    static final Key<Boolean> DO_SERVER =
            Key.ofBoolean("DoServer", false, "StartMbsCombiner puts an MBS server on ServerOutput");

    private static final Key<Double> FLUSH_TIMEOUT = Key.ofDouble(
                    "FlashTimeout", 1, "The longest that an event waits for its buffer to fill; 0 for no limit")
            .alias("FlushTimeout")
            .unit("s")
            .range(0, 86_400);
    private static final Key<Boolean> COMPLETE_ONLY =
            Key.ofBoolean("BuildCompleteEvents", false, "Drop the events that lack an input, and count them");
    private static final Key<Double> INPUT_TIMEOUT = Key.ofDouble(
                    "InputTimeout", 0, "Go on without a silent input after this time; 0 waits for ever")
            .alias("ExcludeTime")
            .unit("s")
            .atLeast(0)
            .live();
    private static final Key<Long> ID_MASK = Key.ofLong(
                    "EventIdMask", 0, "The low bits of the event number that are compared; 0 for all")
            .range(0, 0xFFFF_FFFFL);
    private static final Key<Long> MAX_DELTA = Key.ofLong(
                    "MaxDeltaEventId", 0, "Numbers further apart than this stop the run; 0 for no limit")
            .atLeast(0);

    private final Setting<Integer> numInputs = setting(NUM_INPUTS);
    private final Setting<Double> flushTimeout = setting(FLUSH_TIMEOUT);
    private final Setting<Boolean> completeOnly = setting(COMPLETE_ONLY);
    private final Setting<Double> inputTimeout = setting(INPUT_TIMEOUT);
    private final Setting<Long> idMask = setting(ID_MASK);
    private final Setting<Long> maxDelta = setting(MAX_DELTA);
    private final Rates rates = new Rates(this::publish);
    private final Alarm silence = alarm("SilentInput", "An input has no data while others have");
    private final Alarm gaps = alarm("IncompleteEvents", "Events are being built without all inputs");
    private final EventWriter writer = new EventWriter(
            pool("WorkPool", Mbs.BUFFER_SIZE),
            output("Output", Functions.QUEUE_SIZE),
            output("FileOutput", Functions.QUEUE_SIZE),
            output("ServerOutput", Functions.QUEUE_SIZE));
    private final Timer flush = timer(writer::flush);
    private final Timer watchTick = timer(this::watchInputs);
    private final Merger.Account account = new Merger.Account();
    private final List<Merger.Input> inputs = new ArrayList<>();
    private @Nullable Merger merger;
    private @Nullable InputWatch watch;

    @Override
    public void configure() {
        setting(DO_FILE);
        setting(DO_SERVER);
        account.all().forEach(this::publish);
        for (int i = 0; i < numInputs.get(); i++) {
            String name = "Input" + i;
            Counter missing = new Counter(name + "Missing", "events", "Events that lacked this input");
            missing.setLevel(3);
            inputs.add(new Merger.Input(name, new EventReader(input(name, Functions.QUEUE_SIZE)), publish(missing)));
        }
        long mask = idMask.get();
        if ((mask & (mask + 1)) != 0 || mask == 1) {
            throw idMask.problem("EventIdMask must have two or more low bits set and no others, as 0xFFFFFF has");
        }
        merger = new Merger(
                inputs,
                writer,
                account,
                new Merger.Rules(mask == 0 ? Integer.SIZE : Long.bitCount(mask), completeOnly.get(), maxDelta.get()));
        offerCommands();
    }

    private void offerCommands() {
        FileCommands files = FileCommands.forWriter(Mbs.LMD_OUTPUT, Mbs.FILE_KEYS, path() + "/FileOutput");
        assemblyCommand(files.startCommand(), files::start);
        assemblyCommand(files.stopCommand(), files::stop);
        assemblyCommand(
                Command.of("StartServer", "Starts the MBS server anew", Mbs.SERVER_KIND.alias("Kind"), Mbs.SERVER_PORT),
                this::startServer);
        assemblyCommand(
                Command.of("StopServer", "Ends the MBS server"),
                (assembly, arguments) -> detach(assembly, "ServerOutput"));
    }

    private Values startServer(Assembly assembly, Values arguments) {
        Key<String> kind = Mbs.SERVER_KIND.alias("Kind");
        Values settings = arguments.has(kind) ? Values.of(Mbs.SERVER_KIND, arguments.get(kind)) : Values.NONE;
        if (arguments.has(Mbs.SERVER_PORT)) {
            settings = settings.with(Mbs.SERVER_PORT, arguments.get(Mbs.SERVER_PORT));
        }
        String port = path() + "/ServerOutput";
        Item output = assembly.item(port);
        String newKind = settings.has(Mbs.SERVER_KIND) ? settings.get(Mbs.SERVER_KIND) : output.get(Mbs.SERVER_KIND);
        int wanted =
                settings.has(Mbs.SERVER_PORT) ? settings.get(Mbs.SERVER_PORT) : output.get(Sockets.portKey(newKind));
        // Otherwise the old server stays until the new one listens, and for good if that fails.
        if (output.parameter("ListeningPort")
                .filter(held -> held.read().text().equals(Integer.toString(wanted)))
                .isPresent()) {
            assembly.detach(port);
        }
        assembly.attach(port, Mbs.SERVER, settings);
        return result(assembly, port, "ListeningPort");
    }

    private static Values result(Assembly assembly, String port, String parameter) {
        Reading reading = assembly.item(port).parameter(parameter).orElseThrow().read();
        return Values.from(Map.of(parameter, ((Reading.OfValue) reading).value()));
    }

    private Values detach(Assembly assembly, String port) {
        return Values.from(Map.of("WasOpen", assembly.detach(path() + "/" + port)));
    }

    @Override
    public void start() {
        watch = new InputWatch(inputs, silence, gaps);
        watchTick.every(InputWatch.TICK);
        if (flushTimeout.get() > 0) {
            flush.every(Duration.ofNanos(Math.max(1, (long) (flushTimeout.get() * 1e9))));
        }
    }

    private void watchInputs() {
        requireNonNull(watch).tick(inputTimeout.get());
    }

    @Override
    public void process() {
        Merger building = requireNonNull(merger);
        long events = account.built.get();
        long bytes = building.bytesBuilt();
        building.setHalting(isHalting());
        building.run();
        rates.add(account.built.get() - events, building.bytesBuilt() - bytes);
    }

    @Override
    public void stop() {
        writer.flush();
    }

    @Override
    public boolean finish() {
        writer.flush();
        String summary = account.built.get() + " events built";
        if (account.incomplete.get() == 0) {
            log().info(summary + ", all complete");
        } else {
            log().warn(summary + "; " + account.incomplete.get() + " lacked an input and were "
                    + (completeOnly.get() ? "dropped" : "kept"));
        }
        return true;
    }

    @Override
    public Map<String, Object> saveState() {
        return inputs.stream().collect(Collectors.toMap(input -> input.name, input -> input.reader.suspend()));
    }

    @Override
    public void restoreState(Map<String, Object> state) {
        inputs.forEach(input -> input.reader.resume(state.get(input.name)));
    }
}
