package dabc.mbs.internal.format;

import dabc.event.file.ScannedFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Optional;

/** The header of a 101/1 file. */
final class LmdHeader {
    /** Stands until the file is closed, so that the file of a crashed run is read to its end. */
    static final int UNKNOWN_COUNT = -1;

    /** Today's DABC takes any other first word for the header's length. */
    private static final int NO_SIZE_LIMIT = 0x7FFFFFF4;

    private static final int INDEX_POSITION = 8;
    private static final int INDEX_ENTRY_BYTES = 8;

    private final ByteBuffer bytes;

    private LmdHeader(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    /** That of a new file, in the one form that both Go4 and today's DABC read. */
    static LmdHeader fresh() {
        Instant now = Instant.now();
        return new LmdHeader(ByteBuffer.allocate(Layout.HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(Layout.CAPACITY, NO_SIZE_LIMIT)
                .putInt(Layout.TYPE, Layout.ELEMENT_FILE)
                .putInt(Layout.ELEMENTS, UNKNOWN_COUNT)
                .putInt(Layout.ENTRY_SIZE, INDEX_ENTRY_BYTES)
                .putInt(Layout.SECONDS, (int) now.getEpochSecond())
                .putInt(Layout.SECONDS + 4, now.getNano())
                .putInt(Layout.MARKER, 1));
    }

    /** Empty unless the file begins with a whole one, in either byte order. */
    static Optional<LmdHeader> read(ScannedFile file) {
        ByteBuffer bytes = file.bytes(0, Layout.HEADER_BYTES);
        if (bytes.remaining() < Layout.HEADER_BYTES) {
            return Optional.empty();
        }
        if (bytes.getInt(Layout.TYPE) != Layout.ELEMENT_FILE) {
            bytes.order(ByteOrder.BIG_ENDIAN);
        }
        return bytes.getInt(Layout.TYPE) == Layout.ELEMENT_FILE ? Optional.of(new LmdHeader(bytes)) : Optional.empty();
    }

    /** Whether the file is only the first part of a header of ours, or empty. */
    static boolean isCutShort(ScannedFile file) {
        ByteBuffer found = file.bytes(0, Layout.ELEMENT_HEADER_BYTES);
        return file.size() < Layout.HEADER_BYTES && found.equals(fresh().bytes.slice(0, found.remaining()));
    }

    /** With what follows it before the first element. */
    long size() {
        return Layout.HEADER_BYTES + 2 * Integer.toUnsignedLong(bytes.getInt(Layout.USED));
    }

    int count() {
        return bytes.getInt(Layout.ELEMENTS);
    }

    /** Go4 reads no event from a file with a count of 0, and takes the count for a signed number. */
    static int countFor(long events) {
        return events <= Integer.MAX_VALUE ? (int) events : UNKNOWN_COUNT;
    }

    void setCount(int count) {
        bytes.putInt(Layout.ELEMENTS, count);
    }

    boolean namesIndex() {
        return bytes.getLong(INDEX_POSITION) != 0;
    }

    void forgetIndex() {
        bytes.putLong(INDEX_POSITION, 0);
    }

    /** Go4 sizes its buffer from the first word, which the original leaves at 0 until it closes the file. */
    boolean lacksSizeLimit() {
        return bytes.getInt(Layout.CAPACITY) == 0;
    }

    /** @param largestEventBytes with its header */
    void setSizeLimit(int largestEventBytes) {
        bytes.putInt(Layout.CAPACITY, largestEventBytes / 2);
    }

    ByteBuffer bytes() {
        return bytes.duplicate();
    }
}
