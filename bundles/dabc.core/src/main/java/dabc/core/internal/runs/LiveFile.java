package dabc.core.internal.runs;

import dabc.core.DataFile;
import dabc.core.FileFormat.Contents;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link DataFile}. Its lock is held only to copy the figures, which must fit each other. */
final class LiveFile implements DataFile {
    final Path path;

    private final String format;
    private final Runnable changed;
    private final Instant opened = Ledger.now();
    private @Nullable Instant closed;
    private boolean removed;
    private @Nullable String loss;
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
            loss = path + " " + reason + "; its " + events + " events are lost";
        }
        changed.run();
    }

    synchronized Optional<String> loss() {
        return Optional.ofNullable(loss);
    }

    synchronized Optional<FileEntry> entry(String node, String session) {
        Contents contents = new Contents(events, bytes, first, last, gaps, crc);
        return removed
                ? Optional.empty()
                : Optional.of(new FileEntry(path, format, node, session, opened, closed, contents));
    }
}
