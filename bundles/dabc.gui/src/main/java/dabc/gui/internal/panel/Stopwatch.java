package dabc.gui.internal.panel;

import java.time.Duration;

/** The time since something last happened. For one thread. */
final class Stopwatch {
    private long startNs = System.nanoTime();

    /** Keeps it at zero while the condition holds. */
    void resetIf(boolean condition) {
        if (condition) {
            startNs = System.nanoTime();
        }
    }

    boolean hasPassed(Duration time) {
        return System.nanoTime() - startNs >= time.toNanos();
    }
}
