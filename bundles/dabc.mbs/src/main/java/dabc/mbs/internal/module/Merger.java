package dabc.mbs.internal.module;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.mbs.EventReader;
import dabc.mbs.EventView;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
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

        // Where buildWhileInStep stands in this input's buffer.
        private ByteBuffer data = ByteBuffer.allocate(0);
        private int at;
        private int size;
        private int end;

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

    private static final int TRIGGER_AND_NUMBER = 8;

    private final Input[] inputs;
    private final EventWriter writer;
    private final Account account;
    private final Rules rules;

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
    }

    /** Builds events until an input or the output has to be waited for. */
    public void run() {
        Input lowest = findLowest();
        while (lowest != null && build(lowest)) {
            if (inStep) {
                buildWhileInStep();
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

    /**
     * The usual case in a tight loop: all inputs have the same next number and trigger, and there is room. It stops at
     * anything else, and at the end of any buffer, and leaves that to {@link #build}.
     */
    private void buildWhileInStep() {
        for (Input input : inputs) {
            if (!input.reader.hasEvent()) {
                return;
            }
            EventView event = input.reader.event();
            input.data = event.data();
            input.at = event.offset();
            input.end = event.end();
        }
        int start = writer.freeOffset();
        int bytes = 0;
        int events = 0;
        ByteBuffer out = writer.data();
        for (int size = appendIfInStep(out, start); size > 0; size = appendIfInStep(out, start + bytes)) {
            bytes += size;
            events++;
        }
        for (Input input : inputs) {
            input.reader.consumeUpTo(input.at);
        }
        writer.addEvents(events, bytes);
        bytesBuilt += bytes;
        account.built.add(events);
        account.used.add((long) events * inputs.length);
    }

    /** Gives the size of the event that it built, or 0. */
    private int appendIfInStep(ByteBuffer out, int to) {
        Input first = inputs[0];
        if (first.end - first.at < Mbs.EVENT_HEADER_BYTES) {
            return 0;
        }
        long triggerAndNumber = first.data.getLong(first.at + TRIGGER_AND_NUMBER);
        int number = (int) (triggerAndNumber >>> Integer.SIZE) << shift;
        long total = Mbs.EVENT_HEADER_BYTES;
        for (Input input : inputs) {
            int left = input.end - input.at;
            if (left < Mbs.EVENT_HEADER_BYTES
                    || input.data.getLong(input.at + TRIGGER_AND_NUMBER) != triggerAndNumber) {
                return 0;
            }
            long size = 8 + 2L * input.data.getInt(input.at);
            if (size < Mbs.EVENT_HEADER_BYTES || size > left) {
                return 0;
            }
            input.size = (int) size;
            total += size - Mbs.EVENT_HEADER_BYTES;
        }
        if (total > out.limit() - to || number - previous <= 0) {
            return 0;
        }
        out.putLong(to, (long) Mbs.TYPE_10_1 << Integer.SIZE | (total - 8) >> 1)
                .putLong(to + TRIGGER_AND_NUMBER, triggerAndNumber & ~0xFFFFL);
        int at = to + Mbs.EVENT_HEADER_BYTES;
        for (Input input : inputs) {
            int bytes = input.size - Mbs.EVENT_HEADER_BYTES;
            out.put(at, input.data, input.at + Mbs.EVENT_HEADER_BYTES, bytes);
            at += bytes;
            input.at += input.size;
        }
        previous = number;
        return (int) total;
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
