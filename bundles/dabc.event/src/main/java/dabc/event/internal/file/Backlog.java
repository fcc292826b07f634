package dabc.event.internal.file;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The buffers that wait to be written in one call. They stay until a write has taken them whole. */
public final class Backlog {
    private static final int CAPACITY = 64;

    private final @Nullable Buffer[] buffers = new Buffer[CAPACITY];
    private final EventRange[] ranges = new EventRange[CAPACITY];
    private final EventCursor cursor;
    private final List<ByteBuffer> pieces = new ArrayList<>(CAPACITY);
    private int[] positions = new int[CAPACITY];
    private int head;
    private int size;

    public Backlog(EventFormat format) {
        cursor = format.newCursor();
        Arrays.setAll(ranges, unused -> new EventRange(format.numberBits()));
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public boolean isFull() {
        return size == CAPACITY;
    }

    private int slot(int place) {
        return (head + place) % CAPACITY;
    }

    private Buffer buffer(int place) {
        return requireNonNull(buffers[slot(place)]);
    }

    /** Takes the buffer over, unless it throws because that does not hold whole events. */
    public void add(Buffer buffer) {
        ranges[slot(size)].scan(buffer, cursor);
        buffers[slot(size++)] = buffer;
    }

    /** How many of the first buffers have room in so many bytes; but at least one. */
    public int fitting(long room) {
        int count = 1;
        for (long left = room - buffer(0).size(); count < size && buffer(count).size() <= left; count++) {
            left -= buffer(count).size();
        }
        return count;
    }

    public long bytes(int count) {
        long bytes = 0;
        for (int i = 0; i < count; i++) {
            bytes += buffer(i).size();
        }
        return bytes;
    }

    public long events(int count) {
        long events = 0;
        for (int i = 0; i < count; i++) {
            events += ranges[slot(i)].events();
        }
        return events;
    }

    /** Writes the first so many and adds them to the file's figures. They stay until {@link #release}. */
    void write(int count, EventFile file, EventRange range, CRC32 crc) throws IOException {
        gather(count);
        int gathered = pieces.size();
        try {
            file.write(pieces, bytes(count), events(count));
        } finally {
            for (int i = 0; i < gathered; i++) {
                pieces.get(i).position(positions[i]);
            }
        }
        // After the write, since a CRC cannot be taken back, and the write has brought the data into the cache.
        for (int i = 0; i < gathered; i++) {
            crc.update(pieces.get(i));
        }
        for (int i = 0; i < count; i++) {
            range.append(ranges[slot(i)]);
        }
    }

    private void gather(int count) {
        pieces.clear();
        for (int i = 0; i < count; i++) {
            for (Buffer segment = buffer(i); segment != null; segment = segment.next()) {
                if (pieces.size() == positions.length) {
                    positions = Arrays.copyOf(positions, 2 * positions.length);
                }
                positions[pieces.size()] = segment.data().position();
                pieces.add(segment.data());
            }
        }
    }

    /** Gives the number of their events. */
    public long release(int count) {
        long events = events(count);
        for (int i = 0; i < count; i++) {
            buffer(i).release();
            buffers[slot(i)] = null;
        }
        head = slot(count);
        size -= count;
        return events;
    }

    public long releaseAll() {
        return release(size);
    }
}
