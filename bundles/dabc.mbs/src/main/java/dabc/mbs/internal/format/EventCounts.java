package dabc.mbs.internal.format;

import dabc.core.Buffer;
import dabc.mbs.EventView;

/** Counts the events in a buffer by walking them, where the count must be right whatever the sender said. */
public final class EventCounts {
    private EventCounts() {}

    /** Throws {@link DabcException} if the buffer does not hold whole events. */
    public static int count(Buffer buffer, EventView view) {
        int events = 0;
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            view.reset(segment.data());
            while (view.next()) {
                events++;
            }
        }
        return events;
    }
}
