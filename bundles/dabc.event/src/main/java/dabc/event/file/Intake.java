package dabc.event.file;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.OutputPort;
import dabc.core.Pool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.jspecify.annotations.Nullable;

/**
 * Reads a channel into large pieces of pool memory, many buffers of events per system call, and sends the events that a
 * decoder finds there as slices, without a copy. The transport's thread only.
 */
public final class Intake {
    public enum Status {
        /** The port or the pool has no room. */
        BLOCKED,
        /** There is room to {@link #read} into. */
        NEEDS_INPUT,
        END
    }

    /** One is being filled, one waits in the queue, and one may hold a joined event. */
    public static final int CHUNKS = 3;

    private static final int BUFFERS_PER_CHUNK = 32;
    private static final int SMALLEST_CHUNK = 128 << 10;
    private static final int LARGEST_CHUNK = 2 << 20;

    private final Pool pool;
    private final OutputPort out;
    private final Counter broken;
    private @Nullable EventDecoder decoder;
    private @Nullable Buffer chunk;
    private int bufferType;
    private long brokenSeen;
    private boolean blockWaits;
    private boolean last;
    private boolean filledUp;

    /** @param pool a private one of {@link #CHUNKS} buffers of {@link #chunkSizeFor} */
    public Intake(Pool pool, OutputPort out, Counter broken) {
        this.pool = pool;
        this.out = out;
        this.broken = broken;
    }

    public static int chunkSizeFor(int bufferSize) {
        return Integer.highestOneBit(Math.max(
                SMALLEST_CHUNK, Math.min(LARGEST_CHUNK, BUFFERS_PER_CHUNK * Math.min(bufferSize, LARGEST_CHUNK))));
    }

    /** The {@link Buffer#type()} of what is sent from now on. */
    public void setBufferType(int type) {
        bufferType = type;
    }

    /** Starts on a new file or connection. */
    public void begin(EventDecoder fresh) {
        close();
        decoder = fresh;
        brokenSeen = 0;
        blockWaits = false;
        last = false;
    }

    /** No more bytes will be read. */
    public void endInput() {
        last = true;
    }

    /** Sends what can be sent. Throws {@link dabc.core.DabcException} at damage, after the whole events before it. */
    public Status pump() {
        EventDecoder from = requireNonNull(decoder);
        if (chunk == null && !makeRoom(0)) {
            return Status.BLOCKED;
        }
        boolean sent = false;
        while (out.canSend()) {
            if (!blockWaits) {
                EventDecoder.Result result = from.next(window(), last);
                broken.add(from.brokenEvents() - brokenSeen);
                brokenSeen = from.brokenEvents();
                if (result == EventDecoder.Result.END) {
                    return Status.END;
                }
                if (result == EventDecoder.Result.NEEDS_INPUT) {
                    // Let the module work first: it is called again then, and the memory can be reused while it is
                    // cached.
                    return !sent && makeRoom(from.needed()) ? Status.NEEDS_INPUT : Status.BLOCKED;
                }
            }
            blockWaits = !send(from.block());
            if (blockWaits) {
                break;
            }
            sent = true;
        }
        return Status.BLOCKED;
    }

    private boolean send(EventBlock block) {
        boolean inWindow = isWindow(block.data());
        Buffer events =
                inWindow ? requireNonNull(chunk).slice(block.offset(), block.length()) : pool.take(block.length());
        if (events == null) {
            return false;
        }
        if (!inWindow) {
            events.data().put(0, block.data(), block.offset(), block.length());
        }
        events.setType(bufferType);
        events.setEvents(block.events());
        out.send(events);
        return true;
    }

    @SuppressWarnings("ReferenceEquality") // Equal contents would not do.
    private boolean isWindow(ByteBuffer data) {
        return data == window();
    }

    /** Reads once, after {@link Status#NEEDS_INPUT}. Gives the number of bytes, or -1 at the end of the input. */
    public int read(ReadableByteChannel channel) throws IOException {
        ByteBuffer window = window();
        int start = window.position();
        int filled = window.limit();
        try {
            int bytes = channel.read(window.limit(window.capacity()).position(filled));
            last |= bytes < 0;
            filledUp = !window.hasRemaining();
            return bytes;
        } finally {
            window.limit(window.position()).position(start);
        }
    }

    /** Whether the last read was limited by the room, so that more is likely to wait. */
    public boolean filledUp() {
        return filledUp;
    }

    private boolean makeRoom(int needed) {
        Buffer old = chunk;
        if (old != null) {
            ByteBuffer window = old.data();
            boolean fits = window.capacity() - window.position() >= needed;
            if (fits && window.capacity() - window.limit() >= window.capacity() / 2) {
                return true;
            }
            if (!old.isShared() && window.capacity() >= needed) {
                if (window.position() > 0) {
                    window.compact().flip();
                }
                return true;
            }
        }
        Buffer fresh = pool.take(Math.max(pool.bufferSize(), 2 * needed));
        if (fresh == null) {
            return false;
        }
        ByteBuffer window = fresh.data();
        if (old != null) {
            window.put(old.data());
            old.release();
        }
        window.flip();
        chunk = fresh;
        return true;
    }

    /** What has been read and not yet decoded, with the buffer in hand. */
    public int unsentBytes() {
        return chunk == null ? 0 : window().remaining();
    }

    private ByteBuffer window() {
        return requireNonNull(chunk).data();
    }

    public void close() {
        if (chunk != null) {
            chunk.release();
            chunk = null;
        }
    }
}
