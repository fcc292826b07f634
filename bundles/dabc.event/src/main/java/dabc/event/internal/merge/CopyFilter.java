package dabc.event.internal.merge;

import dabc.event.Event;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes events in the order {@link SortKey#byNumber}, and leaves out each that another of its number includes. */
final class CopyFilter implements AutoCloseable {
    /** An event is compared with only so many of the longest of its number, so that time and memory stay bounded. */
    private static final int MAX_LONGEST = 16;

    private static final long MAX_LONGEST_BYTES = 32 << 20;
    private static final byte[] NONE = {};

    private final EventFormat format;
    private final EventCursor fullerCursor;
    private final EventCursor copyCursor;
    private final EventSorter.Sink writer;
    private final EventSorter kept;
    private final List<byte[]> longest = new ArrayList<>();
    private long longestBytes;
    private @Nullable SortKey previousKey;
    private byte[] previous = NONE;
    private long duplicates;
    private long conflicts;

    CopyFilter(EventFormat format, Path scratchFolder, MergeOutput output) {
        this.format = format;
        writer = (key, event) -> output.write(event);
        fullerCursor = format.newCursor();
        copyCursor = format.newCursor();
        kept = new EventSorter(scratchFolder, SortKey::byLength);
    }

    void accept(SortKey key, byte[] event) throws IOException {
        if (previousKey != null && !key.hasNumberOf(previousKey)) {
            endNumber();
        }
        if (Arrays.equals(previous, event) || isIncluded(event)) {
            duplicates++;
        } else {
            conflicts += longest.isEmpty() ? 0 : 1;
            if (longest.isEmpty()
                    || (longest.size() < MAX_LONGEST && longestBytes + event.length <= MAX_LONGEST_BYTES)) {
                longest.add(event);
                longestBytes += event.length;
            }
            kept.add(key, event);
        }
        previousKey = key;
        previous = event;
    }

    private boolean isIncluded(byte[] copy) {
        for (byte[] fuller : longest) {
            if (Arrays.equals(fuller, copy) || format.includes(view(fullerCursor, fuller), view(copyCursor, copy))) {
                return true;
            }
        }
        return false;
    }

    static Event view(EventCursor cursor, byte[] event) {
        cursor.reset(ByteBuffer.wrap(event).order(ByteOrder.LITTLE_ENDIAN)).next();
        return cursor;
    }

    /** Writes what is kept of the last number. */
    void endNumber() throws IOException {
        longest.clear();
        longestBytes = 0;
        previous = NONE;
        kept.drain(writer);
    }

    long duplicates() {
        return duplicates;
    }

    /** Events that were kept beside another of their number. */
    long conflicts() {
        return conflicts;
    }

    @Override
    public void close() throws IOException {
        kept.close();
    }
}
