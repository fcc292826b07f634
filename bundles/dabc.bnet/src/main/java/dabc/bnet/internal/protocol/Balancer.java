package dabc.bnet.internal.protocol;

import java.util.Arrays;
import java.util.List;

/** Lowers the weight of a builder whose backlog holds the sender up, and raises it again bit by bit. */
final class Balancer {
    private static final int TICKS_PER_JUDGEMENT = 4;
    private static final int CALM_JUDGEMENTS_BEFORE_RAISE = 8;

    /** How much longer than the others' a builder's backlog must be, for its weight, to count as slow. */
    private static final int SLOW_FACTOR = 3;

    private final long[] backlogs;
    private int ticks;
    private int crowdedTicks;
    private int calm;

    Balancer(int nodes) {
        backlogs = new long[nodes];
    }

    /** @param crowded whether the sender is running out of room */
    void sample(List<? extends Lane<?>> lanes, boolean crowded) {
        for (int i = 0; i < lanes.size(); i++) {
            backlogs[lanes.get(i).node] += lanes.get(i).backlog;
        }
        ticks++;
        crowdedTicks += crowded ? 1 : 0;
    }

    /** Changes the weights if the samples call for it, and says whether it did. */
    boolean adjust(byte[] weights) {
        if (ticks < TICKS_PER_JUDGEMENT) {
            return false;
        }
        boolean changed = crowdedTicks == ticks && lowerSlowest(weights);
        calm = changed ? 0 : calm + 1;
        if (calm == CALM_JUDGEMENTS_BEFORE_RAISE) {
            calm = 0;
            changed = raise(weights);
        }
        forget();
        return changed;
    }

    void forget() {
        Arrays.fill(backlogs, 0);
        ticks = 0;
        crowdedTicks = 0;
    }

    private boolean lowerSlowest(byte[] weights) {
        long allBacklog = 0;
        long allWeight = 0;
        for (int node = 0; node < weights.length; node++) {
            allBacklog += backlogs[node];
            allWeight += weights[node];
        }
        boolean changed = false;
        for (int node = 0; node < weights.length; node++) {
            long othersBacklog = allBacklog - backlogs[node];
            long othersWeight = allWeight - weights[node];
            if (weights[node] > 1 && backlogs[node] * othersWeight > SLOW_FACTOR * othersBacklog * weights[node]) {
                weights[node] = (byte) (weights[node] / 2);
                changed = true;
            }
        }
        return changed;
    }

    private static boolean raise(byte[] weights) {
        boolean changed = false;
        for (int node = 0; node < weights.length; node++) {
            if (weights[node] > 0 && weights[node] < Plan.FULL_WEIGHT) {
                weights[node] = (byte) Math.min(Plan.FULL_WEIGHT, weights[node] + 1 + weights[node] / 4);
                changed = true;
            }
        }
        return changed;
    }
}
