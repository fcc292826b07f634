package dabc.mbs.internal.format;

import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The classic LMD file: an optional 2000/1 header, then buffers of one size. */
final class ClassicFileDecoder extends BufferDecoder {
    private static final int SECTOR_BYTES = 512;

    private long bufferBytes;

    @Override
    @Nullable
    Result findBuffer(ByteBuffer in, boolean last) {
        if (last && !in.hasRemaining()) {
            return Result.END;
        }
        if (in.remaining() < Layout.HEADER_BYTES) {
            return need(in, Layout.HEADER_BYTES, last, "a buffer header");
        }
        int start = in.position();
        int type = in.getInt(start + Layout.TYPE);
        boolean isFileHeader = Layout.isInEitherOrder(type, Layout.CLASSIC_FILE);
        if (!isFileHeader && !Layout.isInEitherOrder(type, Layout.CLASSIC_BUFFER)) {
            throw damaged(in, start, "a buffer has the type " + Layout.typeName(type) + " instead of 10/1");
        }
        boolean bigEndian = type != Layout.CLASSIC_FILE && type != Layout.CLASSIC_BUFFER;
        long capacity = Layout.bytes(in, start + Layout.CAPACITY, bigEndian);
        if (capacity + Layout.HEADER_BYTES > Mbs.LARGEST_EVENT_BYTES) {
            throw damaged(in, start, "a buffer claims " + capacity + " bytes, which is over the limit of 64 MiB");
        }
        if (isFileHeader) {
            return skipFileHeader(in, last, (int) capacity, bigEndian);
        }
        int size = (int) capacity + Layout.HEADER_BYTES;
        if (bufferBytes != 0 && size != bufferBytes) {
            throw damaged(in, start, "a buffer claims " + size + " bytes, where those before it have " + bufferBytes);
        }
        if (in.remaining() < size && !last) {
            return need(in, size, false, "a buffer");
        }
        bufferBytes = size;
        enter(in, size, bigEndian);
        return null;
    }

    private @Nullable Result skipFileHeader(ByteBuffer in, boolean last, int capacity, boolean bigEndian) {
        int start = in.position();
        // Some writers count the header's 48 bytes into its capacity.
        int size = capacity > 0 && capacity % SECTOR_BYTES == 0 ? capacity : capacity + Layout.HEADER_BYTES;
        if (capacity > 2 * Layout.LARGEST_SMALL_CAPACITY) {
            // With large buffers most writers store only the used part of the header, but not all: look for what
            // follows.
            int used = Layout.HEADER_BYTES + 2 * (Layout.word(in, start + Layout.USED_AND_FLAGS, bigEndian) & 0xFFFF);
            boolean canLook = in.remaining() >= used + Layout.ELEMENT_HEADER_BYTES;
            if (!canLook && !last) {
                return need(in, used + Layout.ELEMENT_HEADER_BYTES, false, "the file header");
            }
            if (!canLook || Layout.word(in, start + used + Layout.TYPE, bigEndian) == Layout.CLASSIC_BUFFER) {
                size = used;
            }
        }
        if (in.remaining() < size) {
            return need(in, size, last, "the file header");
        }
        consume(in, size);
        bufferBytes = 0;
        return null;
    }
}
