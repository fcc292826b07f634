package dabc.mbs.internal.module;

import static dabc.mbs.Mbs.EVENT_HEADER_BYTES;

import dabc.mbs.EventReader;
import dabc.mbs.EventView;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;

/**
 * The combiner's usual case: all inputs have the same rising numbers and triggers. It takes a batch of events from one
 * input after the other, so that each loop is tight and reads memory in order. It stops at anything else, and at the
 * end of any input's buffer, and leaves that to the {@link Merger}. The combiner's thread only.
 */
final class Lockstep {
    /** Told of the events as they are put into the writer. */
    interface Tally {
        void built(int events, int bytes, int lastNumber);
    }

    private static final int TRIGGER_AND_NUMBER = 8;
    private static final int LEAST_REACH = 4;

    /** A batch should stay in the cache between being checked and being copied. */
    private static final int MOST_FRAGMENTS = 4096;

    private static final int MOST_EVENTS = 128;

    private final EventReader[] readers;
    private final EventWriter writer;
    private final Tally tally;
    private final int shift;

    /** For each input, where its first event lies that is yet to be copied. */
    private final int[] offsets;

    // For each event of the batch.
    private final long[] triggersAndNumbers;
    private final long[] sizes;
    private final int[] writeOffsets;

    /** How far to look ahead. It shrinks while batches end early, since what lies beyond was read in vain. */
    private int reach = LEAST_REACH;

    /** @param shift moves the compared bits of a number to the top */
    Lockstep(EventReader[] readers, EventWriter writer, int shift, Tally tally) {
        this.readers = readers;
        this.writer = writer;
        this.shift = shift;
        this.tally = tally;
        offsets = new int[readers.length];
        int most = Math.max(LEAST_REACH, Math.min(MOST_EVENTS, MOST_FRAGMENTS / readers.length));
        triggersAndNumbers = new long[most];
        sizes = new long[most];
        writeOffsets = new int[most];
    }

    /**
     * Builds one batch, and says whether it is worth trying another.
     *
     * @param previous the shifted number of the event that was built last
     */
    boolean buildBatch(int previous) {
        for (int i = 0; i < readers.length; i++) {
            if (!readers[i].hasEvent()) {
                return false;
            }
            offsets[i] = readers[i].event().offset();
        }
        int events = lead(readers[0].event(), previous);
        for (int i = 1; i < readers.length; i++) {
            events = follow(readers[i].event(), events);
        }
        boolean isFull = events == reach;
        reach = isFull ? Math.min(2 * reach, sizes.length) : Math.max(LEAST_REACH, reach / 2);
        int done = 0;
        try {
            while (done < events && makeRoom(sizes[done])) {
                done = fillBuffer(done, events);
            }
        } finally {
            // Also if the pool has refused: what was written must not be built again.
            for (int i = 0; i < readers.length; i++) {
                readers[i].consumeUpTo(offsets[i]);
            }
        }
        return isFull && done == events;
    }

    /** Notes the first input's events for as long as their numbers rise, and counts them. */
    private int lead(EventView first, int previous) {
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
            if (number - last <= 0) {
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
    private int follow(EventView first, int events) {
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
        return eventBytes <= Mbs.LARGEST_EVENT_BYTES && writer.reserve((int) eventBytes);
    }

    /** Builds those of the noted events that fit into the writer's buffer, and gives the first that does not. */
    private int fillBuffer(int from, int events) {
        ByteBuffer out = writer.data();
        int start = writer.freeOffset();
        int at = start;
        int to = from;
        for (; to < events && sizes[to] <= out.limit() - at; to++) {
            out.putLong(at, (long) Mbs.TYPE_10_1 << Integer.SIZE | (sizes[to] - 8) >> 1)
                    .putLong(at + TRIGGER_AND_NUMBER, triggersAndNumbers[to] & ~0xFFFFL);
            writeOffsets[to] = at + EVENT_HEADER_BYTES;
            at += (int) sizes[to];
        }
        for (int i = 0; i < readers.length; i++) {
            offsets[i] = copy(readers[i].event().data(), offsets[i], out, from, to);
        }
        writer.addEvents(to - from, at - start);
        tally.built(to - from, at - start, shifted(triggersAndNumbers[to - 1]));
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
