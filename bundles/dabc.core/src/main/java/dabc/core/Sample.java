package dabc.core;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A copy of the start of a buffer that passed a port.
 *
 * @param size the whole buffer's payload, of which {@code data} has at most {@link #LONGEST_BYTES}, little-endian
 */
public record Sample(int type, int events, int size, ByteBuffer data) {
    public static final int LONGEST_BYTES = 256 << 10;

    public static Sample of(Buffer buffer) {
        ByteBuffer copy = ByteBuffer.allocate(Math.min(buffer.size(), LONGEST_BYTES));
        for (Buffer segment = buffer; segment != null && copy.hasRemaining(); segment = segment.next()) {
            ByteBuffer data = segment.data();
            copy.put(data.slice(data.position(), Math.min(data.remaining(), copy.remaining())));
        }
        return new Sample(
                buffer.type(), buffer.events(), buffer.size(), copy.flip().order(ByteOrder.LITTLE_ENDIAN));
    }
}
