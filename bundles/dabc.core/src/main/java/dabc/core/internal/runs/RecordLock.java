package dabc.core.internal.runs;

import dabc.core.internal.tree.Daemons;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * The file that shows a record to be in use, which is how a crash is told from a run that goes on. Its owner locks it,
 * but a file system may have no locks, or keep them to each host. So the file also names its owner, and a thread of its
 * own rewrites that line as a heartbeat. It also holds the room that the last record needs if the disk fills up.
 */
final class RecordLock implements AutoCloseable {
    private static final Duration HEARTBEAT_INTERVAL = Duration.ofSeconds(2);

    /** An owner that cannot be seen to have ended counts as dead after so long without a heartbeat. */
    private static final Duration HEARTBEAT_TIMEOUT = Duration.ofMinutes(1);

    private static final Duration WATCH_TIME = Duration.ofSeconds(5);
    private static final long WATCH_INTERVAL_MS = 250;
    private static final int MAX_LINE_BYTES = 512;
    private static final byte[] OWN_LINE = LockOwner.SELF.line().getBytes(StandardCharsets.US_ASCII);

    /** Closing any channel to a file ends the process's lock on it, so readers here must not open these. */
    private static final Set<Object> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final FileChannel channel;
    private final Object identity;
    private final CountDownLatch closed = new CountDownLatch(1);

    private RecordLock(Path path, FileChannel channel) throws IOException {
        this.path = path;
        this.channel = channel;
        this.identity = identityOf(path);
    }

    /** Throws {@link java.nio.file.FileAlreadyExistsException} if there is one. */
    static RecordLock create(Path path) throws IOException {
        FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        RecordLock lock;
        try {
            lock = new RecordLock(path, channel);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        HELD.add(lock.identity);
        acquire(channel);
        lock.writeOwner();
        Daemons.named("lock heartbeat").newThread(lock::beat).start();
        return lock;
    }

    /** Waits for the lock. Says whether it got it, which it does not on a file system without locks. */
    static boolean acquire(FileChannel channel) {
        try {
            channel.lock();
            return true;
        } catch (IOException | OverlappingFileLockException unavailable) {
            return false;
        }
    }

    /** Says whether it could. Setting the file's time instead would open and close it, and so end the lock. */
    private synchronized boolean writeOwner() {
        try {
            return closed.getCount() > 0 && channel.write(ByteBuffer.wrap(OWN_LINE), 0) == OWN_LINE.length;
        } catch (IOException full) {
            return false;
        }
    }

    private void beat() {
        try {
            // The first line needs no sync: an empty file that is new counts as held.
            while (!closed.await(HEARTBEAT_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
                if (writeOwner()) {
                    sync();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** A network file system shows a write to other hosts only after this. Says whether it could. */
    private boolean sync() {
        try {
            channel.force(false);
            return true;
        } catch (IOException triedAgainAtTheNextBeat) {
            return false;
        }
    }

    private static Object identityOf(Path path) throws IOException {
        return Objects.requireNonNullElse(
                Files.readAttributes(path, BasicFileAttributes.class).fileKey(), path);
    }

    /** Who holds this file, in words; empty if nobody does. It does not wait. */
    static Optional<String> holder(Path path) throws IOException {
        return inspect(path).flatMap(Reading::holder);
    }

    /**
     * The same, for a caller that is about to change what the holder wrote. The clocks of two hosts may differ, so a
     * heartbeat that seems old is watched for a few seconds.
     */
    static Optional<String> confirmedHolder(Path path) throws IOException {
        Reading first = inspect(path).orElse(null);
        if (first == null || !first.needsWatching()) {
            return Optional.ofNullable(first).flatMap(Reading::holder);
        }
        for (long waitedMs = 0; waitedMs < WATCH_TIME.toMillis(); waitedMs += WATCH_INTERVAL_MS) {
            try {
                Thread.sleep(WATCH_INTERVAL_MS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while watching " + path);
            }
            if (inspect(path).filter(now -> !now.written.equals(first.written)).isPresent()) {
                return Optional.of(first.ownerInWords());
            }
        }
        return Optional.empty();
    }

    /** Whether {@link #confirmedHolder} would wait. */
    static boolean needsWatching(Path path) {
        try {
            return inspect(path).filter(Reading::needsWatching).isPresent();
        } catch (IOException alsoThrownByConfirmedHolder) {
            return false;
        }
    }

    /**
     * What a lock file showed at one moment.
     *
     * @param mayBeAlive whether only the heartbeat can tell if its owner lives
     */
    private record Reading(Optional<LockOwner> owner, boolean locked, boolean mayBeAlive, Instant written) {
        Optional<String> holder() {
            boolean held =
                    locked || (mayBeAlive && written.plus(HEARTBEAT_TIMEOUT).isAfter(Instant.now()));
            return held ? Optional.of(ownerInWords()) : Optional.empty();
        }

        boolean needsWatching() {
            return mayBeAlive && holder().isEmpty();
        }

        String ownerInWords() {
            return owner.map(LockOwner::describe).orElse("another process");
        }
    }

    private static Optional<Reading> inspect(Path path) throws IOException {
        try {
            if (HELD.contains(identityOf(path))) {
                return Optional.of(new Reading(Optional.of(LockOwner.SELF), true, true, Instant.now()));
            }
            // Opening the file also makes NFS fetch its time anew.
            try (FileChannel channel = FileChannel.open(path)) {
                return Optional.of(
                        inspect(channel, Files.getLastModifiedTime(path).toInstant()));
            }
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException unreadable) {
            return Optional.of(new Reading(
                    Optional.empty(),
                    false,
                    true,
                    Files.getLastModifiedTime(path).toInstant()));
        }
    }

    private static Reading inspect(FileChannel channel, Instant written) throws IOException {
        String text =
                new String(Channels.newInputStream(channel).readNBytes(MAX_LINE_BYTES), StandardCharsets.ISO_8859_1);
        Optional<LockOwner> owner = LockOwner.parse(text);
        boolean locked = false;
        boolean hasLocks = true;
        try {
            locked = channel.tryLock(0, Long.MAX_VALUE, true) == null;
        } catch (OverlappingFileLockException anotherReaderHere) {
            locked = false;
        } catch (IOException unsupported) {
            hasLocks = false;
        }
        // A file that is still empty is about to get its line. An earlier release wrote none, and has only its lock.
        boolean mayBeAlive = owner.map(known -> !known.hasEnded()).orElse(text.isEmpty() || !hasLocks);
        return new Reading(owner, locked, mayBeAlive, written);
    }

    /** False if it was removed, or a restarted controller has put its own there. */
    boolean isInPlace() throws IOException {
        try {
            return identityOf(path).equals(identity);
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    /** Holds at least so much of the disk, if it can. Says whether it could. */
    synchronized boolean reserve(int bytes) {
        try {
            for (long size = Math.max(OWN_LINE.length, channel.size()); size < bytes; ) {
                size += channel.write(ByteBuffer.allocate((int) (bytes - size)), size);
            }
            return true;
        } catch (IOException full) {
            return false;
        }
    }

    void releaseRoom() throws IOException {
        channel.truncate(OWN_LINE.length);
    }

    @Override
    public synchronized void close() throws IOException {
        closed.countDown();
        try (channel) {
            if (isInPlace()) {
                Files.deleteIfExists(path);
            } else if (channel.isOpen()) {
                // It may have been moved with its folder, and must not go on naming a live process there.
                channel.truncate(1);
            }
        } finally {
            HELD.remove(identity);
        }
    }
}
