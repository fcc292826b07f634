package dabc.gui.internal.panel;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** What was last found out about files and hosts. A slow disk or DNS must not hold up those who poll the panels. */
final class Survey<T> {
    private static final long FRESH_NS = TimeUnit.SECONDS.toNanos(2);

    private final Supplier<T> inspection;
    private final AtomicBoolean underWay = new AtomicBoolean();
    private volatile T found;
    private volatile long foundAtNs = System.nanoTime();

    Survey(Supplier<T> inspection) {
        this.inspection = inspection;
        found = inspection.get();
    }

    /** At once; if it is old, another thread looks again. */
    T latest() {
        if (System.nanoTime() - foundAtNs > FRESH_NS && underWay.compareAndSet(false, true)) {
            Thread thread = new Thread(this::renewAside, "dabc-panel-survey");
            thread.setDaemon(true);
            thread.start();
        }
        return found;
    }

    private void renewAside() {
        try {
            renew();
        } finally {
            underWay.set(false);
        }
    }

    synchronized void renew() {
        found = inspection.get();
        foundAtNs = System.nanoTime();
    }
}
