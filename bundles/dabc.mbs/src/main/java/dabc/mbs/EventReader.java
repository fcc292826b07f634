package dabc.mbs;

import dabc.core.InputPort;
import dabc.core.ProcessingModule;
import dabc.event.EventInput;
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
    private final EventInput input;

    public EventReader(InputPort port) {
        input = new EventInput(port, EventView::new);
    }

    /** Whether there is an event now. It stays the same until it is consumed. */
    public boolean hasEvent() {
        return input.hasFragment();
    }

    /** The event that {@link #hasEvent()} found. */
    public EventView event() {
        return (EventView) input.fragment();
    }

    public void consume() {
        input.consume();
    }

    /** For loops of one's own: consumes all events that lie before this index in the present event's data. */
    public void consumeUpTo(int offset) {
        input.consumeUpTo(offset);
    }

    /** Whether all events have been consumed, and no more will come. */
    public boolean hasEnded() {
        return input.hasEnded();
    }

    /**
     * Gives up the buffer in hand, with the events that were not consumed, for {@link ProcessingModule#saveState()}.
     * The successor passes the result to {@link #resume}.
     */
    public List<Object> suspend() {
        return input.suspend();
    }

    public void resume(@Nullable Object suspended) {
        input.resume(suspended);
    }
}
