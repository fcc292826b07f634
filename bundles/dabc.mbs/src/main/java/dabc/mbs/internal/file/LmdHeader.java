package dabc.mbs.internal.file;

import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.util.Optional;

/** The header of a 101/1 file. */
public final class LmdHeader {
    /** Stands until the file is closed, so that the file of a crashed run is read to its end. */
    public static final int UNKNOWN_COUNT = -1;

    /** Today's DABC takes any other first word for the header's length. */
    private static final int NO_SIZE_LIMIT = 0x7FFFFFF4;

    private static final int INDEX_POSITION = 8;
    private static final int INDEX_ENTRY_BYTES = 8;

    private final ByteBuffer bytes;

    private LmdHeader(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    /** That of a new file, in the one form that both Go4 and today's DABC read. */
    public static LmdHeader fresh() {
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
    public static Optional<LmdHeader> read(FileChannel file) throws IOException {
        ByteBuffer bytes = beginningOf(file);
        if (bytes.getInt(Layout.TYPE) != Layout.ELEMENT_FILE) {
            bytes.order(ByteOrder.BIG_ENDIAN);
        }
        return !bytes.hasRemaining() && bytes.getInt(Layout.TYPE) == Layout.ELEMENT_FILE
                ? Optional.of(new LmdHeader(bytes))
                : Optional.empty();
    }

    /** Whether the file is only the first part of a header of ours, or empty. */
    public static boolean isCutShort(FileChannel file) throws IOException {
        ByteBuffer found = beginningOf(file);
        int fixed = Math.min(found.position(), Layout.ELEMENT_HEADER_BYTES);
        return found.hasRemaining()
                && found.slice(0, fixed).equals(fresh().bytes.slice(0, fixed));
    }

    private static ByteBuffer beginningOf(FileChannel file) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Layout.HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int read = 1; read > 0 && bytes.hasRemaining(); ) {
            read = file.read(bytes, bytes.position());
        }
        return bytes;
    }

    /** With what follows it before the first element. */
    public long size() {
        return Layout.HEADER_BYTES + 2 * Integer.toUnsignedLong(bytes.getInt(Layout.USED));
    }

    public int count() {
        return bytes.getInt(Layout.ELEMENTS);
    }

    /** Go4 reads no event from a file with a count of 0, and takes the count for a signed number. */
    public static int countFor(long events) {
        return events <= Integer.MAX_VALUE ? (int) events : UNKNOWN_COUNT;
    }

    public void setCount(int count) {
        bytes.putInt(Layout.ELEMENTS, count);
    }

    public boolean namesIndex() {
        return bytes.getLong(INDEX_POSITION) != 0;
    }

    public void forgetIndex() {
        bytes.putLong(INDEX_POSITION, 0);
    }

    /** Go4 sizes its buffer from the first word, which the original leaves at 0 until it closes the file. */
    public boolean lacksSizeLimit() {
        return bytes.getInt(Layout.CAPACITY) == 0;
    }

    /** @param largestEventBytes with its header */
    public void setSizeLimit(int largestEventBytes) {
        bytes.putInt(Layout.CAPACITY, largestEventBytes / 2);
    }

    public void write(FileChannel file) throws IOException {
        for (bytes.clear(); bytes.hasRemaining(); ) {
            file.write(bytes, bytes.position());
        }
    }
}
