package dabc.event;

import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Processor;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Packs events into buffers, and sends each buffer to all connected outputs. Call {@link #flush()} from a timer, so
 * that events do not linger when the rate is low, and from {@link Processor#finish()}.
 *
 * <pre>{@code
 * if (output.reserve(size)) {
 *     output.data().put(output.freeOffset(), event);
 *     output.addEvents(1, size);
 * }
 * }</pre>
 */
public final class EventOutput {
    public static final Key<Integer> BUFFER_SIZE = Key.ofInt(
                    "BufferSize", 16_384, "The size of a buffer of events; a larger event gets a buffer of its own")
            .unit("bytes")
            .range(16, 64 << 20);

    private static final ByteBuffer NONE = ByteBuffer.allocate(0);

    private final int bufferType;
    private final Pool pool;
    private final OutputPort[] outputs;
    private @Nullable Buffer buffer;
    private ByteBuffer data = NONE;
    private int capacity;
    private int used;
    private int events;
    private boolean strays;

    /** If no output is connected, the first counts what is discarded. */
    public EventOutput(int bufferType, Pool pool, OutputPort... outputs) {
        if (outputs.length == 0) {
            throw new DabcException("events need an output to be written to");
        }
        this.bufferType = bufferType;
        this.pool = pool;
        this.outputs = outputs.clone();
    }

    /** Whether a buffer was filled under {@link #setStrays}. */
    public static boolean holdsStrays(Buffer buffer) {
        return buffer.header().remaining() == 1;
    }

    /** Says whether the next events are to be joined with no others. Such events get marked buffers of their own. */
    public void setStrays(boolean value) {
        if (value != strays) {
            flush();
            strays = value;
        }
    }

    /** Writes a whole event. False means the same as for {@link #reserve}. */
    public boolean copy(Event event) {
        if (!reserve(event.size())) {
            return false;
        }
        data.put(used, event.data(), event.offset(), event.size());
        addEvents(1, event.size());
        return true;
    }

    /** Makes room for so many bytes. False means that there is none now; the part is called again when there is. */
    public boolean reserve(int bytes) {
        return bytes <= capacity - used || nextBuffer(bytes);
    }

    /** The buffer that is being filled; use absolute puts. It may be another one after each {@link #reserve}. */
    public ByteBuffer data() {
        return data;
    }

    /** Whole events may be put into {@link #data()} from this index up to its limit. */
    public int freeOffset() {
        return used;
    }

    /** Adds the whole events that were put at {@link #freeOffset()}. */
    public void addEvents(int count, int bytes) {
        Objects.checkFromIndexSize(used, bytes, capacity);
        used += bytes;
        events += count;
    }

    /** Sends the whole events that have been written so far. */
    public void flush() {
        Buffer full = buffer;
        if (full == null) {
            return;
        }
        data.limit(used).position(0);
        full.setType(bufferType);
        full.setEvents(events);
        if (strays) {
            full.header().limit(1);
        }
        buffer = null;
        data = NONE;
        capacity = 0;
        used = 0;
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
