package dabc.launcher;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
        if (!isLockedByOther(lock)) {
            lock.write(StandardCharsets.UTF_8.encode(hostName()));
        }
    }

    /** Takes the lock if it is free. Where the file system has no locks, nobody has it. */
    private static boolean isLockedByOther(FileChannel file) {
        try {
            return file.tryLock() == null;
        } catch (IOException unsupported) {
            return false;
        }
    }

    private static String hostName() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException notLinux) {
            return "";
        }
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

    /**
     * A killed process leaves its folder behind. Hosts may share TMPDIR without sharing its locks, so each judges only
     * its own folders. Says whether the folder was removed.
     */
    private static boolean removeIfOrphaned(Path other, Path own) {
        try {
            boolean candidate = Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
                    && Files.getOwner(other).equals(Files.getOwner(own))
                    && Files.getLastModifiedTime(other)
                            .toInstant()
                            .plus(SETTLED)
                            .isBefore(Instant.now());
            if (!candidate || hasLiveProcess(other)) {
                return false;
            }
            // Empty in the folders of earlier releases.
            String host = Files.readString(other.resolve(LOCK));
            if (!host.isEmpty() && !host.equals(hostName())) {
                return false;
            }
            try (FileChannel theirs = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
                boolean orphaned = !isLockedByOther(theirs);
                if (orphaned) {
                    delete(other);
                }
                return orphaned;
            }
        } catch (IOException | UncheckedIOException e) {
            return false; // Another process is removing it.
        }
    }

    /** In a container every start may get the same process id, so this process itself does not count. */
    private static boolean hasLiveProcess(Path folder) {
        Matcher name = Pattern.compile(PREFIX + "(\\d{1,9})-.*").matcher(String.valueOf(folder.getFileName()));
        return name.matches()
                && ProcessHandle.of(Long.parseLong(name.group(1)))
                        .filter(process -> !process.equals(ProcessHandle.current()))
                        .isPresent();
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
        try {
            // NFS keeps a deleted file that is open under another name, and the folder could then not be removed.
            lock.close();
            // At the end, where it does not delay a run.
            removeOrphans();
            delete(root);
        } catch (IOException | UncheckedIOException e) {
            System.err.println("dabc: " + root + " is left behind: " + e.getMessage());
        }
    }
}
