package dabc.mbs.internal.file;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.mbs.EventView;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The buffers that wait to be written in one call. They stay until a write has taken them whole. */
final class Backlog {
    private static final int CAPACITY = 64;

    private final @Nullable Buffer[] buffers = new Buffer[CAPACITY];
    private final EventRange[] ranges = new EventRange[CAPACITY];
    private final EventView view = new EventView();
    private ByteBuffer[] pieces = new ByteBuffer[CAPACITY];
    private int[] positions = new int[CAPACITY];
    private int head;
    private int size;

    Backlog() {
        Arrays.setAll(ranges, unused -> new EventRange());
    }

    boolean isEmpty() {
        return size == 0;
    }

    boolean isFull() {
        return size == CAPACITY;
    }

    private int slot(int place) {
        return (head + place) % CAPACITY;
    }

    private Buffer buffer(int place) {
        return requireNonNull(buffers[slot(place)]);
    }

    /** Takes the buffer over, even if it throws because that does not hold MBS events. */
    void add(Buffer buffer) {
        try {
            ranges[slot(size)].scan(buffer, view);
        } catch (DabcException e) {
            buffer.release();
            throw e;
        }
        buffers[slot(size++)] = buffer;
    }

    /** How many of the first buffers have room in so many bytes; but at least one. */
    int fitting(long room) {
        int count = 1;
        for (long left = room - buffer(0).size(); count < size && buffer(count).size() <= left; count++) {
            left -= buffer(count).size();
        }
        return count;
    }

    long bytes(int count) {
        long bytes = 0;
        for (int i = 0; i < count; i++) {
            bytes += buffer(i).size();
        }
        return bytes;
    }

    long events(int count) {
        long events = 0;
        for (int i = 0; i < count; i++) {
            events += ranges[slot(i)].events;
        }
        return events;
    }

    /** Writes the first so many and adds them to the file's figures. They stay until {@link #release}. */
    void write(int count, LmdFile file, EventRange range, CRC32 crc) throws IOException {
        int gathered = gather(count);
        try {
            file.write(pieces, gathered, bytes(count), events(count));
        } finally {
            for (int i = 0; i < gathered; i++) {
                pieces[i].position(positions[i]);
            }
        }
        // After the write, since a CRC cannot be taken back, and the write has brought the data into the cache.
        for (int i = 0; i < gathered; i++) {
            crc.update(pieces[i]);
        }
        for (int i = 0; i < count; i++) {
            range.append(ranges[slot(i)]);
        }
    }

    private int gather(int count) {
        int gathered = 0;
        for (int i = 0; i < count; i++) {
            for (Buffer segment = buffer(i); segment != null; segment = segment.next()) {
                if (gathered == pieces.length) {
                    pieces = Arrays.copyOf(pieces, 2 * gathered);
                    positions = Arrays.copyOf(positions, 2 * gathered);
                }
                pieces[gathered] = segment.data();
                positions[gathered++] = segment.data().position();
            }
        }
        return gathered;
    }

    /** Gives the number of their events. */
    long release(int count) {
        long events = events(count);
        for (int i = 0; i < count; i++) {
            buffer(i).release();
            buffers[slot(i)] = null;
        }
        head = slot(count);
        size -= count;
        return events;
    }

    long releaseAll() {
        return release(size);
    }
}
