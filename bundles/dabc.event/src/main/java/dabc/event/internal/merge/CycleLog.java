package dabc.event.internal.merge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cycle of every event, from the first reading of the files to the second. It is on disk, as it has no bound. */
final class CycleLog implements CycleTracker.Sink, AutoCloseable {
    private static final int STRETCH_BYTES = Integer.BYTES + 2 * Long.BYTES;

    private final ScratchFile file;
    private final List<Chain> chains = new ArrayList<>();
    private ScratchFile.@Nullable Reader reader;

    // The stretch of events with one cycle that is being written, or read.
    private long cycle;
    private long events;

    CycleLog(Path folder) throws IOException {
        file = new ScratchFile(folder);
    }

    @Override
    public void accept(Chain chain, long itsCycle) throws IOException {
        boolean newChain = chains.isEmpty() || !chains.get(chains.size() - 1).equals(chain);
        if (newChain || itsCycle != cycle) {
            endStretch();
            cycle = itsCycle;
        }
        if (newChain) {
            chains.add(chain);
        }
        events++;
    }

    private void endStretch() throws IOException {
        if (events > 0) {
            file.append(STRETCH_BYTES).putInt(chains.size() - 1).putLong(cycle).putLong(events);
            events = 0;
        }
    }

    /** The cycle in the run of one event after another, once all have been accepted. */
    long next() throws IOException {
        if (reader == null) {
            endStretch();
            Chain.align(chains);
            reader = file.read(0, file.size());
        }
        if (events == 0) {
            ByteBuffer stretch = reader.next(STRETCH_BYTES);
            cycle = chains.get(stretch.getInt()).inRun(stretch.getLong());
            events = stretch.getLong();
        }
        events--;
        return cycle;
    }

    /** As often as the writer saw it that saw it most. */
    long restarts() {
        return chains.stream().mapToLong(Chain::restarts).max().orElse(0);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
