package dabc.dim.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into frame bodies. Memory grows with the bytes that arrive, not with the length announced. */
public final class FrameDecoder {
    private static final int FIRST_ALLOCATION_BYTES = 4096;

    private final int maxBodyBytes;
    private final ByteBuffer header = ByteBuffer.allocate(Frame.HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private @Nullable ByteBuffer body;
    private int bodyBytes;

    public FrameDecoder(int maxBodyBytes) {
        this.maxBodyBytes = maxBodyBytes;
    }

    /** Consumes input up to the end of the next body, which the caller then owns; null if more input is needed. */
    public @Nullable ByteBuffer next(ByteBuffer input) throws ProtocolException {
        ByteBuffer partial = body;
        while (partial == null) {
            move(input, header, Math.min(input.remaining(), header.remaining()));
            if (header.hasRemaining()) {
                return null;
            }
            partial = readHeader();
        }
        int count = Math.min(input.remaining(), bodyBytes - partial.position());
        if (count > partial.remaining()) {
            long doubled = Math.max(2L * partial.capacity(), (long) partial.position() + count);
            partial = ByteBuffer.allocate((int) Math.min(bodyBytes, doubled)).put(partial.flip());
        }
        move(input, partial, count);
        boolean complete = partial.position() == bodyBytes;
        body = complete ? null : partial;
        return complete ? partial.flip().order(ByteOrder.LITTLE_ENDIAN) : null;
    }

    public boolean isInsideFrame() {
        return body != null || header.position() > 0;
    }

    public int heldBytes() {
        return body == null ? 0 : body.capacity();
    }

    public void discard() {
        body = null;
        header.clear();
    }

    private @Nullable ByteBuffer readHeader() throws ProtocolException {
        header.flip();
        int headerBytes = header.getInt();
        bodyBytes = header.getInt();
        int magic = header.getInt();
        header.clear();
        boolean isTest = (magic == Frame.TEST || magic == Frame.TEST_REPLY) && bodyBytes == 0;
        if (headerBytes != Frame.HEADER_BYTES || !(isTest || magic == Frame.DATA)) {
            throw new ProtocolException("not a DIM frame");
        }
        if (bodyBytes < 0 || bodyBytes > maxBodyBytes) {
            throw new ProtocolException("a frame of " + Integer.toUnsignedString(bodyBytes)
                    + " bytes is over the limit of " + maxBodyBytes);
        }
        return isTest ? null : ByteBuffer.allocate(Math.min(bodyBytes, FIRST_ALLOCATION_BYTES));
    }

    private static void move(ByteBuffer from, ByteBuffer to, int count) {
        to.put(to.position(), from, from.position(), count).position(to.position() + count);
        from.position(from.position() + count);
    }
}
