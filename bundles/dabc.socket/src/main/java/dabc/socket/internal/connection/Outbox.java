package dabc.socket.internal.connection;

import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.socket.Connections;
import dabc.socket.Wire;
import dabc.socket.WireMemory;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The buffers that are gathered for the next send. They outlast a break. */
final class Outbox {
    private static final int BATCH_BYTES = 512 << 10;

    private final WireMemory memory;
    private final ConnectionAccount account;
    private final Buffer[] batch = new Buffer[Wire.LARGEST_BATCH];
    private int count;
    private long bytes;

    /** A buffer whose memory the device refused. That stopped the node, and it is tried again at the next start. */
    private @Nullable Buffer unprepared;

    Outbox(WireMemory memory, ConnectionAccount account) {
        this.memory = memory;
        this.account = account;
    }

    int count() {
        return count;
    }

    boolean hasRoom(Credits credits) {
        return count < Math.min(batch.length, credits.available());
    }

    boolean isWorthSending() {
        return count == batch.length || bytes >= BATCH_BYTES;
    }

    void add(Buffer buffer, int largestBytes) {
        int size = buffer.size();
        int headerSize = buffer.header().remaining();
        if (size > largestBytes || headerSize > Connections.LARGEST_HEADER_BYTES) {
            account.giveUp(buffer);
            throw new DabcException("a buffer of " + size + " bytes with a header of " + headerSize
                    + " does not fit the connection's BufferSize of " + largestBytes + " and header of "
                    + Connections.LARGEST_HEADER_BYTES);
        }
        unprepared = buffer;
        retry();
    }

    void retry() {
        Buffer buffer = unprepared;
        if (buffer != null) {
            memory.prepare(buffer);
            unprepared = null;
            batch[count++] = buffer;
            bytes += buffer.size();
        }
    }

    /** The first so many buffers become the wire's, even if it fails. */
    void send(Wire wire, int buffers, long word) throws IOException {
        for (int i = 0; i < buffers; i++) {
            account.transmitted.add(batch[i].events());
        }
        try {
            wire.send(batch, buffers, word);
        } finally {
            count -= buffers;
            System.arraycopy(batch, buffers, batch, 0, count);
            bytes = 0;
        }
    }

    void giveUp() {
        if (unprepared != null) {
            account.giveUp(unprepared);
            unprepared = null;
        }
        while (count > 0) {
            account.giveUp(batch[--count]);
        }
        bytes = 0;
    }
}
