package dabc.socket;

import dabc.core.Buffer;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * What travels with a buffer's payload, little-endian.
 *
 * <pre>
 *  0  payload bytes
 *  4  type
 *  8  events
 * 12  header bytes (8 bits), then the header
 * </pre>
 */
public final class Descriptor {
    private static final int FIXED_BYTES = 13;
    public static final int LARGEST_BYTES = FIXED_BYTES + Connections.LARGEST_HEADER_BYTES;

    private Descriptor() {}

    public static void write(Buffer buffer, ByteBuffer out) {
        ByteBuffer header = buffer.header();
        int length = header.remaining();
        out.putInt(buffer.size()).putInt(buffer.type()).putInt(buffer.events()).put((byte) length);
        out.put(out.position(), header, header.position(), length).position(out.position() + length);
    }

    /** Gives an empty buffer its size, type, event count and header. */
    public static void read(ByteBuffer in, Buffer buffer) throws IOException {
        if (in.remaining() < FIXED_BYTES) {
            throw new IOException("it sent a descriptor that is cut short");
        }
        int size = in.getInt();
        buffer.setType(in.getInt());
        buffer.setEvents(in.getInt());
        int length = in.get();
        ByteBuffer data = buffer.data();
        if (size < 0
                || size > data.remaining()
                || length < 0
                || length > Math.min(in.remaining(), Connections.LARGEST_HEADER_BYTES)) {
            throw new IOException("it announced a buffer of " + size + " bytes with a header of " + length
                    + ", and BufferSize is " + data.remaining());
        }
        data.limit(size);
        buffer.header().limit(length).put(0, in, in.position(), length);
        in.position(in.position() + length);
    }
}
