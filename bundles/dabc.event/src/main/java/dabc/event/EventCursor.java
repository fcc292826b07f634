package dabc.event;

import dabc.core.DabcException;
import java.nio.ByteBuffer;

/** A reusable view that walks through events which lie back to back. It leaves the buffer's position alone. */
public interface EventCursor extends Event {
    /**
     * Stands before the first of the events between these two indexes. The buffer's byte order is little-endian, and
     * must stay so.
     */
    EventCursor reset(ByteBuffer events, int from, int to);

    /** Stands before the first of the events between position and limit. */
    default EventCursor reset(ByteBuffer events) {
        return reset(events, events.position(), events.limit());
    }

    /** Moves to the next event, if there is one. Throws {@link DabcException} if its length cannot be right. */
    boolean next();

    /** The index in {@link #data()} after the last of the events that this cursor walks through. */
    int end();
}
