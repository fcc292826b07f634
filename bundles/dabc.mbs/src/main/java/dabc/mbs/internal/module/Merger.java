package dabc.mbs.internal.module;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.mbs.EventReader;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds one event from the inputs' events that have the lowest number. The combiner's thread only. */
public final class Merger {
    /** One source, and what the combiner knows of it. */
    public static final class Input {
        final String name;
        final EventReader reader;
        final Counter missing;

        /** Whether events are built without waiting for it. */
        boolean excluded;

        /** Whether it has given an event since this was last reset. */
        boolean heard;

        /** Whether the alarm names it for holding the others up. */
        boolean silent;

        private boolean present;
        private int number;

        public Input(String name, EventReader reader, Counter missing) {
            this.name = name;
            this.reader = reader;
            this.missing = missing;
        }
    }

    /**
     * @param numberBits how many of an event number's bits are compared
     * @param largestDistance how far the inputs' numbers may be apart; 0 for any distance
     */
    public record Rules(int numberBits, boolean dropIncomplete, long largestDistance) {}

    /** Every event that is taken from an input is either used or dropped. */
    public static final class Account {
        public final Counter built = new Counter("EventsBuilt", "events", "Events sent to the outputs");
        public final Counter incomplete =
                new Counter("EventsIncomplete", "events", "Events that lacked an input, whether kept or dropped");
        public final Counter dropped =
                new Counter("EventsDropped", "events", "Incomplete events that BuildCompleteEvents dropped");
        public final Counter outOfOrder =
                new Counter("EventsOutOfOrder", "events", "Events whose number was not above that of the one before");
        public final Counter mismatches =
                new Counter("TriggerMismatches", "events", "Events whose inputs named different triggers");
        public final Counter used = new Counter("FragmentsUsed", "events", "Input events that went into built events");
        public final Counter unused =
                new Counter("FragmentsDropped", "events", "Input events that went into dropped events");
        public final Counter lost = new Counter(
                "FragmentsLost", "events", "Input events that were missing, unless DoHalt had ended their input");

        List<Counter> all() {
            return List.of(built, incomplete, dropped, outOfOrder, mismatches, used, unused, lost);
        }
    }

    private final Input[] inputs;
    private final EventWriter writer;
    private final Account account;
    private final Rules rules;
    private final Lockstep lockstep;

    /** Shifting the compared bits to the top makes a plain subtraction right across their wrap. */
    private final int shift;

    private boolean halting;
    private boolean inStep;
    private boolean hasPrevious;
    private int previous;
    private long bytesBuilt;

    public Merger(List<Input> inputs, EventWriter writer, Account account, Rules rules) {
        this.inputs = inputs.toArray(Input[]::new);
        this.writer = writer;
        this.account = account;
        this.rules = rules;
        this.shift = Integer.SIZE - rules.numberBits();
        EventReader[] readers = inputs.stream().map(input -> input.reader).toArray(EventReader[]::new);
        this.lockstep = new Lockstep(readers, writer, shift, this::countInStep);
    }

    /** Builds events until an input or the output has to be waited for. */
    public void run() {
        Input lowest = findLowest();
        while (lowest != null && build(lowest)) {
            while (inStep) {
                inStep = lockstep.buildBatch(previous);
            }
            lowest = findLowest();
        }
    }

    void setHalting(boolean value) {
        halting = value;
    }

    long bytesBuilt() {
        return bytesBuilt;
    }

    /** The first of the inputs that have the lowest number, or null if one must be waited for. */
    private @Nullable Input findLowest() {
        Input lowest = null;
        for (Input input : inputs) {
            input.present = input.reader.hasEvent();
            if (input.present) {
                input.excluded = false;
                input.number = (int) input.reader.event().number() << shift;
                if (lowest == null || input.number - lowest.number < 0) {
                    lowest = input;
                }
            } else if (!input.excluded && !input.reader.hasEnded()) {
                return null;
            }
        }
        return lowest;
    }

    private boolean build(Input first) {
        int number = first.number;
        int subeventBytes = 0;
        int fragments = 0;
        for (Input input : inputs) {
            if (input.present && input.number == number) {
                subeventBytes =
                        Math.addExact(subeventBytes, input.reader.event().size() - Mbs.EVENT_HEADER_BYTES);
                fragments++;
            }
        }
        boolean complete = fragments == inputs.length;
        if (!complete && rules.largestDistance() > 0) {
            checkDistance(first);
        }
        boolean kept = complete || !rules.dropIncomplete();
        int trigger = first.reader.event().trigger();
        if (kept && !writer.beginEvent(first.reader.event().number(), trigger, subeventBytes)) {
            return false;
        }
        boolean mismatch = false;
        for (Input input : inputs) {
            if (input.present && input.number == number) {
                mismatch |= input.reader.event().trigger() != trigger;
                if (kept) {
                    writer.addSubevents(input.reader.event());
                }
                input.heard = true;
                input.reader.consume();
            } else {
                input.missing.increment();
                // Sources are not halted at the same event, and what only some had sent by then is no loss.
                account.lost.add(halting && !input.silent && input.reader.hasEnded() ? 0 : 1);
            }
        }
        if (kept) {
            writer.endEvent();
            bytesBuilt += Mbs.EVENT_HEADER_BYTES + subeventBytes;
        }
        count(number, fragments, kept, mismatch);
        inStep = complete;
        return true;
    }

    private void countInStep(int events, int bytes, int lastNumber) {
        bytesBuilt += bytes;
        account.built.add(events);
        account.used.add((long) events * inputs.length);
        previous = lastNumber;
    }

    private void count(int number, int fragments, boolean kept, boolean mismatch) {
        (kept ? account.built : account.dropped).increment();
        (kept ? account.used : account.unused).add(fragments);
        if (fragments < inputs.length) {
            account.incomplete.increment();
        }
        if (mismatch) {
            account.mismatches.increment();
        }
        if (hasPrevious && number - previous <= 0) {
            account.outOfOrder.increment();
        }
        hasPrevious = true;
        previous = number;
    }

    private void checkDistance(Input lowest) {
        for (Input input : inputs) {
            if (input.present
                    && Integer.toUnsignedLong(input.number - lowest.number) >>> shift > rules.largestDistance()) {
                throw new DabcException(
                        lowest.name + " is at event " + lowest.reader.event().number() + " and " + input.name + " at "
                                + input.reader.event().number() + ", further apart than the MaxDeltaEventId of "
                                + rules.largestDistance());
            }
        }
    }
}
