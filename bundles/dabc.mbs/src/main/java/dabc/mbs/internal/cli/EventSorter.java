package dabc.mbs.internal.cli;

import dabc.mbs.EventView;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Sorts any amount of events by number, through files in a scratch folder. A builder's file ascends but for the events
 * that it took over from another, so each ascending stretch becomes one run, and the runs are merged.
 */
final class EventSorter implements AutoCloseable {
    /** The key is the event's number, continued across the wrap at 2^32. */
    @SuppressWarnings("ArrayRecordComponent") // Events are never compared as records.
    record Event(long key, byte[] bytes) {}

    /** So many events are sorted in memory first, which keeps the runs few even for shuffled input. */
    private static final long MEMORY_BYTES = 32 << 20;

    private static final int OVERHEAD_BYTES = 48;
    private static final int STREAM_BYTES = 1 << 16;
    private static final int MOST_OPEN_RUNS = 200;

    private final Path folder;
    private final List<Event> unsorted = new ArrayList<>();
    private final List<Path> runs = new ArrayList<>();
    private final PriorityQueue<Reader> readers =
            new PriorityQueue<>(Comparator.comparingLong(reader -> reader.head.key()));
    private @Nullable DataOutputStream run;
    private @Nullable IOException failure;
    private long unsortedBytes;
    private long lastInRun;
    private int runsMade;
    private boolean any;
    private long previous;
    private long firstOfFile;
    private boolean fileBegun;
    private boolean merging;

    private static final class Reader {
        final DataInputStream in;
        Event head = new Event(0, new byte[0]);

        Reader(Path file) throws IOException {
            in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file), STREAM_BYTES));
        }

        boolean advance() throws IOException {
            int length = in.readInt();
            if (length == 0) {
                in.close();
                return false;
            }
            head = new Event(in.readLong(), new byte[length]);
            in.readFully(head.bytes());
            return true;
        }
    }

    EventSorter(Path parent) throws IOException {
        folder = Files.createTempDirectory(parent, ".merge");
    }

    /** A file's first event is taken to be within 2^31 of the first event of the file before. */
    void nextFile() {
        previous = firstOfFile;
        fileBegun = false;
    }

    /** Says whether to go on; if not, {@link #checkFailure()} says why. */
    boolean add(EventView event) {
        previous = any ? previous + (int) (event.number() - previous) : event.number();
        firstOfFile = fileBegun ? firstOfFile : previous;
        any = true;
        fileBegun = true;
        byte[] bytes = new byte[event.size()];
        event.data().get(event.offset(), bytes);
        unsorted.add(new Event(previous, bytes));
        unsortedBytes += bytes.length + OVERHEAD_BYTES;
        try {
            if (unsortedBytes >= MEMORY_BYTES) {
                spill();
            }
        } catch (IOException e) {
            failure = e;
        }
        return failure == null;
    }

    void checkFailure() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }

    private void spill() throws IOException {
        unsorted.sort(Comparator.comparingLong(Event::key));
        for (Event event : unsorted) {
            append(event);
        }
        unsorted.clear();
        unsortedBytes = 0;
    }

    private void append(Event event) throws IOException {
        if (event.key() < lastInRun) {
            endRun();
        }
        if (run == null) {
            Path file = folder.resolve("run" + runsMade++);
            runs.add(file);
            run = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), STREAM_BYTES));
        }
        run.writeInt(event.bytes().length);
        run.writeLong(event.key());
        run.write(event.bytes());
        lastInRun = event.key();
    }

    private void endRun() throws IOException {
        if (run != null) {
            try (DataOutputStream ending = run) {
                run = null;
                ending.writeInt(0);
            }
        }
    }

    /** The events in order, and then null. */
    @Nullable
    Event next() throws IOException {
        if (!merging) {
            merging = true;
            spill();
            endRun();
            while (runs.size() > MOST_OPEN_RUNS) {
                open(MOST_OPEN_RUNS);
                for (Event event = poll(); event != null; event = poll()) {
                    append(event);
                }
                endRun();
            }
            open(runs.size());
        }
        return poll();
    }

    private void open(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            Path file = runs.remove(0);
            Reader reader = new Reader(file);
            // Its space is given back when it has been read.
            Files.delete(file);
            if (reader.advance()) {
                readers.add(reader);
            }
        }
    }

    private @Nullable Event poll() throws IOException {
        Reader reader = readers.poll();
        if (reader == null) {
            return null;
        }
        Event event = reader.head;
        if (reader.advance()) {
            readers.add(reader);
        }
        return event;
    }

    @Override
    public void close() throws IOException {
        try (DataOutputStream unfinished = run) {
            for (Reader reader : readers) {
                reader.in.close();
            }
        } finally {
            for (Path file : runs) {
                Files.deleteIfExists(file);
            }
            Files.delete(folder);
        }
    }
}
