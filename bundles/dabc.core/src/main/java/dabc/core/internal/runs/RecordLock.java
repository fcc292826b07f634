package dabc.core.internal.runs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/**
 * The file that shows a record to be in use. Its lock ends with its process, which is how a crash is told from a run
 * that goes on. It also holds the room that the last record needs if the disk fills up.
 */
final class RecordLock implements AutoCloseable {
    /** On a file system without locks, a run counts as dead when its file has not been touched for so long. */
    private static final Duration SILENCE = Duration.ofMinutes(1);

    /** Closing any channel to a file ends the process's lock on it, so readers here must not open these. */
    private static final Set<Object> HELD = new HashSet<>();

    private final Path path;
    private final FileChannel channel;
    private final Object identity;

    private RecordLock(Path path, FileChannel channel) throws IOException {
        this.path = path;
        this.channel = channel;
        this.identity = identityOf(path);
    }

    /** Throws {@link java.nio.file.FileAlreadyExistsException} if there is one. */
    static synchronized RecordLock create(Path path) throws IOException {
        FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        acquire(channel);
        RecordLock lock = new RecordLock(path, channel);
        HELD.add(lock.identity);
        return lock;
    }

    /** Waits for the lock. Says whether the file system has locks. */
    static boolean acquire(FileChannel channel) {
        try {
            channel.lock();
            return true;
        } catch (IOException unsupported) {
            return false;
        }
    }

    private static Object identityOf(Path path) throws IOException {
        return Objects.requireNonNullElse(
                Files.readAttributes(path, BasicFileAttributes.class).fileKey(), path);
    }

    static synchronized boolean isHeld(Path path) throws IOException {
        try {
            if (HELD.contains(identityOf(path))) {
                return true;
            }
            try (FileChannel channel = FileChannel.open(path)) {
                // One that is still empty may be about to be locked.
                return channel.tryLock(0, Long.MAX_VALUE, true) == null || (channel.size() == 0 && isRecent(path));
            }
        } catch (NoSuchFileException e) {
            return false;
        } catch (IOException unsupported) {
            return isRecent(path);
        }
    }

    private static boolean isRecent(Path path) throws IOException {
        return Files.getLastModifiedTime(path).toInstant().plus(SILENCE).isAfter(Instant.now());
    }

    /** False if it was removed, or a restarted controller has put its own there. */
    boolean isInPlace() throws IOException {
        try {
            return identityOf(path).equals(identity);
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    /** Holds at least so much of the disk, if it can, and shows a sign of life. Says whether it could. */
    boolean reserve(int bytes) {
        try {
            for (long size = channel.size(); size < bytes; ) {
                size += channel.write(ByteBuffer.allocate((int) (bytes - size)), size);
            }
            // Setting the time would open and close the file, and so end the lock.
            channel.write(ByteBuffer.allocate(1), 0);
            return true;
        } catch (IOException full) {
            return false;
        }
    }

    void releaseRoom() throws IOException {
        channel.truncate(1);
    }

    @Override
    public void close() throws IOException {
        synchronized (RecordLock.class) {
            HELD.remove(identity);
            try (channel) {
                if (isInPlace()) {
                    Files.deleteIfExists(path);
                }
            }
        }
    }
}
