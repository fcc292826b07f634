package dabc.mbs;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.InputPort;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks through the events that arrive at a port, and releases each buffer when it is through.
 *
 * <pre>{@code
 * while (reader.hasEvent() && writer.copy(reader.event())) {
 *     reader.consume();
 * }
 * }</pre>
 */
public final class EventReader {
    private final InputPort port;
    private final EventView event = new EventView();
    private @Nullable Buffer buffer;
    private @Nullable Buffer segment;
    private boolean present;

    public EventReader(InputPort port) {
        this.port = port;
    }

    /** Whether there is an event now. It stays the same until it is consumed. */
    public boolean hasEvent() {
        return present || load();
    }

    /** The event that {@link #hasEvent()} found. */
    public EventView event() {
        return event;
    }

    public void consume() {
        present = present && (event.next() || nextSegment());
    }

    /** For loops of one's own: consumes all events that lie before this index in the present event's data. */
    public void consumeUpTo(int offset) {
        present = present && (event.reset(event.data(), offset, event.end()).next() || nextSegment());
    }

    /** Whether all events have been consumed, and no more will come. */
    public boolean hasEnded() {
        return !present && port.hasEnded();
    }

    private boolean load() {
        while (!present && port.canReceive()) {
            release();
            Buffer next = port.receive();
            buffer = next;
            segment = next;
            present = event.reset(next.data()).next() || nextSegment();
        }
        return present;
    }

    private boolean nextSegment() {
        while (segment != null) {
            segment = segment.next();
            if (segment != null && event.reset(segment.data()).next()) {
                return true;
            }
        }
        release();
        return false;
    }

    private void release() {
        if (buffer != null) {
            buffer.release();
            buffer = null;
        }
    }

    /**
     * Gives up the buffer in hand, with the events that were not consumed, for {@link ProcessingModule#saveState()}.
     * The successor passes the result to {@link #resume}.
     */
    public List<Object> suspend() {
        if (!present) {
            return List.of();
        }
        List<Object> state = List.of(requireNonNull(buffer), requireNonNull(segment), event.offset());
        buffer = null;
        segment = null;
        present = false;
        return state;
    }

    public void resume(@Nullable Object suspended) {
        if (suspended instanceof List<?> state && !state.isEmpty()) {
            buffer = (Buffer) state.get(0);
            Buffer current = (Buffer) state.get(1);
            segment = current;
            present = event.reset(
                            current.data(),
                            (Integer) state.get(2),
                            current.data().limit())
                    .next();
        }
    }
}
