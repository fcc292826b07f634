package dabc.bnet.internal.protocol;

import dabc.core.Patience;
import java.time.Duration;

/** Time, as the protocol knows it. A node that is stopped or starved gets no ticks, so it blames nobody for that. */
public final class Ticks {
    public static final Duration PERIOD = Duration.ofMillis(100);

    /** A peer that was heard within this time is alive. */
    static final int FRESH = 8 * Patience.factor();

    /** A peer that was not heard for this time is given up. */
    static final int LOST = 15 * Patience.factor();

    /** A sender that holds the others up for this time raises an alarm. */
    static final int ALARM = 30 * Patience.factor();

    /** How long a halting node waits to learn whether the whole cluster halts. */
    static final int GRACE = 30 * Patience.factor();

    private Ticks() {}

    public static int of(double seconds) {
        return (int) Math.ceil(seconds * 1000 / (double) PERIOD.toMillis());
    }
}
