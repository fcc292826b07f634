package dabc.dim.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The envelope of every packet: header size, body length and magic, each 32 bits and little-endian. */
public final class Frame {
    public static final int HEADER_BYTES = 12;
    static final int DATA = 0xFEADFEAD;
    static final int TEST = 0x11131517;
    static final int TEST_REPLY = 0x71513111;

    private Frame() {}

    /** A zeroed frame with its header written, for a body of which the last {@code laterBytes} are sent apart. */
    static ByteBuffer start(int bodyBytes, int laterBytes) {
        return ByteBuffer.allocate(HEADER_BYTES + bodyBytes - laterBytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(HEADER_BYTES)
                .putInt(bodyBytes)
                .putInt(DATA);
    }

    /** Like {@link #start}, for the packets that begin with their own size. */
    static ByteBuffer startSized(int fixedBytes, int laterBytes) {
        return start(fixedBytes + laterBytes, laterBytes).putInt(fixedBytes + laterBytes);
    }

    /** Consumes a packet's size word, and limits the body to it. */
    static void readSize(ByteBuffer body, int leastBytes, String packet) throws ProtocolException {
        int size = body.remaining() < Integer.BYTES ? -1 : body.getInt();
        if (size < leastBytes || size > body.limit()) {
            throw new ProtocolException("garbled " + packet + ": size " + size + " in a frame of " + body.limit());
        }
        body.limit(size);
    }

    static ByteBuffer rest(ByteBuffer body) {
        return body.slice().order(ByteOrder.LITTLE_ENDIAN);
    }
}
