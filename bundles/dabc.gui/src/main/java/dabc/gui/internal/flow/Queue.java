package dabc.gui.internal.flow;

import java.util.ArrayDeque;
import java.util.function.ToLongFunction;

/** One queue, as successive digests show it. */
final class Queue {
    private static final int WINDOW = 5;
    private static final double FULL = 0.7;

    /** @param taken how many buffers have left the queue */
    record Count(long clockMs, long events, long bytes, long taken, int fill, int capacity) {}

    private final ArrayDeque<Count> counts = new ArrayDeque<>();
    private long stuckMs;
    private boolean isRunning;

    void add(Count count, boolean running) {
        Count last = counts.peekLast();
        if (last != null && (count.events() < last.events() || count.clockMs() < last.clockMs())) {
            // The node was configured or started anew.
            counts.clear();
            last = null;
        }
        stuckMs = running && last != null && last.fill() > 0 && count.fill() > 0 && count.taken() == last.taken()
                ? stuckMs + count.clockMs() - last.clockMs()
                : 0;
        if (!running || counts.size() == WINDOW) {
            counts.pollFirst();
        }
        counts.add(count);
        isRunning = running;
    }

    /** How long buffers have waited in it while none was taken. */
    long stuckMs() {
        return stuckMs;
    }

    /** What DoStop has left in it is no back-pressure. */
    boolean isFull() {
        return isRunning
                && counts.size() == WINDOW
                && counts.stream().mapToInt(Count::fill).sum() >= FULL * WINDOW * Math.max(1, capacity());
    }

    int fill() {
        return counts.getLast().fill();
    }

    int capacity() {
        return counts.getLast().capacity();
    }

    double eventsPerSecond() {
        return rate(Count::events);
    }

    double bytesPerSecond() {
        return rate(Count::bytes);
    }

    private double rate(ToLongFunction<Count> total) {
        long spanMs = counts.getLast().clockMs() - counts.getFirst().clockMs();
        long added = total.applyAsLong(counts.getLast()) - total.applyAsLong(counts.getFirst());
        return spanMs <= 0 || stuckMs >= Diagnosis.STALLED_MS ? 0 : Math.round(10_000.0 * added / spanMs) / 10.0;
    }
}
