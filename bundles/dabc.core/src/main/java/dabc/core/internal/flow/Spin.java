package dabc.core.internal.flow;

import java.util.function.BooleanSupplier;

/**
 * A short busy wait before a thread blocks, because waking it costs more than passing a queue of small buffers. It is
 * tried ever more rarely while it fails, so a slow source or a crowded machine pays next to nothing. One thread only.
 */
final class Spin {
    private static final long LONGEST_NS = 20_000;
    private static final int MOST_SKIPS = 255;
    private static final boolean HAS_OTHER_CORE = Runtime.getRuntime().availableProcessors() > 1;

    private int skipsAfterFailure;
    private int skipsLeft;

    /** Says whether the condition came true. */
    boolean until(BooleanSupplier condition) {
        if (skipsLeft > 0) {
            skipsLeft--;
            return false;
        }
        for (long startNs = System.nanoTime(); HAS_OTHER_CORE && System.nanoTime() - startNs < LONGEST_NS; ) {
            if (condition.getAsBoolean()) {
                skipsAfterFailure /= 2;
                return true;
            }
            Thread.onSpinWait();
        }
        skipsLeft = skipsAfterFailure;
        skipsAfterFailure = Math.min(MOST_SKIPS, 2 * skipsAfterFailure + 1);
        return false;
    }
}
