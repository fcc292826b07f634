package dabc.event.build;

import static java.util.Objects.requireNonNull;

import dabc.core.Account;
import dabc.core.Assembly;
import dabc.core.AsyncModule;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Values;
import dabc.event.EventFormat;
import dabc.event.EventInput;
import dabc.event.EventOutput;
import dabc.event.EventRates;
import dabc.event.file.FileCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A module that builds events from its inputs, and sends them to a further module, a file and a server. A subclass
 * names the format, and may choose another matching rule.
 */
public abstract class EventCombiner extends AsyncModule {
    public static final Key<Integer> NUM_INPUTS =
            Key.ofInt("NumInputs", 2, "How many sources there are").range(1, 4096);

    private static final int QUEUE_SIZE = 5;
    private static final String BUILDER_STATE = "Builder";

    private static final Key<Double> FLUSH_TIMEOUT = Key.ofDouble(
                    "FlashTimeout", 1, "The longest that an event waits for its buffer to fill; 0 for no limit")
            .alias("FlushTimeout")
            .unit("s")
            .range(0, 86_400);
    private static final Key<Double> INPUT_TIMEOUT = Key.ofDouble(
                    "InputTimeout", 0, "Go on without a silent input after this time; 0 waits for ever")
            .alias("ExcludeTime")
            .unit("s")
            .atLeast(0)
            .live();
    private static final Key<Long> ID_MASK = Key.ofLong(
                    "EventIdMask", 0, "The low bits of the event number that are compared; 0 for all")
            .atLeast(0);
    private static final Key<Long> MAX_DELTA = Key.ofLong(
                    "MaxDeltaEventId", 0, "Numbers further apart than this stop the run; 0 for no limit")
            .atLeast(0);
    public static final Key<Boolean> MARK_STRAYS = Key.ofBoolean(
            "MarkStrays", false, "Tell a further builder which events it must not join; a BNET's readers set it");

    private final Setting<Integer> numInputs = setting(NUM_INPUTS);
    private final Setting<Double> flushTimeout = setting(FLUSH_TIMEOUT);
    private final Setting<Boolean> completeOnly = setting(BuildOptions.COMPLETE_ONLY);
    private final Setting<Double> inputTimeout = setting(INPUT_TIMEOUT);
    private final Setting<Long> idMask = setting(ID_MASK);
    private final Setting<Long> maxDelta = setting(MAX_DELTA);
    private final Setting<Boolean> checkTriggers = setting(BuildOptions.CHECK_TRIGGERS);
    private final Setting<Double> raggedStart = setting(BuildOptions.RAGGED_START);
    private final Setting<Double> noDataWarning = setting(BuildOptions.NO_DATA_WARNING);
    private final Setting<Boolean> markStrays = setting(MARK_STRAYS);
    private final EventRates rates = new EventRates(this::publish);
    private final Pool pool = pool("WorkPool", EventOutput.BUFFER_SIZE);
    private final OutputPort[] outputs = {
        output("Output", QUEUE_SIZE), output("FileOutput", QUEUE_SIZE), output("ServerOutput", QUEUE_SIZE)
    };
    private final Timer flush = timer(this::stop);
    private final Timer tick = timer(() -> builder().tick());
    private final BuildFigures figures = new BuildFigures(log());
    private final Map<String, EventInput> sources = new LinkedHashMap<>();
    private final List<Counter> lostByInput = new ArrayList<>();
    private @Nullable Account account;
    private @Nullable EventOutput events;
    private @Nullable EventBuilder builder;
    private boolean flushing;

    protected EventCombiner() {}

    /** Called once, from configure(). */
    protected abstract EventFormat format();

    /** Called once, from configure(). By default fragments are joined by their numbers. */
    protected MatchingRule newRule(List<BuilderInput> inputs, int numberBits) {
        return new NumberRule(inputs, numberBits, maxDelta.get(), checkTriggers.get());
    }

    /** StartFile and StopFile for this port. By default they use {@code event::FileOutput}. */
    protected FileCommands fileCommands(EventFormat format, String port) {
        return FileCommands.forFormat(format.name(), port);
    }

    /** An override must call this. */
    @Override
    public void configure() throws Exception {
        EventFormat format = format();
        declareFormat(format.name());
        account = declareAccount();
        Stream.of(figures.common(), figures.ofSilence(), figures.ofFragments())
                .flatMap(List::stream)
                .forEach(this::publish);
        List<BuilderInput> inputs = new ArrayList<>();
        for (int i = 0; i < numInputs.get(); i++) {
            String name = "Input" + i;
            Counter missing = new Counter(name + "Missing", "events", "Events that lacked this input");
            missing.setLevel(3);
            Counter lost = new Counter(
                    name + "Lost", Counter.Kind.FAULT, "events", "Events that should have had this input, and lack it");
            lost.setLevel(3);
            lostByInput.add(publish(lost));
            EventInput source = new EventInput(input(name, QUEUE_SIZE), format::newCursor);
            sources.put(name, source);
            inputs.add(new BuilderInput(name, source, publish(missing)));
        }
        int bits = comparedBits(format);
        EventOutput output = new EventOutput(
                format.bufferType(),
                pool,
                Stream.of(outputs)
                        .map(port -> new OverfillablePort(port, () -> flushing))
                        .toArray(OutputPort[]::new));
        events = output;
        builder = new EventBuilder(
                inputs,
                newRule(inputs, bits),
                EventBuilder.Composition.of(format, bits),
                output,
                figures,
                new Options());
        builder.useBatches(format, List.copyOf(sources.values()), bits);
        FileCommands files = fileCommands(format, path() + "/FileOutput");
        assemblyCommand(files.startCommand(), (assembly, arguments) -> startFile(files, assembly, arguments));
        assemblyCommand(files.stopCommand(), files::stop);
        command(FileCommands.FLUSH, arguments -> flushQueued());
    }

    private Values startFile(FileCommands files, Assembly assembly, Values arguments)
            throws ExecutionException, InterruptedException {
        try {
            return files.start(assembly, arguments);
        } catch (DabcException e) {
            log().warn("StartFile failed" + (files.currentFile(assembly).isEmpty() ? ", and no file is open: " : ": ")
                    + DabcException.describe(e));
            throw e;
        }
    }

    private Values flushQueued() {
        long before = figures.used.get() + figures.unused.get();
        flushing = true;
        try {
            process();
        } finally {
            flushing = false;
            requireNonNull(events).flush();
        }
        return Values.of(FileCommands.FLUSHED, figures.used.get() + figures.unused.get() > before);
    }

    private int comparedBits(EventFormat format) {
        long mask = idMask.get();
        if ((mask & (mask + 1)) != 0 || mask == 1) {
            throw idMask.problem("EventIdMask must have two or more low bits set and no others, as 0xFFFFFF has");
        }
        if (Long.bitCount(mask) > format.numberBits()) {
            throw idMask.problem("EventIdMask is wider than the " + format.numberBits() + " bits of an event number");
        }
        return mask == 0 ? format.numberBits() : Long.bitCount(mask);
    }

    private final class Options implements BuildOptions {
        @Override
        public boolean dropsIncomplete() {
            return completeOnly.get();
        }

        @Override
        public boolean checksTriggers() {
            return checkTriggers.get();
        }

        @Override
        public boolean marksStrays() {
            return markStrays.get();
        }

        @Override
        public double inputTimeoutS() {
            return inputTimeout.get();
        }

        @Override
        public double raggedStartS() {
            return raggedStart.get();
        }

        @Override
        public double noDataWarningS() {
            return noDataWarning.get();
        }

        @Override
        public Absence absence(int input, Absence judged) {
            lostByInput.get(input).add(judged == Absence.LOST ? 1 : 0);
            return judged;
        }

        @Override
        public boolean isHalting() {
            return EventCombiner.this.isHalting();
        }
    }

    private EventBuilder builder() {
        return requireNonNull(builder);
    }

    /** An override must call this. */
    @Override
    public void start() {
        // What takes the events from Output may record them, and then nothing is missing at FileOutput.
        if (!outputs[0].isConnected()) {
            requireNonNull(account).recordsThrough(outputs[1]);
        }
        builder().start();
        tick.every(EventBuilder.TICK);
        if (flushTimeout.get() > 0) {
            flush.every(Duration.ofNanos(Math.max(1, (long) (flushTimeout.get() * 1e9))));
        }
    }

    @Override
    public final void process() {
        EventBuilder building = builder();
        long before = figures.built.get();
        long bytes = building.bytesBuilt();
        building.run();
        rates.add(figures.built.get() - before, building.bytesBuilt() - bytes);
    }

    /** An override must call this. */
    @Override
    public void stop() {
        requireNonNull(events).flush();
    }

    @Override
    public final boolean finish() {
        process();
        if (!builder().hasEnded()) {
            return false;
        }
        requireNonNull(events).flush();
        builder().tick();
        figures.sumUp();
        return true;
    }

    /** An override must call this. */
    @Override
    public void close() {
        sources.values().forEach(source -> figures.unbuilt.add(source.discard()));
        if (figures.unbuilt.get() > 0) {
            throw new DabcException(figures.unbuilt.get() + " events were not sent");
        }
    }

    @Override
    public final Map<String, Object> saveState() {
        Map<String, Object> state = new HashMap<>();
        state.put(BUILDER_STATE, builder().saveState());
        sources.forEach((name, source) -> state.put(name, source.suspend()));
        return state;
    }

    @Override
    public final void restoreState(Map<String, Object> state) {
        sources.forEach((name, source) -> source.resume(state.get(name)));
        builder().restoreState(state.get(BUILDER_STATE));
    }
}
