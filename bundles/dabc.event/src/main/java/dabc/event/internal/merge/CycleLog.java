package dabc.event.internal.merge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cycle of every event, from the first reading of the files to the second. It is on disk, as it has no bound. */
final class CycleLog implements CycleTracker.Sink, AutoCloseable {
    private static final int STRETCH_BYTES = Integer.BYTES + 2 * Long.BYTES;

    /** The cycles of one pass lie so far from those of the next. */
    private static final long CYCLES_OF_PASS = 1L << 48;

    private record Place(int pass, Chain chain) {}

    private final ScratchFile file;
    private final List<Segment> segments = new ArrayList<>();
    private final Map<Integer, Place> places = new HashMap<>();
    private long restarts;
    private ScratchFile.@Nullable Reader reader;

    // The stretch of events with one cycle that is being written, or read.
    private long cycle;
    private long events;

    CycleLog(Path folder) throws IOException {
        file = new ScratchFile(folder);
    }

    @Override
    public void accept(Segment segment, long itsCycle) throws IOException {
        boolean isNew = segment.index() == segments.size();
        if (isNew || itsCycle != cycle) {
            endStretch();
            cycle = itsCycle;
        }
        if (isNew) {
            segments.add(segment);
        }
        events++;
    }

    private void endStretch() throws IOException {
        if (events > 0) {
            file.append(STRETCH_BYTES)
                    .putInt(segments.size() - 1)
                    .putLong(cycle)
                    .putLong(events);
            events = 0;
        }
    }

    List<Segment> segments() {
        return segments;
    }

    /** The segments of each writer whose numbers have an order. */
    List<List<Segment>> writers() {
        return consecutive(segments).stream()
                .filter(writer -> Chain.of(writer).isOrdered())
                .toList();
    }

    private static List<List<Segment>> consecutive(List<Segment> segments) {
        List<List<Segment>> groups = new ArrayList<>();
        int expected = -1;
        for (Segment segment : segments.stream()
                .sorted(Comparator.comparingInt(Segment::index))
                .toList()) {
            if (segment.index() != expected || segment.boundary() == Segment.Boundary.NONE) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(segment);
            expected = segment.index() + 1;
        }
        return groups;
    }

    /** Once all events have been accepted. Those of a segment that is in no pass get the cycle 0. */
    void arrange(List<List<Segment>> passes) {
        for (int pass = 0; pass < passes.size(); pass++) {
            List<Chain> chains = new ArrayList<>();
            for (List<Segment> ofOneWriter : consecutive(passes.get(pass))) {
                Place place = new Place(pass, Chain.of(ofOneWriter));
                chains.add(place.chain);
                ofOneWriter.forEach(segment -> places.put(segment.index(), place));
                restarts = Math.max(restarts, Math.max(pass, place.chain.restarts()));
            }
            Chain.align(chains);
        }
    }

    /** The cycle in the run of one event after another, after {@link #arrange}. */
    long next() throws IOException {
        if (reader == null) {
            endStretch();
            reader = file.read(0, file.size());
        }
        if (events == 0) {
            ByteBuffer stretch = reader.next(STRETCH_BYTES);
            Place place = places.get(stretch.getInt());
            long ownCycle = stretch.getLong();
            cycle = place == null ? 0 : place.pass * CYCLES_OF_PASS + place.chain.inRun(ownCycle);
            events = stretch.getLong();
        }
        events--;
        return cycle;
    }

    long restarts() {
        return restarts;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
