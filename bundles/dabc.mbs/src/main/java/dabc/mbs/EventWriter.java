package dabc.mbs;

import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.OutputPort;
import dabc.core.Pool;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Packs events into buffers, and sends each buffer to all connected outputs. Call {@link #flush()} from a timer, so
 * that events do not linger when the rate is low, and from {@link Processor#finish()}.
 *
 * <pre>{@code
 * if (writer.beginEvent(number, trigger, Mbs.SUBEVENT_HEADER_BYTES + 8)) {
 *     int payload = writer.addSubevent(procId, 8);
 *     writer.data().putInt(payload, first).putInt(payload + 4, second);
 *     writer.endEvent();
 * }
 * }</pre>
 */
public final class EventWriter {
    private static final ByteBuffer NONE = ByteBuffer.allocate(0);

    private final Pool pool;
    private final OutputPort[] outputs;
    private @Nullable Buffer buffer;
    private ByteBuffer data = NONE;
    private int capacity;
    private int events;

    /** Where the last whole event ends, and where the one being written has got to. */
    private int used;

    private int at;

    /** If no output is connected, the first counts what is discarded. */
    public EventWriter(Pool pool, OutputPort... outputs) {
        if (outputs.length == 0) {
            throw new DabcException("an EventWriter needs an output");
        }
        this.pool = pool;
        this.outputs = outputs.clone();
    }

    /** Writes a whole event. False means that there is no room now; the module is called again when there is. */
    public boolean copy(EventView event) {
        if (!reserve(event.size())) {
            return false;
        }
        data.put(used, event.data(), event.offset(), event.size());
        used += event.size();
        at = used;
        events++;
        return true;
    }

    /**
     * Starts an event. False means that there is no room now; the module is called again when there is.
     *
     * @param subeventBytes the most that its subevents will take, with their headers
     */
    public boolean beginEvent(long number, int trigger, int subeventBytes) {
        if (!reserve(Mbs.EVENT_HEADER_BYTES + subeventBytes)) {
            return false;
        }
        data.putInt(used + 4, Mbs.TYPE_10_1).putInt(used + 8, trigger << 16).putInt(used + 12, (int) number);
        at = used + Mbs.EVENT_HEADER_BYTES;
        return true;
    }

    /**
     * Adds a subevent of type 10/1, and gives the index in {@link #data()} at which its payload is to be put.
     *
     * @param fullId procid | subcrate << 16 | control << 24
     * @param payloadBytes an even number
     */
    public int addSubevent(int fullId, int payloadBytes) {
        if (payloadBytes < 0 || payloadBytes % 2 != 0) {
            throw new DabcException("a subevent cannot have " + payloadBytes + " bytes: its size must be even");
        }
        int start = claim(Mbs.SUBEVENT_HEADER_BYTES + payloadBytes);
        data.putInt(start, (payloadBytes + 4) / 2)
                .putInt(start + 4, Mbs.TYPE_10_1)
                .putInt(start + 8, fullId);
        return start + Mbs.SUBEVENT_HEADER_BYTES;
    }

    public void addSubevent(SubeventView subevent) {
        data.put(claim(subevent.size()), subevent.data(), subevent.offset(), subevent.size());
    }

    /** Adds all subevents of another event. */
    public void addSubevents(EventView event) {
        int bytes = event.size() - Mbs.EVENT_HEADER_BYTES;
        data.put(claim(bytes), event.data(), event.offset() + Mbs.EVENT_HEADER_BYTES, bytes);
    }

    public void endEvent() {
        claim(0);
        data.putInt(used, (at - used - 8) / 2);
        used = at;
        events++;
    }

    /** The buffer that is being filled; use absolute puts. It may be another one after each beginEvent. */
    public ByteBuffer data() {
        return data;
    }

    /** For loops of one's own: makes room for so many bytes. False means the same as for {@link #beginEvent}. */
    public boolean reserve(int bytes) {
        return bytes <= capacity - used || nextBuffer(bytes);
    }

    /** Whole events may be put into {@link #data()} from this index up to its limit. */
    public int freeOffset() {
        return used;
    }

    /** Adds the whole events that were put at {@link #freeOffset()}. */
    public void addEvents(int count, int bytes) {
        Objects.checkFromIndexSize(used, bytes, capacity);
        used += bytes;
        at = used;
        events += count;
    }

    /** Sends the whole events that have been written so far. */
    public void flush() {
        Buffer full = buffer;
        if (full == null) {
            return;
        }
        data.limit(used).position(0);
        full.setType(Mbs.BUFFER_TYPE);
        full.setEvents(events);
        buffer = null;
        data = NONE;
        capacity = 0;
        used = 0;
        at = 0;
        events = 0;
        if (full.events() == 0) {
            full.release();
        } else {
            sendToAll(full);
        }
    }

    private void sendToAll(Buffer full) {
        int last = outputs.length - 1;
        while (last > 0 && !outputs[last].isConnected()) {
            last--;
        }
        for (int i = 0; i < outputs.length; i++) {
            if (i != last) {
                outputs[i].sendCopy(full);
            }
        }
        outputs[last].send(full);
    }

    private int claim(int bytes) {
        int start = at;
        if (start == used || bytes > capacity - start) {
            throw new DabcException(
                    start == used ? "no event has been begun" : "the event is larger than beginEvent was told");
        }
        at = start + bytes;
        return start;
    }

    private boolean nextBuffer(int bytes) {
        flush();
        for (OutputPort output : outputs) {
            if (!output.canSend()) {
                return false;
            }
        }
        Buffer fresh = pool.take(Math.max(bytes, pool.bufferSize()));
        if (fresh == null) {
            return false;
        }
        buffer = fresh;
        data = fresh.data();
        capacity = data.limit();
        return true;
    }
}
