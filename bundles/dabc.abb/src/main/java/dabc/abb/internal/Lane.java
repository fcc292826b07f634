package dabc.abb.internal;

import dabc.abb.internal.dma.Mover;
import dabc.abb.internal.dma.Region;
import dabc.core.Buffer;
import java.io.IOException;

/** One direction of a transport: the transfer that is under way, its deadline, and when to look at it again. */
final class Lane {
    /** A polled transfer is looked at without pause for so long, and then at each tick. */
    private static final long SPIN_NS = 1_000_000;

    final Mover mover;
    private final String label;
    private final long timeoutNs;
    private final Runnable lookAgainNow;
    private final Runnable lookAgainSoon;
    private boolean busy;
    private long begunAtNs;

    Lane(Mover mover, String label, long timeoutNs, Runnable lookAgainNow, Runnable lookAgainSoon) {
        this.mover = mover;
        this.label = label;
        this.timeoutNs = timeoutNs;
        this.lookAgainNow = lookAgainNow;
        this.lookAgainSoon = lookAgainSoon;
    }

    boolean isBusy() {
        return busy;
    }

    void begin(Region region, Buffer segment, int offset, int bytes) throws IOException {
        mover.begin(region, segment, offset, bytes);
        busy = true;
        begunAtNs = System.nanoTime();
    }

    /** Whether the transfer has ended well. After a failure the lane is idle, and the transfer can be begun again. */
    boolean completes() throws IOException {
        busy = false;
        // The clock first, so that a pause of this thread cannot make a finished transfer look late.
        long elapsedNs = System.nanoTime() - begunAtNs;
        Mover.Progress progress = mover.poll();
        if (progress == Mover.Progress.DONE) {
            return true;
        }
        if (elapsedNs > timeoutNs) {
            mover.abort();
            throw new IOException(label + " did not end within " + timeoutNs / 1e9 + " s");
        }
        busy = true;
        if (progress == Mover.Progress.POLLED && elapsedNs < SPIN_NS) {
            lookAgainNow.run();
        } else {
            lookAgainSoon.run();
        }
        return false;
    }

    void abort() {
        if (busy) {
            busy = false;
            mover.abort();
        }
    }
}
