package dabc.event.internal.file;

import dabc.core.DabcException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;

/** The file system calls that writing, merging and recovering share. */
public final class Disk {
    private Disk() {}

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

    /** Writes all that remains of the bytes, and gives the offset after them. */
    public static long write(FileChannel channel, ByteBuffer bytes, long offset) throws IOException {
        long at = offset;
        while (bytes.hasRemaining()) {
            at += channel.write(bytes, at);
        }
        return at;
    }

    /** Says whether it could. Not every file system can, and the folder may have been moved. */
    public static boolean syncFolder(Path file) {
        try (FileChannel folder = FileChannel.open(folderOf(file))) {
            folder.force(true);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    public static Path folderOf(Path file) {
        return Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
    }

    public static Path pathOf(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new DabcException("\"" + name + "\" cannot be a file name: " + e.getReason(), e);
        }
    }
}
