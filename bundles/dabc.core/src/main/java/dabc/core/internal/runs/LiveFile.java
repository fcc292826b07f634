package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.DataFile;
import dabc.core.FileFormat.Contents;
import dabc.core.internal.balance.PartCounters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link DataFile}. Its lock is held only to copy the figures, which must fit each other. */
public final class LiveFile implements DataFile, PartCounters.File {
    private static final long UNKNOWN = -1;

    final Path path;

    private final String format;
    private final Runnable changed;
    private final Instant opened = Ledger.now();
    private @Nullable Instant closed;
    private boolean removed;
    private @Nullable String lossReason;
    private volatile @Nullable String checkFault;
    private volatile long sizeAtClose = UNKNOWN;
    private long events;
    private long bytes;
    private long first;
    private long last;
    private long gaps;
    private int crc;

    LiveFile(Path path, String format, Runnable changed) {
        this.path = path.toAbsolutePath().normalize();
        this.format = format;
        this.changed = changed;
    }

    @Override
    public synchronized void update(long events, long bytes, long first, long last, long gaps, int crc) {
        this.events = events;
        this.bytes = bytes;
        this.first = first;
        this.last = last;
        this.gaps = gaps;
        this.crc = crc;
    }

    @Override
    public void closed() {
        try {
            sizeAtClose = Files.size(path);
        } catch (IOException e) {
            sizeAtClose = UNKNOWN; // The check at the end of the run names the cause.
        }
        synchronized (this) {
            closed = Ledger.now();
        }
        changed.run();
    }

    @Override
    public synchronized void removed() {
        removed = true;
    }

    @Override
    public void lost(String reason) {
        synchronized (this) {
            lossReason = reason;
        }
        changed.run();
    }

    @Override
    public synchronized long events() {
        return removed ? 0 : events;
    }

    @Override
    public synchronized boolean isLost() {
        return lossReason != null || checkFault != null;
    }

    /** What its writer has reported with {@link #lost}. */
    synchronized Optional<String> loss() {
        return Optional.ofNullable(lossReason)
                .filter(unused -> events() > 0)
                .map(reason -> path + " " + reason + "; its " + events + " events are lost");
    }

    /** At the end of the run: says if the file is not in its place at its size. It may wait for the disk. */
    Optional<String> check() {
        Contents written = contents();
        if (events() == 0 || isLost()) {
            return Optional.empty();
        }
        String fault;
        try {
            long size = Files.size(path);
            if (size >= written.bytes() && (sizeAtClose == UNKNOWN || size == sizeAtClose)) {
                return Optional.empty();
            }
            fault = "has " + size + " bytes, but "
                    + (sizeAtClose < written.bytes() ? "at least " + written.bytes() : sizeAtClose) + " were written";
        } catch (NoSuchFileException e) {
            fault = "has been moved or deleted";
        } catch (IOException e) {
            fault = "cannot be found: " + DabcException.describe(e);
        }
        checkFault = fault;
        return Optional.of(path + ", with " + written.events() + " events, " + fault);
    }

    private synchronized Contents contents() {
        return new Contents(events, bytes, first, last, gaps, crc);
    }

    synchronized Optional<FileEntry> entry(String node, String session) {
        return removed
                ? Optional.empty()
                : Optional.of(new FileEntry(
                        path,
                        format,
                        node,
                        session,
                        opened,
                        closed,
                        contents(),
                        lossReason == null ? checkFault : lossReason));
    }
}
