package dabc.event.internal.merge;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * What an event is sorted by.
 *
 * @param cycle grows with each wrap and restart of the numbers before it
 * @param checksum of its bytes, which brings equal copies next to each other
 * @param sequence its place in the input
 */
record SortKey(long cycle, long number, int length, int checksum, long sequence) {
    private static final int BYTES = 3 * Long.BYTES + 2 * Integer.BYTES;

    /** By place in the run, and then the longest copy first. */
    static int byNumber(SortKey one, SortKey other) {
        if (one.cycle != other.cycle) {
            return Long.compare(one.cycle, other.cycle);
        }
        if (one.number != other.number) {
            return Long.compareUnsigned(one.number, other.number);
        }
        if (one.length != other.length) {
            return Integer.compare(other.length, one.length);
        }
        return one.checksum != other.checksum
                ? Integer.compare(one.checksum, other.checksum)
                : Long.compare(one.sequence, other.sequence);
    }

    /** For events of one number: the longest first, and otherwise as they came. */
    static int byLength(SortKey one, SortKey other) {
        return one.length != other.length
                ? Integer.compare(other.length, one.length)
                : Long.compare(one.sequence, other.sequence);
    }

    boolean hasNumberOf(SortKey other) {
        return cycle == other.cycle && number == other.number;
    }

    void write(ScratchFile file) throws IOException {
        file.append(BYTES)
                .putLong(cycle)
                .putLong(number)
                .putInt(length)
                .putInt(checksum)
                .putLong(sequence);
    }

    static SortKey read(ScratchFile.Reader reader) throws IOException {
        ByteBuffer in = reader.next(BYTES);
        return new SortKey(in.getLong(), in.getLong(), in.getInt(), in.getInt(), in.getLong());
    }
}
