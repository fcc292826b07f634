package dabc.core.internal.tree;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** What a second Ctrl-C does to a node: each wait for a part, under way or to come, gets a short limit. Any thread. */
public final class ForcedHalt {
    /** How long one hook may still take. */
    public static final Duration HOOK_TIMEOUT = Duration.ofMillis(300);

    /** The launcher ends the process after 4.5 s, and the record has to be written before that. */
    private static final long TOTAL_NS = TimeUnit.MILLISECONDS.toNanos(3000);

    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(50);

    private volatile long forcedAtNs;
    private volatile boolean forced;

    public synchronized void force() {
        if (!forced) {
            forcedAtNs = System.nanoTime();
            forced = true;
        }
    }

    public boolean isForced() {
        return forced;
    }

    /** A limit that begins now. */
    public Limit limit(Duration usual, Duration onceForced) {
        return new Limit(usual, onceForced);
    }

    /** One time limit, which several waits may share. */
    public final class Limit {
        private final long startNs = System.nanoTime();
        private final Duration usual;
        private final Duration onceForced;

        private Limit(Duration usual, Duration onceForced) {
            this.usual = usual;
            this.onceForced = onceForced;
        }

        public long remainingNs() {
            long elapsedNs = System.nanoTime() - startNs;
            long allowedNs = usual.toNanos();
            if (forced) {
                long forcedAfterNs = forcedAtNs - startNs;
                long shortNs = Math.min(Math.max(0, forcedAfterNs) + onceForced.toNanos(), forcedAfterNs + TOTAL_NS);
                allowedNs = Math.min(allowedNs, Math.max(shortNs, POLL_NS));
            }
            return Math.max(0, allowedNs - elapsedNs);
        }

        public <T> T await(Future<T> future) throws InterruptedException, ExecutionException, TimeoutException {
            return await(future, () -> {});
        }

        /** @param whileForced runs every 50 ms of waiting, once the halt has been forced */
        public <T> T await(Future<T> future, Runnable whileForced)
                throws InterruptedException, ExecutionException, TimeoutException {
            while (true) {
                try {
                    return future.get(Math.min(remainingNs(), POLL_NS), TimeUnit.NANOSECONDS);
                } catch (TimeoutException e) {
                    if (remainingNs() == 0) {
                        throw e;
                    }
                    if (forced) {
                        whileForced.run();
                    }
                }
            }
        }
    }
}
