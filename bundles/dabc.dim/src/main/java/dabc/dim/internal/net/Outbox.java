package dabc.dim.internal.net;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Queue;

/** The bytes that wait for one socket. Buffers are queued by reference, and many leave in one system call. */
final class Outbox {
    private static final int BUFFER_OVERHEAD_BYTES = 64;

    private record Receipt(long position, Runnable action) {}

    private final Queue<ByteBuffer> buffers = new ArrayDeque<>();
    private final Queue<Receipt> receipts = new ArrayDeque<>();
    private long addedBytes;
    private long writtenBytes;

    void add(ByteBuffer buffer) {
        if (buffer.hasRemaining()) {
            buffers.add(buffer);
            addedBytes += buffer.remaining();
        }
    }

    void whenWritten(Runnable action) {
        receipts.add(new Receipt(addedBytes, action));
    }

    boolean isEmpty() {
        return buffers.isEmpty();
    }

    long memoryBytes() {
        return addedBytes - writtenBytes + (long) buffers.size() * BUFFER_OVERHEAD_BYTES;
    }

    /** Writes what the socket takes, and returns whether that was anything. */
    boolean writeTo(SocketChannel channel, EventLoop loop) throws IOException {
        long before = writtenBytes;
        ByteBuffer scratch = loop.writeScratch;
        boolean isFull = false;
        while (!isEmpty() && !isFull) {
            gather(scratch);
            consume(channel.write(scratch));
            isFull = scratch.hasRemaining();
            while (!receipts.isEmpty() && receipts.element().position <= writtenBytes) {
                loop.defer(receipts.remove().action);
            }
        }
        return writtenBytes > before;
    }

    void discard() {
        buffers.clear();
        receipts.clear();
    }

    private void gather(ByteBuffer scratch) {
        scratch.clear();
        for (ByteBuffer buffer : buffers) {
            int count = Math.min(buffer.remaining(), scratch.remaining());
            scratch.put(scratch.position(), buffer, buffer.position(), count).position(scratch.position() + count);
            if (!scratch.hasRemaining()) {
                break;
            }
        }
        scratch.flip();
    }

    private void consume(int bytes) {
        writtenBytes += bytes;
        int left = bytes;
        while (left > 0) {
            ByteBuffer first = buffers.element();
            int count = Math.min(left, first.remaining());
            left -= count;
            if (!first.position(first.position() + count).hasRemaining()) {
                buffers.remove();
            }
        }
    }
}
