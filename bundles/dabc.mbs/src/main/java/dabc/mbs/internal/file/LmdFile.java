package dabc.mbs.internal.file;

import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;

/** One 101/1 file that is being written, in the one form that both Go4 and today's DABC read. */
public final class LmdFile implements AutoCloseable {
    /** Today's DABC takes any other first word for the header's length. */
    private static final int NO_SIZE_LIMIT = 0x7FFFFFF4;

    /** Stands until the file is closed, so that the file of a crashed run is read to its end. */
    private static final int UNKNOWN_COUNT = -1;

    private static final int INDEX_ENTRY_BYTES = 8;
    private static final int ATTEMPTS = 100;

    private final Path path;
    private final FileChannel channel;
    private long eventBytes;
    private long events;

    private LmdFile(Path path, FileChannel channel) {
        this.path = path;
        this.channel = channel;
    }

    /** Makes the next file of this name. It never replaces one, even if another process takes the same number. */
    static LmdFile create(String name) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return createExactly(FileNames.next(name));
            } catch (FileAlreadyExistsException e) {
                if (attempt == ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    /** Makes this very file, which must not exist. */
    public static LmdFile createExactly(Path path) throws IOException {
        LmdFile file =
                new LmdFile(path, FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
        file.writeHeader();
        return file;
    }

    private void writeHeader() throws IOException {
        Instant now = Instant.now();
        ByteBuffer header = ByteBuffer.allocate(Layout.HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(Layout.CAPACITY, NO_SIZE_LIMIT)
                .putInt(Layout.TYPE, Layout.ELEMENT_FILE)
                .putInt(Layout.ELEMENTS, UNKNOWN_COUNT)
                .putInt(Layout.ENTRY_SIZE, INDEX_ENTRY_BYTES)
                .putInt(Layout.SECONDS, (int) now.getEpochSecond())
                .putInt(Layout.SECONDS + 4, now.getNano())
                .putInt(Layout.MARKER, 1);
        try {
            while (header.hasRemaining()) {
                channel.write(header);
            }
        } catch (IOException e) {
            channel.close();
            Files.deleteIfExists(path);
            throw e;
        }
    }

    Path path() {
        return path;
    }

    long eventBytes() {
        return eventBytes;
    }

    long events() {
        return events;
    }

    /** Writes all of these pieces, or, as far as the file is concerned once it is closed, none. */
    public void write(ByteBuffer[] pieces, int count, long bytes, long eventCount) throws IOException {
        for (long left = bytes; left > 0; ) {
            left -= channel.write(pieces, 0, count);
        }
        eventBytes += bytes;
        events += eventCount;
    }

    /** Cuts off what a failed write left, enters the count, and waits for the disk. */
    @Override
    public void close() throws IOException {
        try (channel) {
            channel.truncate(Layout.HEADER_BYTES + eventBytes);
            // Go4 reads no event from a file with a count of 0, and takes the count for a signed number.
            if (events <= Integer.MAX_VALUE) {
                channel.write(
                        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(0, (int) events), Layout.ELEMENTS);
            }
            channel.force(false);
        }
    }
}
