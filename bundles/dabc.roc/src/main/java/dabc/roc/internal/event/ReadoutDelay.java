package dabc.roc.internal.event;

import dabc.roc.internal.format.Messages;

/**
 * Gives one nXYTER's hits their full times. The chip sometimes sets the previous-epoch flag wrongly, so it is believed
 * only if the readout can have held the hit until the epoch was over.
 */
final class ReadoutDelay {
    private static final int LATENCY_NS = 48;
    private static final int NS_PER_QUEUED_HIT = 32;

    /** Four hits for each channel. */
    private static final int DEEPEST_QUEUE = 4 * Messages.CHANNELS;

    private int epoch;
    private int hitsInEpoch;
    private int hitsInEpochBefore;
    private long latest;
    private long flagsIgnored;

    long timeOf(long hit, int currentEpoch) {
        if (currentEpoch != epoch) {
            hitsInEpochBefore = currentEpoch == epoch + 1 ? hitsInEpoch : 0;
            hitsInEpoch = 0;
            epoch = currentEpoch;
        }
        int queued = hitsInEpochBefore + hitsInEpoch++;
        long time = Messages.time(hit, currentEpoch);
        if (Messages.isOfPreviousEpoch(hit, currentEpoch) && !canHaveWaited(hit, time, queued)) {
            flagsIgnored++;
            time += Messages.EPOCH_NS;
        }
        if (queued == 0 || Messages.since(time, latest) > 0) {
            latest = time;
        }
        return time;
    }

    /** The longest wait must reach into this epoch, and past every hit that has overtaken this one. */
    private boolean canHaveWaited(long hit, long time, int queued) {
        int longestNs = LATENCY_NS + NS_PER_QUEUED_HIT * Math.min(queued, DEEPEST_QUEUE);
        return Messages.timeInEpoch(hit) + longestNs >= Messages.EPOCH_NS
                && (queued == 0 || Messages.since(latest, time) <= longestNs);
    }

    long flagsIgnored() {
        return flagsIgnored;
    }
}
