package dabc.mbs.internal.net;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.jspecify.annotations.Nullable;

/**
 * A non-blocking channel whose end can be found while its reader is held up. A socket shows its end only behind its
 * data, so that data is kept here until it is read. The transport's thread only.
 */
final class ReadAhead implements ReadableByteChannel {
    static final int CAPACITY_BYTES = 1 << 20;

    private final ReadableByteChannel channel;
    private ByteBuffer kept = ByteBuffer.allocate(0);
    private boolean ended;
    private @Nullable IOException failure;

    ReadAhead(ReadableByteChannel channel) {
        this.channel = channel;
    }

    /** Keeps what the channel has, as far as there is room. Says whether its end has been found. */
    boolean findEnd() {
        if (ended || kept.remaining() == CAPACITY_BYTES) {
            return ended;
        }
        // Made only now, since most connections are never held up.
        kept = kept.capacity() == 0 ? ByteBuffer.allocate(CAPACITY_BYTES) : kept.compact();
        try {
            int bytes;
            do {
                bytes = channel.read(kept);
            } while (bytes > 0);
            ended = bytes < 0;
        } catch (IOException e) {
            failure = e;
            ended = true;
        }
        kept.flip();
        return ended;
    }

    int keptBytes() {
        return kept.remaining();
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        if (kept.hasRemaining()) {
            int bytes = Math.min(kept.remaining(), into.remaining());
            into.put(kept.slice(kept.position(), bytes));
            kept.position(kept.position() + bytes);
            return bytes;
        }
        if (failure != null) {
            throw failure;
        }
        return channel.read(into);
    }

    @Override
    public boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
