package dabc.mbs.internal.format;

import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Collects the pieces of an event that spans buffers. */
final class Joiner {
    private ByteBuffer event = ByteBuffer.allocate(0);
    private boolean open;
    private boolean orphaned;
    private long broken;

    boolean isOpen() {
        return open;
    }

    long broken() {
        return broken;
    }

    /** Forgets what has been collected, because the rest will not come. */
    void abandon() {
        if (open) {
            open = false;
            orphaned = true;
            broken++;
        }
    }

    /** Notes a piece that belongs to no event that is being collected. */
    void orphan(boolean continues) {
        if (!orphaned) {
            broken++;
        }
        orphaned = continues;
    }

    /** The event that was being collected or skipped is over. */
    void reset() {
        abandon();
        orphaned = false;
    }

    void begin() {
        event.clear();
        open = true;
    }

    /** Says whether the event still is within the limit. */
    boolean append(ByteBuffer from, int offset, int length) {
        int size = event.position() + length;
        if (size > Mbs.LARGEST_EVENT_BYTES) {
            return false;
        }
        if (size > event.capacity()) {
            event = ByteBuffer.allocate(Math.min(2 * size, Mbs.LARGEST_EVENT_BYTES))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(event.flip());
        }
        event.put(event.position(), from, offset, length).position(size);
        return true;
    }

    /** Gives the event, which ends at the position. */
    ByteBuffer finish() {
        open = false;
        return event.putInt(0, (event.position() - Layout.ELEMENT_HEADER_BYTES) / 2);
    }
}
