package dabc.mbs;

import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * A movable view on the subevents of one event.
 *
 * <pre>
 *  0  length: the size is 8 + 2 x length bytes
 *  4  type in the lower 16 bits, subtype in the upper
 *  8  procid (16 bits), subcrate (8), control (8)
 * 12  payload
 * </pre>
 *
 * <pre>{@code
 * for (subevent.reset(event); subevent.next(); ) { ... }
 * }</pre>
 */
public final class SubeventView {
    private static final ByteBuffer EMPTY = ByteBuffer.allocate(0);

    private ByteBuffer data = EMPTY;
    private int offset;
    private int size;
    private int end;

    /** Stands before the first subevent of the event that the view shows now. */
    public SubeventView reset(EventView event) {
        data = event.data();
        offset = event.offset() + Mbs.EVENT_HEADER_BYTES;
        size = 0;
        end = event.offset() + event.size();
        return this;
    }

    /** Moves to the next subevent, if there is one. Throws {@link DabcException} if its length cannot be right. */
    public boolean next() {
        if (offset + size >= end) {
            return false;
        }
        offset += size;
        size = EventView.elementSize(data, offset, end, Mbs.SUBEVENT_HEADER_BYTES, "a subevent");
        return true;
    }

    public ByteBuffer data() {
        return data;
    }

    /** The index of the subevent's first byte in {@link #data()}. */
    public int offset() {
        return offset;
    }

    /** In bytes, with the header. */
    public int size() {
        return size;
    }

    public int type() {
        return data.getInt(offset + 4) & 0xFFFF;
    }

    public int subtype() {
        return data.getInt(offset + 4) >>> 16;
    }

    /** Procid, subcrate and control in one word. */
    public int fullId() {
        return data.getInt(offset + 8);
    }

    public int procId() {
        return fullId() & 0xFFFF;
    }

    public int subcrate() {
        return fullId() >>> 16 & 0xFF;
    }

    public int control() {
        return fullId() >>> 24;
    }

    /** The index of the payload in {@link #data()}. It need not be a multiple of four. */
    public int payloadOffset() {
        return offset + Mbs.SUBEVENT_HEADER_BYTES;
    }

    /** In bytes. */
    public int payloadSize() {
        return size - Mbs.SUBEVENT_HEADER_BYTES;
    }

    /** One of the payload's {@code payloadSize() / 4} 32-bit words. */
    public int word(int index) {
        return data.getInt(payloadOffset() + 4 * Objects.checkIndex(index, payloadSize() / 4));
    }
}
