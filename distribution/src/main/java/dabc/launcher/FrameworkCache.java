package dabc.launcher;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.stream.Stream;

/** This process's own folder for Felix, so that an installation can be read-only and shared. */
final class FrameworkCache implements AutoCloseable {
    private static final String PREFIX = "dabc-cache-";
    private static final String LOCK = "owner.lock";

    /** A folder that is younger may belong to a process that has yet to take its lock. */
    private static final Duration SETTLED = Duration.ofMinutes(1);

    private final Path root;
    private final FileChannel lock;

    private FrameworkCache(Path root) throws IOException {
        this.root = root;
        this.lock = FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        lock.lock();
    }

    static FrameworkCache create() throws IOException {
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        // Not createTempDirectory, whose secure random numbers cost start-up time. Making a folder never follows a
        // link.
        Path root =
                temporary.resolve(PREFIX + ProcessHandle.current().pid() + "-" + Long.toHexString(System.nanoTime()));
        Files.createDirectory(root, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        return new FrameworkCache(root);
    }

    private void removeOrphans() throws IOException {
        try (DirectoryStream<Path> all = Files.newDirectoryStream(root.resolveSibling("."), PREFIX + "*")) {
            for (Path other : all) {
                if (!other.normalize().equals(root.normalize())) {
                    removeIfOrphaned(other, root);
                }
            }
        }
    }

    Path folder() {
        return root.resolve("felix");
    }

    /** A killed process leaves its folder behind, but not its lock. Says whether the folder was removed. */
    private static boolean removeIfOrphaned(Path other, Path own) {
        try {
            boolean candidate = Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
                    && Files.getOwner(other).equals(Files.getOwner(own))
                    && Files.getLastModifiedTime(other)
                            .toInstant()
                            .plus(SETTLED)
                            .isBefore(Instant.now());
            if (!candidate) {
                return false;
            }
            try (FileChannel theirs = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
                boolean orphaned = theirs.tryLock() != null;
                if (orphaned) {
                    delete(other);
                }
                return orphaned;
            }
        } catch (IOException | UncheckedIOException e) {
            return false; // Another process is removing it.
        }
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        }
    }

    @Override
    public void close() {
        try (lock) {
            // At the end, where it does not delay a run.
            removeOrphans();
            delete(root);
        } catch (IOException | UncheckedIOException e) {
            System.err.println("dabc: " + root + " is left behind: " + e.getMessage());
        }
    }
}
