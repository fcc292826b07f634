package dabc.mbs.internal.format;

import dabc.event.file.EventDecoder;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Data in MBS buffers. A subclass finds each buffer; this class takes its events out, and joins spanned ones. */
abstract class BufferDecoder extends EventDecoder {
    private final Joiner joiner = new Joiner();
    private int lastNumber;

    // The buffer in hand, as indexes into the window, whose position stays at its start.
    private boolean inBuffer;
    private int size;
    private int cursor;
    private int usedEnd;
    private int presentEnd;
    private boolean startsWithPiece;
    private boolean endsWithPiece;

    /** Calls {@link #enter} for the buffer at the window's position, or skips something; then answers null. */
    abstract @Nullable Result findBuffer(ByteBuffer in, boolean last);

    /** The buffer in hand has been used up. */
    void bufferDone() {}

    @Override
    public final long brokenEvents() {
        return joiner.broken();
    }

    @Override
    protected final Result decode(ByteBuffer in, boolean last) {
        while (true) {
            Result result = inBuffer ? takeEvents(in) : findBuffer(in, last);
            if (result == Result.END && joiner.isOpen()) {
                throw endsInside(in, in.position(), "an event that spans buffers");
            }
            if (result != null) {
                return result;
            }
        }
    }

    /** Takes a buffer in hand whose header is in the window. If the data is cut off, so is the buffer. */
    final void enter(ByteBuffer in, int bufferBytes, boolean bigEndian) {
        int start = in.position();
        boolean classic = Layout.word(in, start + Layout.TYPE, bigEndian) == Layout.CLASSIC_BUFFER;
        int usedAndFlags = classic ? Layout.word(in, start + Layout.USED_AND_FLAGS, bigEndian) : 0;
        boolean small = Layout.bytes(in, start + Layout.CAPACITY, bigEndian) <= 2 * Layout.LARGEST_SMALL_CAPACITY;
        long used = small && (usedAndFlags & 0xFFFF) > 0
                ? 2L * (usedAndFlags & 0xFFFF)
                : Layout.bytes(in, start + Layout.USED, bigEndian);
        if (used > bufferBytes - Layout.HEADER_BYTES) {
            throw damaged(in, start, "a buffer of " + bufferBytes + " bytes claims to hold " + used);
        }
        size = bufferBytes;
        cursor = start + Layout.HEADER_BYTES;
        usedEnd = cursor + (int) used;
        presentEnd = Math.min(usedEnd, in.limit());
        inBuffer = true;
        startsWithPiece = (usedAndFlags >>> 16 & 0xFF) != 0;
        endsWithPiece = usedAndFlags >>> 24 != 0;
        if (bigEndian) {
            Layout.swapWords(in, cursor, presentEnd);
        }
        if (used > 0) {
            int number = Layout.word(in, start + Layout.NUMBER, bigEndian);
            if (!startsWithPiece) {
                joiner.reset();
            } else if (number != lastNumber + 1) {
                joiner.abandon();
            }
            lastNumber = number;
        }
    }

    private @Nullable Result takeEvents(ByteBuffer in) {
        if (cursor == usedEnd) {
            inBuffer = false;
            if (size > in.remaining()) {
                throw endsInside(in, in.limit(), "a buffer");
            }
            consume(in, size);
            bufferDone();
            return null;
        }
        int first = wholeElementAt(in, cursor);
        if (first < 0) {
            throw presentEnd < usedEnd
                    ? endsInside(in, cursor, "an event")
                    : damaged(in, cursor, "an event is longer than the rest of its buffer");
        }
        if (startsWithPiece) {
            return continueEvent(in, first);
        }
        if (endsWithPiece && cursor + first == usedEnd) {
            joiner.begin();
            collect(in, cursor, first);
            cursor = usedEnd;
            return null;
        }
        return wholeEvents(in);
    }

    private Result wholeEvents(ByteBuffer in) {
        int at = cursor;
        int count = 0;
        String fault = null;
        for (int length = wholeElementAt(in, at); length > 0; length = wholeElementAt(in, at)) {
            if (endsWithPiece && at + length == usedEnd) {
                break;
            }
            fault = Layout.faultOfEvent(in, at, length);
            if (fault != null) {
                break;
            }
            // The last element may be only a piece.
            int events = 1 + Layout.countTwins(in, at, length, endsWithPiece ? presentEnd - 1 : presentEnd);
            at += events * length;
            count += events;
        }
        if (count == 0) {
            throw damaged(in, at, String.valueOf(fault));
        }
        int first = cursor;
        cursor = at;
        return found(in, first, at - first, count);
    }

    private @Nullable Result continueEvent(ByteBuffer in, int length) {
        int piece = cursor;
        cursor += length;
        startsWithPiece = false;
        boolean continues = endsWithPiece && cursor == usedEnd;
        if (!joiner.isOpen()) {
            joiner.orphan(continues);
            return null;
        }
        collect(in, piece + Layout.ELEMENT_HEADER_BYTES, length - Layout.ELEMENT_HEADER_BYTES);
        if (continues) {
            return null;
        }
        ByteBuffer event = joiner.finish();
        String fault = Layout.faultOfEvent(event, 0, event.position());
        if (fault != null) {
            throw damaged(in, piece, fault);
        }
        return found(event, 0, event.position(), 1);
    }

    private void collect(ByteBuffer in, int offset, int length) {
        if (!joiner.append(in, offset, length)) {
            throw damaged(in, offset, "an event that spans buffers is over the limit of 64 MiB");
        }
    }

    /** The size of the element at this index, or -1 if it is not all there. */
    private int wholeElementAt(ByteBuffer in, int at) {
        int room = presentEnd - at - Layout.ELEMENT_HEADER_BYTES;
        int length = room < 0 ? -1 : in.getInt(at);
        return length < 0 || length > room >> 1 ? -1 : Layout.ELEMENT_HEADER_BYTES + 2 * length;
    }
}
