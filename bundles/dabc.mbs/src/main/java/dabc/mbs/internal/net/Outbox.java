package dabc.mbs.internal.net;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** The MBS buffers that wait for one client, with their headers, ready to go out in one gathered write. */
final class Outbox {
    private static final int SLOTS = 64;

    private final ByteBuffer[] headers = new ByteBuffer[SLOTS];
    private final ByteBuffer[] paddings = new ByteBuffer[SLOTS];
    private final @Nullable Buffer[] payloads = new Buffer[SLOTS];
    private final int[] starts = new int[SLOTS];
    private final ByteBuffer[] gathered = new ByteBuffer[3 * SLOTS];
    private final int fixedCapacity;
    private int head;
    private int size;
    private int bytes;
    private int bufferNumber;
    private int eventsSent;
    private long lastWritten;

    /** @param zeros as many as a fixed-size buffer holds; none for buffers of variable size */
    Outbox(ByteBuffer zeros) {
        fixedCapacity = zeros.capacity();
        ByteBuffer all = ByteBuffer.allocateDirect(SLOTS * Layout.HEADER_BYTES);
        for (int i = 0; i < SLOTS; i++) {
            headers[i] = all.slice(i * Layout.HEADER_BYTES, Layout.HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
            paddings[i] = zeros.duplicate();
        }
    }

    int size() {
        return size;
    }

    int bytes() {
        return bytes;
    }

    boolean isFull() {
        return size == SLOTS;
    }

    /** Takes over a buffer of whole events in one segment. It must not be empty: Go4 would repeat the last events. */
    void add(Buffer events) {
        int slot = (head + size++) % SLOTS;
        int length = events.size();
        boolean fixed = fixedCapacity > 0;
        boolean small = fixed && fixedCapacity / 2 <= Layout.LARGEST_SMALL_CAPACITY;
        long nowMs = System.currentTimeMillis();
        headers[slot]
                .clear()
                .putInt(Layout.CAPACITY, (fixed ? fixedCapacity : length) / 2)
                .putInt(Layout.TYPE, fixed ? Layout.CLASSIC_BUFFER : Layout.VARIABLE_BUFFER)
                .putInt(Layout.USED_AND_FLAGS, small ? length / 2 : 0)
                .putInt(Layout.NUMBER, ++bufferNumber)
                .putInt(Layout.ELEMENTS, events.events())
                .putInt(Layout.SECONDS, (int) (nowMs / 1000))
                .putInt(Layout.SECONDS + 4, (int) (nowMs % 1000) * (fixed ? 1 : 1_000_000))
                .putInt(Layout.MARKER, 1)
                .putInt(Layout.USED, length / 2);
        paddings[slot].clear().limit(fixed ? fixedCapacity - length : 0);
        payloads[slot] = events;
        starts[slot] = events.data().position();
        bytes += length;
    }

    /** Writes as much of the first so many buffers as the socket takes. Gives how many have gone whole. */
    int write(SocketChannel channel, int buffers) throws IOException {
        int count = 0;
        for (int i = 0; i < buffers; i++) {
            int slot = (head + i) % SLOTS;
            gathered[count++] = headers[slot];
            gathered[count++] = payload(slot).data();
            if (fixedCapacity > 0) {
                gathered[count++] = paddings[slot];
            }
        }
        eventsSent = 0;
        lastWritten = channel.write(gathered, 0, count);
        int done = 0;
        while (done < buffers && !payload(head).data().hasRemaining() && !paddings[head].hasRemaining()) {
            eventsSent += remove(head);
            head = (head + 1) % SLOTS;
            done++;
        }
        return done;
    }

    /** The bytes that the last write moved. */
    long lastWritten() {
        return lastWritten;
    }

    /** The events that the last write completed. */
    int eventsSent() {
        return eventsSent;
    }

    /** Makes a buffer that went out in part whole again, for the next client. */
    void rewind() {
        if (size > 0) {
            headers[head].rewind();
            paddings[head].rewind();
            payload(head).data().position(starts[head]);
        }
    }

    /** Releases the newest buffers until so many are left. Gives the number of their events. */
    long dropAllBut(int kept) {
        long events = 0;
        while (size > kept) {
            events += remove((head + size - 1) % SLOTS);
        }
        return events;
    }

    private int remove(int slot) {
        Buffer old = payload(slot);
        int events = old.events();
        bytes -= old.data().limit() - starts[slot];
        payloads[slot] = null;
        size--;
        old.release();
        return events;
    }

    private Buffer payload(int slot) {
        return requireNonNull(payloads[slot]);
    }
}
