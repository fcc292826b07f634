package dabc.dim.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Name server to server. */
public record Order(int code, int argument, String text) {
    public static final int REGISTER_AGAIN = 0;
    public static final int DUPLICATE = 1;
    public static final int NODE_REFUSED = 2;
    public static final int EXIT = 3;
    public static final int EXIT_WITH_CODE = 4;
    /** The argument of DUPLICATE when the server's own name is taken. */
    public static final int WHOLE_SERVER = 1;

    // The size word says 8 even when text follows.
    private static final int HEADER_BYTES = 8;

    public static Order bare(int code) {
        return new Order(code, 0, "");
    }

    public static Order decode(ByteBuffer body) throws ProtocolException {
        if (body.remaining() < HEADER_BYTES || body.getInt() != HEADER_BYTES) {
            throw new ProtocolException("garbled order");
        }
        int word = body.getInt();
        return new Order(
                word & 0xFFFF,
                word >>> 16,
                Text.read(body, HEADER_BYTES, body.remaining(), StandardCharsets.ISO_8859_1));
    }

    public ByteBuffer encode() {
        byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
        return Frame.start(HEADER_BYTES + bytes.length, 0)
                .putInt(HEADER_BYTES)
                .putInt(argument << 16 | code)
                .put(bytes)
                .rewind();
    }
}
