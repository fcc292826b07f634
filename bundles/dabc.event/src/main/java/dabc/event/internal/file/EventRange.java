package dabc.event.internal.file;

import dabc.core.Buffer;
import dabc.event.EventCursor;

/** How many events there are in a buffer or a file, and how their numbers run. */
final class EventRange {
    private final long numberMask;
    private long events;
    private long first;
    private long last;
    private long gaps;

    EventRange(int numberBits) {
        numberMask = -1L >>> (Long.SIZE - numberBits);
    }

    /** Walks the events, whatever the sender said. Throws {@link dabc.core.DabcException} if they are not whole. */
    void scan(Buffer buffer, EventCursor cursor) {
        long count = 0;
        long previous = 0;
        long jumps = 0;
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            for (cursor.reset(segment.data()); cursor.next(); count++) {
                long number = cursor.number();
                if (count == 0) {
                    first = number;
                } else if (!follows(number, previous)) {
                    jumps++;
                }
                previous = number;
            }
        }
        events = count;
        last = previous;
        gaps = jumps;
    }

    private boolean follows(long number, long previous) {
        return number == (previous + 1 & numberMask);
    }

    /** Adds one event. */
    void append(long number) {
        append(1, number, number, 0);
    }

    void append(EventRange more) {
        if (more.events > 0) {
            append(more.events, more.first, more.last, more.gaps);
        }
    }

    private void append(long moreEvents, long from, long to, long moreGaps) {
        if (events == 0) {
            first = from;
        } else if (!follows(from, last)) {
            gaps++;
        }
        events += moreEvents;
        gaps += moreGaps;
        last = to;
    }

    long events() {
        return events;
    }

    long first() {
        return first;
    }

    long last() {
        return last;
    }

    long gaps() {
        return gaps;
    }
}
