package dabc.mbs.internal.file;

import dabc.core.Buffer;
import dabc.mbs.EventView;

/** How many events there are in a buffer or a file, and how their numbers run. */
final class EventRange {
    long events;
    long first;
    long last;
    long gaps;

    /** Walks the events, whatever the sender said. Throws {@link dabc.core.DabcException} if they are not whole. */
    void scan(Buffer buffer, EventView view) {
        long count = 0;
        long previous = 0;
        long jumps = 0;
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            for (view.reset(segment.data()); view.next(); count++) {
                long number = view.number();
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

    private static boolean follows(long number, long previous) {
        return (int) number == (int) (previous + 1);
    }

    void append(EventRange more) {
        if (more.events == 0) {
            return;
        }
        if (events == 0) {
            first = more.first;
        } else if (!follows(more.first, last)) {
            gaps++;
        }
        events += more.events;
        gaps += more.gaps;
        last = more.last;
    }
}
