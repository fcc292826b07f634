package dabc.mbs.internal.format;

import static dabc.mbs.Mbs.EVENT_HEADER_BYTES;

import dabc.event.BatchComposer;
import dabc.event.EventCursor;
import dabc.event.EventInput;
import dabc.event.EventOutput;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The builder's usual case: all inputs have the same rising numbers and triggers. It takes a batch of events from one
 * input after the other, so that each loop is tight and reads memory in order. It stops at anything else, and at the
 * end of any input's buffer, and leaves that to the builder. The builder's thread only.
 */
final class MbsBatchComposer implements BatchComposer {

    private static final int TRIGGER_AND_NUMBER = 8;
    private static final int MIN_REACH = 4;

    /** A batch should stay in the cache between being checked and being copied. */
    private static final int MAX_FRAGMENTS = 4096;

    private static final int MAX_EVENTS = 128;

    private final EventInput[] inputs;
    private final EventOutput output;
    private final Listener listener;

    /** Moving the compared bits of a number to the top makes a plain subtraction right across their wrap. */
    private final int shift;

    /** For each input, where its first event lies that is yet to be copied. */
    private final int[] offsets;

    // For each event of the batch.
    private final long[] triggersAndNumbers;
    private final long[] sizes;
    private final int[] writeOffsets;

    /** How far to look ahead. It shrinks while batches end early, since what lies beyond was read in vain. */
    private int reach = MIN_REACH;

    MbsBatchComposer(List<EventInput> sources, EventOutput output, int numberBits, Listener listener) {
        this.inputs = sources.toArray(EventInput[]::new);
        this.output = output;
        this.shift = Integer.SIZE - numberBits;
        this.listener = listener;
        offsets = new int[inputs.length];
        int most = Math.max(MIN_REACH, Math.min(MAX_EVENTS, MAX_FRAGMENTS / inputs.length));
        triggersAndNumbers = new long[most];
        sizes = new long[most];
        writeOffsets = new int[most];
    }

    @Override
    public boolean composeBatch(long previous) {
        for (int i = 0; i < inputs.length; i++) {
            if (!inputs[i].hasFragment()) {
                return false;
            }
            offsets[i] = inputs[i].fragment().offset();
        }
        int events = lead(inputs[0].fragment(), (int) previous << shift);
        for (int i = 1; i < inputs.length; i++) {
            events = follow(inputs[i].fragment(), events);
        }
        boolean isFull = events == reach;
        reach = isFull ? Math.min(2 * reach, sizes.length) : Math.max(MIN_REACH, reach / 2);
        int done = 0;
        try {
            while (done < events && makeRoom(sizes[done])) {
                done = fillBuffer(done, events);
            }
        } finally {
            // Also if the pool has refused: what was written must not be built again.
            for (int i = 0; i < inputs.length; i++) {
                inputs[i].consumeUpTo(offsets[i]);
            }
        }
        return isFull && done == events;
    }

    /** Notes the first input's events for as long as they are data with rising numbers, and counts them. */
    private int lead(EventCursor first, int previous) {
        ByteBuffer data = first.data();
        int end = first.end();
        int at = first.offset();
        int last = previous;
        int count = 0;
        for (; count < reach; count++) {
            int size = sizeAt(data, at, end);
            if (size == 0) {
                break;
            }
            long triggerAndNumber = data.getLong(at + TRIGGER_AND_NUMBER);
            int number = shifted(triggerAndNumber);
            // Triggers 14 and 15 differ in their lowest bit only.
            if (number - last <= 0 || (int) triggerAndNumber >>> 17 == Mbs.TRIGGER_START >> 1) {
                break;
            }
            triggersAndNumbers[count] = triggerAndNumber;
            sizes[count] = size;
            last = number;
            at += size;
        }
        return count;
    }

    /** Counts how many of so many noted events this input has too, and adds their sizes. */
    private int follow(EventCursor first, int events) {
        ByteBuffer data = first.data();
        int end = first.end();
        int at = first.offset();
        for (int k = 0; k < events; k++) {
            int size = sizeAt(data, at, end);
            if (size == 0 || data.getLong(at + TRIGGER_AND_NUMBER) != triggersAndNumbers[k]) {
                return k;
            }
            sizes[k] += size - EVENT_HEADER_BYTES;
            at += size;
        }
        return events;
    }

    /** 0 if there is no whole event. */
    private static int sizeAt(ByteBuffer data, int at, int end) {
        long size = end - at < EVENT_HEADER_BYTES ? 0 : 8 + 2L * data.getInt(at);
        return size < EVENT_HEADER_BYTES || size > end - at ? 0 : (int) size;
    }

    private int shifted(long triggerAndNumber) {
        return (int) (triggerAndNumber >>> Integer.SIZE) << shift;
    }

    private boolean makeRoom(long eventBytes) {
        return eventBytes <= Mbs.LARGEST_EVENT_BYTES && output.reserve((int) eventBytes);
    }

    /** Builds those of the noted events that fit into the output's buffer, and gives the first that does not. */
    private int fillBuffer(int from, int events) {
        ByteBuffer out = output.data();
        int start = output.freeOffset();
        int at = start;
        int to = from;
        for (; to < events && sizes[to] <= out.limit() - at; to++) {
            out.putLong(at, (long) Mbs.TYPE_10_1 << Integer.SIZE | (sizes[to] - 8) >> 1)
                    .putLong(at + TRIGGER_AND_NUMBER, triggersAndNumbers[to] & ~0xFFFFL);
            writeOffsets[to] = at + EVENT_HEADER_BYTES;
            at += (int) sizes[to];
        }
        for (int i = 0; i < inputs.length; i++) {
            offsets[i] = copy(inputs[i].fragment().data(), offsets[i], out, from, to);
        }
        output.addEvents(to - from, at - start);
        listener.composed(to - from, at - start, triggersAndNumbers[to - 1] >>> Integer.SIZE);
        return to;
    }

    private int copy(ByteBuffer data, int offset, ByteBuffer out, int from, int to) {
        int at = offset;
        for (int k = from; k < to; k++) {
            int bytes = 8 + 2 * data.getInt(at) - EVENT_HEADER_BYTES;
            out.put(writeOffsets[k], data, at + EVENT_HEADER_BYTES, bytes);
            writeOffsets[k] += bytes;
            at += EVENT_HEADER_BYTES + bytes;
        }
        return at;
    }
}
