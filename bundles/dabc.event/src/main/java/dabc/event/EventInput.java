package dabc.event;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.InputPort;
import dabc.core.ProcessingModule;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Walks through the events that arrive at a port, and releases each buffer when it is through. To look beyond the
 * buffer in hand it copies events to memory of its own, so looking ahead never uses up the source's pool.
 */
public final class EventInput implements FragmentSource {
    /** It takes no further buffer to look into once it holds so much. */
    private static final int MAX_COPIED_BYTES = 16 << 20;

    private static final int MAX_AHEAD = 1 << 20;
    private static final ByteBuffer NONE = ByteBuffer.allocate(0);

    private final InputPort port;
    private final EventCursor event;
    private final EventCursor scout;
    private @Nullable Buffer buffer;
    private @Nullable Buffer segment;
    private boolean present;

    /** Holds the present event and those after it whenever there is an event but no buffer. */
    private ByteBuffer copies = NONE;

    // A ring of the numbers after the present event. The last of them is that of the scout's event.
    private long[] numbers = {};
    private int firstAhead;
    private int countAhead;

    public EventInput(InputPort port, Supplier<EventCursor> cursors) {
        this.port = port;
        event = cursors.get();
        scout = cursors.get();
    }

    @Override
    public boolean hasFragment() {
        return present || load();
    }

    @Override
    public EventCursor fragment() {
        return event;
    }

    @Override
    public void consume() {
        if (countAhead > 0) {
            countAhead--;
            firstAhead = (firstAhead + 1) & (numbers.length - 1);
        }
        present = present && (event.next() || nextSegment());
    }

    /** For loops of one's own: consumes all events that lie before this index in the present event's data. */
    public void consumeUpTo(int offset) {
        countAhead = 0;
        present = present && (event.reset(event.data(), offset, event.end()).next() || nextSegment());
    }

    @Override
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
        segment = null;
        if (buffer != null) {
            buffer.release();
            buffer = null;
        }
    }

    @Override
    public int lookAhead(int wanted) {
        if (countAhead == 0) {
            scout.reset(event.data(), event.offset(), event.end()).next();
        }
        while (countAhead < Math.min(wanted, MAX_AHEAD)) {
            if (scout.next()) {
                addAhead(scout.number());
            } else if (!copyMore()) {
                break;
            }
        }
        return countAhead;
    }

    private void addAhead(long number) {
        if (countAhead == numbers.length) {
            long[] more = new long[Math.max(16, 2 * countAhead)];
            for (int i = 0; i < countAhead; i++) {
                more[i] = numberAhead(i + 1);
            }
            numbers = more;
            firstAhead = 0;
        }
        numbers[(firstAhead + countAhead++) & (numbers.length - 1)] = number;
    }

    @Override
    public long numberAhead(int places) {
        return numbers[(firstAhead + places - 1) & (numbers.length - 1)];
    }

    @Override
    public Horizon horizon() {
        return isFull() ? Horizon.FULL : port.hasEnded() ? Horizon.END : Horizon.OPEN;
    }

    private boolean isFull() {
        return countAhead >= MAX_AHEAD || (countAhead > 0 && event.end() - event.offset() >= MAX_COPIED_BYTES);
    }

    /** Puts the further segments of the buffer in hand, or else the next buffer, behind the events in hand. */
    private boolean copyMore() {
        Buffer rest = segment == null ? null : segment.next();
        if (rest == null && (isFull() || !port.canReceive())) {
            return false;
        }
        Buffer received = rest == null ? port.receive() : null;
        Buffer more = received == null ? requireNonNull(rest) : received;
        int unseen = event.end() - event.offset();
        int start = makeRoom(more.size());
        int end = start + unseen;
        for (Buffer each = more; each != null; each = each.next()) {
            ByteBuffer data = each.data();
            copies.put(end, data, data.position(), data.remaining());
            end += data.remaining();
        }
        release();
        if (received != null) {
            received.release();
        }
        event.reset(copies, start, end).next();
        scout.reset(copies, start + unseen, end);
        return true;
    }

    /** Has the events in hand lie in the copies, with so much room behind them. Gives the index of the first. */
    private int makeRoom(int bytes) {
        if (buffer == null && bytes <= copies.capacity() - event.end()) {
            return event.offset();
        }
        int held = event.end() - event.offset();
        long needed = (long) held + bytes;
        if (needed > copies.capacity() / 2) {
            // With half of it free, moving the events to the front stays rare.
            copies = ByteBuffer.allocateDirect((int) Math.min(Integer.MAX_VALUE - 8, 3 * needed))
                    .order(ByteOrder.LITTLE_ENDIAN);
        }
        copies.put(0, event.data(), event.offset(), held);
        return 0;
    }

    /** Gives up the events in hand, at close, and counts them. */
    public long discard() {
        long events = 0;
        try {
            for (; present; consume()) {
                events++;
            }
        } finally {
            present = false;
            release();
        }
        return events;
    }

    /**
     * Gives up the events that were not consumed, for {@link ProcessingModule#saveState()}. The successor passes the
     * result to {@link #resume}.
     */
    public List<Object> suspend() {
        if (!present) {
            return List.of();
        }
        List<Object> state = buffer == null
                ? List.of(copies.slice(event.offset(), event.end() - event.offset()))
                : List.of(buffer, requireNonNull(segment), event.offset());
        copies = NONE;
        buffer = null;
        segment = null;
        present = false;
        countAhead = 0;
        return state;
    }

    public void resume(@Nullable Object suspended) {
        if (!(suspended instanceof List<?> state) || state.isEmpty()) {
            return;
        }
        if (state.get(0) instanceof ByteBuffer copied) {
            copies = copied.order(ByteOrder.LITTLE_ENDIAN);
            present = event.reset(copies).next();
        } else {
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
