package dabc.mbs.internal.file;

import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** One 101/1 file that is being written. One thread writes; one other may sync it meanwhile, and close it afterwards. */
public final class LmdFile implements AutoCloseable {
    private static final int ATTEMPTS = 100;

    private final Path path;
    private final FileChannel channel;
    private final LmdHeader header = LmdHeader.fresh();
    private long eventBytes;
    private long events;
    private boolean nameSynced;

    /** The system reports a failed sync once, and the next may succeed without the data. */
    private @Nullable IOException syncFailure;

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
        FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        LmdFile file = new LmdFile(path, channel);
        try {
            claim(channel);
            file.header.write(channel);
            channel.position(Layout.HEADER_BYTES);
        } catch (IOException e) {
            channel.close();
            Files.deleteIfExists(path);
            throw e;
        }
        return file;
    }

    /** Marks the file as being written until the channel is closed. False if somebody else has done so. */
    public static boolean claim(FileChannel channel) {
        try {
            // Beyond the data, since on some file systems a lock keeps readers out.
            return channel.tryLock(Long.MAX_VALUE - 1, 1, false) != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException unsupported) {
            return true;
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

    /** Waits until the disk has all that was written, and the file's name. */
    void sync() throws IOException {
        if (syncFailure != null) {
            throw syncFailure;
        }
        try {
            channel.force(false);
        } catch (IOException e) {
            syncFailure = e;
            throw e;
        }
        nameSynced = nameSynced || syncFolder(path);
    }

    /** Says whether it could. Not every file system can, and the folder may have been moved. */
    public static boolean syncFolder(Path file) {
        try (FileChannel folder = FileChannel.open(FileNames.directoryOf(file))) {
            folder.force(true);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Cuts off what a failed write left, enters the count, and waits for the disk. */
    @Override
    public void close() throws IOException {
        try (channel) {
            channel.truncate(Layout.HEADER_BYTES + eventBytes);
            header.setCount(LmdHeader.countFor(events));
            header.write(channel);
            sync();
        }
    }

    void delete() throws IOException {
        Files.delete(path);
    }
}
