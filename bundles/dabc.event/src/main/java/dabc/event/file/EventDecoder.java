package dabc.event.file;

import dabc.core.DabcException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Finds events in a stream of bytes, and does no I/O, so that files, captures and sockets share it. The caller keeps
 * the bytes that were not yet consumed between the position and the limit of a little-endian window. It may move or
 * add to them only after {@link Result#NEEDS_INPUT}. A decoder may swap bytes in place.
 *
 * <p>It checks every length, so that the format's cursor can walk through what it gives.
 */
public abstract class EventDecoder {
    public enum Result {
        BLOCK,
        NEEDS_INPUT,
        END
    }

    private final EventBlock block = new EventBlock();
    private long consumed;
    private int needed;
    private boolean cutShort;
    private @Nullable DabcException damage;

    protected EventDecoder() {}

    /**
     * @param last whether no bytes will follow those in the window
     * @throws DabcException with the offset, at damage, once all whole events before it have been given
     */
    public final Result next(ByteBuffer window, boolean last) {
        if (damage != null) {
            throw damage;
        }
        return decode(window, last);
    }

    /**
     * Consumes what is no event, such as a header. Then it returns {@link #found}, {@link #need} or {@link Result#END},
     * or throws {@link #damaged}.
     */
    protected abstract Result decode(ByteBuffer window, boolean last);

    /** After {@link Result#BLOCK}. */
    public EventBlock block() {
        return block;
    }

    /** How many bytes the window must hold before the decoder can go on. At most the largest event and its framing. */
    public int needed() {
        return needed;
    }

    /** How many bytes of the stream lie before the window's position. */
    public long offset() {
        return consumed;
    }

    /** Whether the damage is only that the data ends too early, as after a crash. */
    public boolean isCutShort() {
        return cutShort;
    }

    /** How many events were left out without an error, because a piece of each was missing. */
    public long brokenEvents() {
        return 0;
    }

    /**
     * Gives whole events that lie back to back. It does not consume them.
     *
     * @param data the window, or the decoder's own little-endian memory
     */
    protected final Result found(ByteBuffer data, int index, int bytes, int events) {
        block.set(data, index, bytes, events);
        return Result.BLOCK;
    }

    protected final void consume(ByteBuffer window, int bytes) {
        window.position(window.position() + bytes);
        consumed += bytes;
    }

    /**
     * Asks for more input; or, if there is none, reports that the data ends inside this thing.
     *
     * @param bytes counted from the window's position
     * @param what as in "an event"
     */
    protected final Result need(ByteBuffer window, int bytes, boolean last, String what) {
        if (last) {
            throw endsInside(window, window.position(), what);
        }
        needed = bytes;
        return Result.NEEDS_INPUT;
    }

    /** Notes the damage that a crash leaves. */
    protected final DabcException endsInside(ByteBuffer window, int index, String what) {
        cutShort = true;
        return damaged(window, index, "the data ends inside " + what);
    }

    /** Notes damage at an index of the window. Every later call throws it. */
    protected final DabcException damaged(ByteBuffer window, int index, String cause) {
        DabcException failure = new DabcException("at offset " + (consumed + index - window.position()) + ": " + cause);
        damage = failure;
        return failure;
    }
}
