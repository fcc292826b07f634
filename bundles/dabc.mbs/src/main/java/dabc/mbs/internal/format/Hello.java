package dabc.mbs.internal.format;

import dabc.core.DabcException;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The 16 bytes with which an MBS server greets: marker, largest buffer, buffers per stream, streams. */
public record Hello(boolean bigEndian, int bufferBytes, int buffersPerStream, boolean fixedSize) {
    private static final int MOST_BUFFERS_PER_STREAM = 1 << 16;

    static Hello read(ByteBuffer data, int at) {
        if (!Layout.isInEitherOrder(data.getInt(at), 1)) {
            throw new DabcException("its greeting is not that of an MBS server");
        }
        boolean bigEndian = data.getInt(at) != 1;
        int size = Layout.word(data, at + 4, bigEndian);
        int perStream = Layout.word(data, at + 8, bigEndian);
        boolean fixed = Layout.word(data, at + 12, bigEndian) != 0;
        // With variable sizes this is only an upper bound, and each buffer is checked when it comes.
        if (size < Layout.HEADER_BYTES || (fixed && size > Mbs.LARGEST_EVENT_BYTES)) {
            throw new DabcException("its greeting names buffers of " + Integer.toUnsignedString(size)
                    + " bytes; 48 bytes to 64 MiB are allowed");
        }
        if (fixed && (perStream < 1 || perStream > MOST_BUFFERS_PER_STREAM)) {
            throw new DabcException("its greeting names " + perStream + " buffers per stream");
        }
        return new Hello(bigEndian, size, fixed ? perStream : 1, fixed);
    }

    /** Always little-endian, which is the only order in which Go4 reads buffers of variable size. */
    public ByteBuffer encode() {
        return ByteBuffer.allocate(Layout.HELLO_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(1)
                .putInt(bufferBytes)
                .putInt(buffersPerStream)
                .putInt(fixedSize ? 1 : 0)
                .flip();
    }
}
