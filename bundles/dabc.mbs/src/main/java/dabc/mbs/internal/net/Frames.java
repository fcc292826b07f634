package dabc.mbs.internal.net;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.InputPort;
import dabc.mbs.EventView;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts the buffers that arrive at a port into runs of whole events, none longer than an MBS buffer if it can be. */
final class Frames {
    private final InputPort port;
    private final EventView event = new EventView();
    private @Nullable Buffer buffer;
    private @Nullable Buffer segment;
    private int offset;

    Frames(InputPort port) {
        this.port = port;
    }

    /** The next run, which the caller owns, or null. Only a single event can be longer than asked for. */
    @Nullable
    Buffer next(int longest) {
        while (true) {
            if (segment == null) {
                if (!port.canReceive()) {
                    return null;
                }
                Buffer fresh = port.receive();
                if (fresh.next() == null && fresh.events() > 0 && fresh.size() > 0 && fresh.size() <= longest) {
                    return fresh;
                }
                buffer = fresh;
                enter(fresh);
            }
            Buffer run = cut(requireNonNull(segment), longest);
            if (run != null) {
                return run;
            }
        }
    }

    private @Nullable Buffer cut(Buffer from, int longest) {
        ByteBuffer data = from.data();
        int start = offset;
        int events = 0;
        event.reset(data, start, data.limit());
        while (event.next() && (events == 0 || offset - start + event.size() <= longest)) {
            offset += event.size();
            events++;
        }
        Buffer run = events == 0 ? null : from.slice(start, offset - start);
        if (run != null) {
            run.setEvents(events);
        }
        if (offset == data.limit()) {
            enter(from.next());
        }
        return run;
    }

    private void enter(@Nullable Buffer next) {
        segment = next;
        if (next != null) {
            offset = next.data().position();
        } else if (buffer != null) {
            buffer.release();
            buffer = null;
        }
    }

    boolean isEmpty() {
        return segment == null;
    }
}
