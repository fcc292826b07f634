package dabc.core.testing;

import dabc.core.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A buffer's content as a test gives and gets it. */
public final class Payload {
    private final int type;
    private final int events;
    private final byte[] bytes;

    public Payload(int type, int events, byte[] bytes) {
        this.type = type;
        this.events = events;
        this.bytes = bytes.clone();
    }

    static Payload copyOf(Buffer buffer) {
        ByteBuffer all = ByteBuffer.allocate(buffer.size());
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            all.put(segment.data().duplicate());
        }
        return new Payload(buffer.type(), buffer.events(), all.array());
    }

    public int type() {
        return type;
    }

    public int events() {
        return events;
    }

    /** The bytes, little-endian, for reading. */
    public ByteBuffer data() {
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }
}
