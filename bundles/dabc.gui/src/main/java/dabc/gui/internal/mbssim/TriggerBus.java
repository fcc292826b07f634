package dabc.gui.internal.mbssim;

import dabc.mbs.Mbs;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The triggers that all nodes share, which is what gives them equal event numbers. As on a real trigger bus, the
 * slowest node's dead time holds up all. Any thread may call.
 */
final class TriggerBus {
    private static final int LEAST_WINDOW = 256;
    private static final double WINDOW_S = 0.25;
    private static final double NS_PER_S = 1e9;

    /** Every so many events is a calibration trigger, so that there is more than one type to count. */
    private static final int CALIBRATION_PERIOD = 100;

    private static final int CALIBRATION = 2;

    private final long[] readOut;
    private final NavigableMap<Long, Integer> startsAndStops = new TreeMap<>();
    private double rate;
    private boolean running;
    private long issued;
    private double due;
    private long dueAtNs;

    /** Triggers to read out: up to {@code last}, of which only the first can be a start or a stop. */
    record Batch(long last, int firstType) {}

    TriggerBus(int nodes, double rate) {
        readOut = new long[nodes];
        this.rate = rate;
    }

    static int typeOf(long number) {
        return number % CALIBRATION_PERIOD == 0 ? CALIBRATION : Mbs.TRIGGER_ORDINARY;
    }

    synchronized void setRunning(boolean wanted) {
        if (running != wanted) {
            running = wanted;
            startsAndStops.put(++issued, wanted ? Mbs.TRIGGER_START : Mbs.TRIGGER_STOP);
            due = 0;
            dueAtNs = System.nanoTime();
        }
    }

    synchronized boolean isRunning() {
        return running;
    }

    synchronized void setRate(double eventsPerSecond) {
        rate = eventsPerSecond;
    }

    /** Only while no node reads out. */
    synchronized void clear() {
        Arrays.fill(readOut, 0);
        startsAndStops.clear();
        issued = 0;
    }

    /** Takes note that a node has read out so many events, and gives it the next. */
    synchronized Batch next(int node, long done) {
        readOut[node] = done;
        long slowest = slowest();
        startsAndStops.headMap(slowest, true).clear();
        if (running) {
            long nowNs = System.nanoTime();
            due += rate * (nowNs - dueAtNs) / NS_PER_S;
            dueAtNs = nowNs;
            // Triggers in the dead time are not made up for.
            issued += Math.max(0, Math.min((long) due, slowest + window() - issued));
            due -= Math.floor(due);
        }
        Long special = startsAndStops.higherKey(done + 1);
        return new Batch(
                special == null ? issued : special - 1, startsAndStops.getOrDefault(done + 1, typeOf(done + 1)));
    }

    private long slowest() {
        return Arrays.stream(readOut).min().orElse(0);
    }

    private long window() {
        return Math.max(LEAST_WINDOW, (long) (rate * WINDOW_S));
    }

    synchronized boolean isReadOut() {
        return slowest() == issued;
    }

    /** How much of its room for waiting triggers a node has used, in percent. */
    synchronized double fill(int node) {
        return Math.min(100, 100.0 * (issued - readOut[node]) / window());
    }
}
