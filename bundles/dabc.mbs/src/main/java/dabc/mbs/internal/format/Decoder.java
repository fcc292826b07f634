package dabc.mbs.internal.format;

import dabc.core.DabcException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Finds events in a stream of bytes, and does no I/O, so that files, captures and sockets share it. The caller keeps
 * the bytes that were not yet consumed between the position and the limit of a little-endian window. It may move or
 * add to them only after {@link Result#NEEDS_INPUT}. Big-endian data is swapped in place.
 */
public abstract class Decoder {
    public enum Result {
        BLOCK,
        NEEDS_INPUT,
        END
    }

    final Block block = new Block();

    /** How many bytes of the stream lie before the window's position. */
    long consumed;

    private int needed;
    private @Nullable DabcException damage;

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

    abstract Result decode(ByteBuffer window, boolean last);

    public Block block() {
        return block;
    }

    /** How many bytes the window must hold before the decoder can go on. At most 64 MiB and a header or two. */
    public int needed() {
        return needed;
    }

    /** How many spanned events could not be joined, because a piece was missing. */
    public long brokenEvents() {
        return 0;
    }

    final void consume(ByteBuffer window, int bytes) {
        window.position(window.position() + bytes);
        consumed += bytes;
    }

    /** Asks for more input; or, if there is none, reports that the data ends inside this thing. */
    final Result need(ByteBuffer window, int bytes, boolean last, String what) {
        if (last) {
            throw damaged(window, window.position(), "the data ends inside " + what);
        }
        needed = bytes;
        return Result.NEEDS_INPUT;
    }

    /** Notes damage at an index of the window. Every later call throws it. */
    final DabcException damaged(ByteBuffer window, int index, String cause) {
        DabcException failure = new DabcException("at offset " + (consumed + index - window.position()) + ": " + cause);
        damage = failure;
        return failure;
    }
}
