package dabc.event.internal.merge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Sorts any amount of events through a scratch file. Each ascending stretch becomes one run, and the runs are merged.
 * Of a run only the next key is in memory, so large events cost no more than one of them.
 */
final class EventSorter implements AutoCloseable {
    interface Sink {
        void accept(SortKey key, byte[] event) throws IOException;
    }

    /** So many events are sorted in memory first, which keeps the runs few even for shuffled input. */
    private static final long MEMORY_BYTES = 32 << 20;

    private static final int OVERHEAD_BYTES = 96;
    private static final int MAX_OPEN_RUNS = 1024;

    @SuppressWarnings("ArrayRecordComponent") // Entries are never compared as records.
    private record Entry(SortKey key, byte[] event) {}

    private record Run(long from, long to) {}

    private record Head(SortKey key, ScratchFile.Reader reader) {}

    private final Path folder;
    private final Comparator<SortKey> order;
    private final List<Entry> unsorted = new ArrayList<>();
    private final Queue<Run> runs = new ArrayDeque<>();
    private @Nullable ScratchFile scratch;
    private @Nullable SortKey lastInRun;
    private long runStart;
    private long unsortedBytes;

    EventSorter(Path folder, Comparator<SortKey> order) {
        this.folder = folder;
        this.order = order;
    }

    void add(SortKey key, byte[] event) throws IOException {
        unsorted.add(new Entry(key, event));
        unsortedBytes += (long) event.length + OVERHEAD_BYTES;
        if (unsortedBytes >= MEMORY_BYTES) {
            drainMemory(this::append);
        }
    }

    private void drainMemory(Sink sink) throws IOException {
        if (unsorted.size() > 1) {
            unsorted.sort(Comparator.comparing(Entry::key, order));
        }
        for (Entry entry : unsorted) {
            sink.accept(entry.key, entry.event);
        }
        unsorted.clear();
        unsortedBytes = 0;
    }

    private ScratchFile scratch() throws IOException {
        if (scratch == null) {
            scratch = new ScratchFile(folder);
        }
        return scratch;
    }

    private void append(SortKey key, byte[] event) throws IOException {
        if (lastInRun != null && order.compare(key, lastInRun) < 0) {
            endRun();
        }
        key.write(scratch());
        scratch().append(event);
        lastInRun = key;
    }

    private void endRun() throws IOException {
        runs.add(new Run(runStart, scratch().size()));
        runStart = scratch().size();
        lastInRun = null;
    }

    /** Gives all events in order, and is empty afterwards. */
    void drain(Sink sink) throws IOException {
        if (scratch == null) {
            drainMemory(sink);
            return;
        }
        drainMemory(this::append);
        endRun();
        while (runs.size() > MAX_OPEN_RUNS) {
            merge(MAX_OPEN_RUNS, this::append);
            endRun();
        }
        merge(runs.size(), sink);
        close();
    }

    private void merge(int count, Sink sink) throws IOException {
        PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::key, order));
        for (int i = 0; i < count; i++) {
            Run run = runs.remove();
            ScratchFile.Reader reader = scratch().read(run.from, run.to);
            heads.add(new Head(SortKey.read(reader), reader));
        }
        for (Head head = heads.poll(); head != null; head = heads.poll()) {
            byte[] event = new byte[head.key.length()];
            head.reader.next(event);
            sink.accept(head.key, event);
            if (head.reader.hasMore()) {
                heads.add(new Head(SortKey.read(head.reader), head.reader));
            }
        }
    }

    @Override
    public void close() throws IOException {
        ScratchFile open = scratch;
        scratch = null;
        runStart = 0;
        if (open != null) {
            open.close();
        }
    }
}
