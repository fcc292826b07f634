package dabc.dim.internal.net;

import java.time.Duration;
import java.util.Comparator;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;

/** Actions that are due later, in order. */
public final class Timers {
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private final long originNs = System.nanoTime();
    private final TreeSet<Timer> armed = new TreeSet<>(
            Comparator.<Timer>comparingLong(timer -> timer.dueNs).thenComparingLong(timer -> timer.sequence));
    private long created;

    /** An action that can be armed again and again. */
    public final class Timer {
        private final long sequence = created++;
        private final Runnable action;
        private long dueNs;
        private boolean isArmed;

        Timer(Runnable action) {
            this.action = action;
        }

        /** Runs the action once after the delay, in place of any earlier arming. */
        public void arm(Duration delay) {
            cancel();
            dueNs = nowNs() + (delay.isNegative() ? 0 : (delay.compareTo(LONGEST) > 0 ? LONGEST : delay).toNanos());
            isArmed = armed.add(this);
        }

        public void armIfIdle(Duration delay) {
            if (!isArmed) {
                arm(delay);
            }
        }

        public void cancel() {
            if (isArmed) {
                armed.remove(this);
                isArmed = false;
            }
        }
    }

    Timer create(Runnable action) {
        return new Timer(action);
    }

    /** In the selector's terms, where 0 means for ever. */
    long millisToNext() {
        return armed.isEmpty() ? 0 : Math.max(1, TimeUnit.NANOSECONDS.toMillis(armed.first().dueNs - nowNs()) + 1);
    }

    void runDue(Log log) {
        long nowNs = nowNs();
        while (!armed.isEmpty() && armed.first().dueNs <= nowNs) {
            Timer timer = armed.first();
            timer.cancel();
            log.guard("a timer", timer.action);
        }
    }

    private long nowNs() {
        return System.nanoTime() - originNs;
    }
}
