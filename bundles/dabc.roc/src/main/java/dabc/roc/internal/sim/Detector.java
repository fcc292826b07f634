package dabc.roc.internal.sim;

import dabc.roc.internal.format.Messages;
import java.util.SplittableRandom;

/**
 * Makes a board's messages from true time. Syncs fall on fixed true times, so all boards agree on them; the board
 * stamps everything with its own clock. A hit's ADC value is the low 12 bits of its true time.
 */
public final class Detector {
    /** Takes the messages in the order in which the board reads them out. */
    public interface Sink {
        void add(long message, long trueNs);
    }

    private static final long SYNC_PERIOD_NS = 256L * Messages.EPOCH_NS;
    private static final int SYNC_IN_EPOCH_NS = 0x344;
    private static final int AUX_PERIOD_NS = 1_000_000;
    private static final int CLOCK_OFFSET_PER_NUMBER_NS = 1_234_567;
    private static final int PULSER_CHANNEL = 1;

    /** Messages are read out a little after their time, which may be in the next epoch. */
    private static final int SHORT_DELAY_NS = 40;

    /** A hit may wait this long, if its epoch is not over before. */
    private static final int LONG_DELAY_MASK = 0x7FF;

    private final int roc;
    private final double drift;
    private final long anchorNs;
    private final double meanGapNs;
    private final SplittableRandom random;
    private long nowNs;
    private long nextHitNs;
    private double hitFractionNs;
    private long nextSyncNs;
    private long nextAuxNs;
    private long nextPulseNs = Long.MAX_VALUE;
    private long pulsePeriodNs;
    private int pulsesLeft;
    private long epoch;

    /** @param anchorNs the true time from which the clock drifts */
    public Detector(int roc, double hitsPerSecond, double driftPpm, long seed, long anchorNs) {
        this.roc = roc;
        this.drift = driftPpm * 1e-6;
        this.anchorNs = anchorNs;
        this.meanGapNs = 1e9 / hitsPerSecond;
        this.random = new SplittableRandom(seed * Messages.ROCS + roc);
        skipTo(anchorNs);
    }

    /** Goes on from this time, and makes nothing for the time in between. */
    void skipTo(long trueNs) {
        nowNs = trueNs;
        nextHitNs = Double.isInfinite(meanGapNs) ? Long.MAX_VALUE : trueNs;
        nextAuxNs = trueNs + AUX_PERIOD_NS;
        nextPulseNs = pulsesLeft > 0 ? trueNs : Long.MAX_VALUE;
        epoch = Long.MIN_VALUE;
        planSync();
    }

    long nowNs() {
        return nowNs;
    }

    private void planSync() {
        long offset = SYNC_IN_EPOCH_NS + SHORT_DELAY_NS;
        nextSyncNs = (Math.floorDiv(nowNs - offset - 1, SYNC_PERIOD_NS) + 1) * SYNC_PERIOD_NS + offset;
    }

    /** Test pulses show as aux messages on channel 1. */
    void pulse(int count, long delayNs, long periodNs) {
        pulsesLeft = count;
        pulsePeriodNs = periodNs;
        nextPulseNs = count > 0 ? nowNs + delayNs : Long.MAX_VALUE;
    }

    /** Makes the messages that are read out before this time. */
    public void runUntil(long trueNs, Sink sink) {
        while (true) {
            long other = Math.min(nextSyncNs, Math.min(nextAuxNs, nextPulseNs));
            for (long end = Math.min(other, trueNs); nextHitNs < end; ) {
                hit(sink);
            }
            if (other >= trueNs) {
                nowNs = trueNs;
                return;
            }
            markEpoch(other, sink);
            long at = other - SHORT_DELAY_NS;
            if (other == nextSyncNs) {
                sink.add(Messages.sync(roc, Messages.epochOf(at), ownTime(at)), at);
                nextSyncNs += SYNC_PERIOD_NS;
            } else if (other == nextAuxNs) {
                sink.add(Messages.aux(roc, 0, ownTime(at)), at);
                nextAuxNs += AUX_PERIOD_NS;
            } else {
                sink.add(Messages.aux(roc, PULSER_CHANNEL, ownTime(at)), at);
                nextPulseNs = --pulsesLeft > 0 ? other + pulsePeriodNs : Long.MAX_VALUE;
            }
        }
    }

    private void hit(Sink sink) {
        long dice = random.nextLong();
        int intoEpochNs = markEpoch(nextHitNs, sink);
        int delayNs = (int) dice & LONG_DELAY_MASK;
        long at = nextHitNs - (delayNs + SHORT_DELAY_NS < intoEpochNs ? delayNs : delayNs % SHORT_DELAY_NS);
        long own = ownTime(at);
        // The sum of two dice makes a beam spot in the middle of each chip.
        int channel = Messages.bits(dice, 17, 12) + Messages.bits(dice, 23, 18);
        boolean previous = own >> Messages.EPOCH_BITS != epoch;
        sink.add(Messages.hit(roc, Messages.bits(dice, 25, 24), channel, (int) at & 0xFFF, own, previous), at);
        hitFractionNs += meanGapNs * (dice >>> 32) * 0x1p-31;
        long wholeNs = (long) hitFractionNs;
        nextHitNs += wholeNs;
        hitFractionNs -= wholeNs;
    }

    /** Gives the time since the epoch began. */
    private int markEpoch(long trueNs, Sink sink) {
        long own = ownTime(trueNs);
        if (own >> Messages.EPOCH_BITS != epoch) {
            epoch = own >> Messages.EPOCH_BITS;
            sink.add(Messages.epoch(roc, (int) epoch), trueNs);
        }
        return (int) own & (Messages.EPOCH_NS - 1);
    }

    private long ownTime(long trueNs) {
        return trueNs + (long) roc * CLOCK_OFFSET_PER_NUMBER_NS + (long) Math.floor(drift * (trueNs - anchorNs));
    }
}
