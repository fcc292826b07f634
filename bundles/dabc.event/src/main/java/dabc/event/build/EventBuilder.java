package dabc.event.build;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.core.ProcessingModule;
import dabc.event.BatchComposer;
import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.event.EventFormat;
import dabc.event.EventInput;
import dabc.event.EventOutput;
import dabc.event.build.BuildOptions.Absence;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one event builder. A rule says which fragments belong together, and a composer writes them; this class waits,
 * goes on without silent inputs, counts, and raises the alarms. Its module's thread only.
 */
public final class EventBuilder {
    /** How often the module must call {@link #tick()}. */
    public static final Duration TICK = Duration.ofMillis(250);

    private final BuilderInput[] inputs;
    private final MatchingRule rule;
    private final EventComposer composer;
    private final EventOutput output;
    private final BuildFigures figures;
    private final BuildOptions options;
    private final NumberRange range;
    private final int maxEventBytes;
    private final InputWatch watch;
    private final Match match;
    private @Nullable BatchComposer batches;
    private boolean hasPrevious;
    private long previous;
    private long bytesBuilt;

    // The first mismatch of the last tick that had one.
    private final int[] mismatchInputs = new int[2];
    private final int[] mismatchTriggers = new int[2];
    private long mismatchNumber;
    private int mismatchTicksLeft;

    /** What is known of the events. A module that cuts its own fragments has no {@link EventFormat} for them. */
    public record Composition(EventComposer composer, int numberBits, int maxEventBytes) {
        public static Composition of(EventFormat format, int numberBits) {
            return new Composition(format.newComposer(), numberBits, format.maxEventBytes());
        }
    }

    public EventBuilder(
            List<BuilderInput> inputs,
            MatchingRule rule,
            Composition composition,
            EventOutput output,
            BuildFigures figures,
            BuildOptions options) {
        this.inputs = inputs.toArray(BuilderInput[]::new);
        this.rule = rule;
        this.composer = composition.composer();
        this.output = output;
        this.figures = figures;
        this.options = options;
        range = new NumberRange(composition.numberBits());
        maxEventBytes = composition.maxEventBytes();
        watch = new InputWatch(inputs, figures);
        match = new Match(inputs.size());
    }

    /** Takes the format's fast path while the inputs are in step, if it has one. These are the inputs' sources. */
    public void useBatches(EventFormat format, List<EventInput> sources, int numberBits) {
        batches = format.newBatchComposer(sources, output, numberBits, this::countBatch)
                .orElse(null);
    }

    /** At DoStart. */
    public void start() {
        watch.restart();
    }

    /** Builds events until an input or the output has to be waited for. Says whether it is not the output. */
    public boolean run() {
        while (rule.match(match)) {
            if (!build()) {
                return false;
            }
            BatchComposer fast = batches;
            boolean more = fast != null && rule.isInStep();
            while (more) {
                output.setStrays(false);
                more = requireNonNull(fast).composeBatch(previous);
            }
        }
        return true;
    }

    /** The size of all events so far. */
    public long bytesBuilt() {
        return bytesBuilt;
    }

    /** Whether all inputs have ended, and their fragments have been built. */
    public boolean hasEnded() {
        for (BuilderInput input : inputs) {
            if (!input.source.hasEnded()) {
                return false;
            }
        }
        return true;
    }

    private Event fragment(int place) {
        return inputs[match.members[place]].source.fragment();
    }

    private boolean build() {
        boolean complete = match.count == inputs.length;
        boolean kept = complete || !options.dropsIncomplete();
        if (kept && !compose()) {
            return false;
        }
        long number = fragment(0).number();
        compareTriggers();
        if (!complete) {
            countMissing();
        }
        (kept ? figures.built : figures.dropped).increment();
        (kept ? figures.used : figures.unused).add(match.count);
        figures.outOfOrder.add(hasPrevious && range.ahead(number, previous) <= 0 ? 1 : 0);
        hasPrevious = true;
        previous = number;
        for (int place = 0; place < match.count; place++) {
            BuilderInput input = inputs[match.members[place]];
            input.heard = true;
            input.begun = true;
            input.stopped = input.source.fragment().role() == Event.Role.STOP;
            input.source.consume();
        }
        rule.consumed(match);
        return true;
    }

    private boolean compose() {
        long bytes = composer.emptyBytes();
        for (int place = 0; place < match.count; place++) {
            bytes += composer.bytesOf(fragment(place));
        }
        if (bytes > maxEventBytes) {
            throw new DabcException("event " + fragment(0).number() + " would have " + bytes
                    + " bytes, which is over the limit of " + maxEventBytes);
        }
        output.setStrays(match.stray && options.marksStrays());
        if (!output.reserve((int) bytes)) {
            return false;
        }
        ByteBuffer out = output.data();
        int start = output.freeOffset();
        int at = composer.begin(out, start, fragment(0));
        for (int place = 0; place < match.count; place++) {
            at = composer.add(out, at, fragment(place));
        }
        composer.end(out, start, at);
        output.addEvents(1, (int) bytes);
        bytesBuilt += bytes;
        return true;
    }

    private void compareTriggers() {
        int trigger = fragment(0).trigger();
        int differing = 0;
        int other = 0;
        for (int place = match.count - 1; place > 0; place--) {
            if (fragment(place).trigger() != trigger) {
                differing++;
                other = place;
            }
        }
        if (differing == 0) {
            return;
        }
        figures.mismatches.increment();
        if (options.checksTriggers()) {
            figures.mixed.increment();
            // The minority is named first.
            boolean firstIsOdd = 2 * differing > match.count;
            noteMismatch(firstIsOdd ? 0 : other, firstIsOdd ? other : 0);
        }
    }

    private void noteMismatch(int odd, int usual) {
        if (mismatchTicksLeft == 0) {
            mismatchNumber = fragment(odd).number();
            mismatchInputs[0] = match.members[odd];
            mismatchInputs[1] = match.members[usual];
            mismatchTriggers[0] = fragment(odd).trigger();
            mismatchTriggers[1] = fragment(usual).trigger();
        }
        mismatchTicksLeft = InputWatch.ALARM_TICKS;
    }

    private void countMissing() {
        figures.incomplete.increment();
        if (match.stray) {
            figures.strays.increment();
            figures.lost.add(inputs.length - match.count);
            return;
        }
        int lost = 0;
        boolean atStart = false;
        for (int i = 0, place = 0; i < inputs.length; i++) {
            if (place < match.count && match.members[place] == i) {
                place++;
            } else {
                inputs[i].missing.increment();
                Absence absence = options.absence(i, absenceOf(inputs[i]));
                lost += absence == Absence.LOST ? 1 : 0;
                atStart |= absence == Absence.NOT_BEGUN;
            }
        }
        figures.lost.add(lost);
        if (lost == 0) {
            (atStart ? figures.raggedStart : figures.raggedEnd).increment();
        }
    }

    private Absence absenceOf(BuilderInput input) {
        if (!input.begun
                && input.source.hasFragment()
                && Math.max(0, watch.runningMs) < options.raggedStartS() * 1000) {
            return Absence.NOT_BEGUN;
        }
        // Sources are not halted at the same event, and what only some had sent by then is no loss.
        return input.source.hasEnded() && !input.silent && options.isHalting() ? Absence.HALTED : Absence.LOST;
    }

    private void countBatch(int events, int bytes, long lastNumber) {
        bytesBuilt += bytes;
        figures.built.add(events);
        figures.used.add((long) events * inputs.length);
        previous = lastNumber;
        for (BuilderInput input : inputs) {
            input.stopped = false;
        }
        rule.builtInStep(events, lastNumber);
    }

    /** Lets time pass, and brings the alarms up to date. Call it once more at the end, for the last faults. */
    public void tick() {
        watch.tick(options);
        InputWatch.show(figures.badNumbers, rule.tick());
        InputWatch.show(
                figures.badTriggers,
                mismatchTicksLeft == 0
                        ? ""
                        : inputs[mismatchInputs[0]].name + " has trigger " + mismatchTriggers[0] + " where "
                                + inputs[mismatchInputs[1]].name + " has " + mismatchTriggers[1] + ", first at event "
                                + mismatchNumber + "; one of them may have missed a trigger");
        mismatchTicksLeft = Math.max(0, mismatchTicksLeft - 1);
    }

    /** For {@link ProcessingModule#saveState()}, without the fragments in hand. */
    public Object saveState() {
        boolean[] begun = new boolean[inputs.length];
        for (int i = 0; i < inputs.length; i++) {
            begun[i] = inputs[i].begun;
        }
        return List.of(watch.runningMs, begun, rule.saveState());
    }

    public void restoreState(@Nullable Object state) {
        if (state instanceof List<?> parts) {
            watch.runningMs = (Long) parts.get(0);
            for (int i = 0; i < inputs.length; i++) {
                inputs[i].begun = ((boolean[]) parts.get(1))[i];
            }
            rule.restoreState(parts.get(2));
        }
    }
}
