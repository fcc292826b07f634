package dabc.mbs;

import dabc.core.DabcException;
import dabc.event.EventCursor;
import java.nio.ByteBuffer;

/**
 * A movable view on the events in a little-endian buffer. It leaves the buffer's position alone.
 *
 * <pre>
 *  0  length: the size is 8 + 2 x length bytes, so any even number
 *  4  type 10/1
 *  8  trigger, in the upper 16 bits
 * 12  event number
 * 16  subevents
 * </pre>
 *
 * <pre>{@code
 * for (event.reset(buffer.data()); event.next(); ) { ... }
 * }</pre>
 */
public final class EventView implements EventCursor {
    private static final ByteBuffer EMPTY = ByteBuffer.allocate(0);

    private ByteBuffer data = EMPTY;
    private int offset;
    private int size;
    private int end;

    /** Stands before the first of the events between position and limit. */
    @Override
    public EventView reset(ByteBuffer events) {
        return reset(events, events.position(), events.limit());
    }

    /** Stands before the first of the events between these two indexes. */
    @Override
    public EventView reset(ByteBuffer events, int from, int to) {
        data = events;
        offset = from;
        size = 0;
        end = to;
        return this;
    }

    /** Moves to the next event, if there is one. Throws {@link DabcException} if its length cannot be right. */
    @Override
    public boolean next() {
        int at = offset + size;
        if (at >= end) {
            return false;
        }
        size = elementSize(data, at, end, Mbs.EVENT_HEADER_BYTES, "an event");
        offset = at;
        return true;
    }

    static int elementSize(ByteBuffer data, int at, int end, int headerBytes, String what) {
        long size = end - at < headerBytes ? 0 : 8 + 2 * Integer.toUnsignedLong(data.getInt(at));
        if (size < headerBytes || size > end - at) {
            throw new DabcException(
                    "not MBS data: " + what + " claims " + size + " bytes where " + (end - at) + " are left");
        }
        return (int) size;
    }

    @Override
    public ByteBuffer data() {
        return data;
    }

    /** The index of the event's first byte in {@link #data()}. */
    @Override
    public int offset() {
        return offset;
    }

    /** The index in {@link #data()} after the last of the events that this view walks through. */
    @Override
    public int end() {
        return end;
    }

    /** In bytes, with the header. */
    @Override
    public int size() {
        return size;
    }

    @Override
    public int trigger() {
        return data.getInt(offset + 8) >>> 16;
    }

    @Override
    public Role role() {
        int trigger = trigger();
        return trigger == Mbs.TRIGGER_START ? Role.START : trigger == Mbs.TRIGGER_STOP ? Role.STOP : Role.DATA;
    }

    /** From 0 to 2^32 - 1, after which it wraps. */
    @Override
    public long number() {
        return Integer.toUnsignedLong(data.getInt(offset + 12));
    }
}
