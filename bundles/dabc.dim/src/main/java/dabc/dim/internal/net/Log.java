package dabc.dim.internal.net;

import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/** Hands messages to the owner. Peers can cause warnings at will, so those are rationed. */
public final class Log {
    private static final int WARNINGS_PER_WINDOW = 20;
    private static final long WINDOW_NS = TimeUnit.SECONDS.toNanos(10);

    private final String prefix;
    private final BiConsumer<Level, String> sink;
    private final Ration warnings = new Ration();

    /** Apart, so that a noisy peer cannot hide that a command or a listener has failed. */
    private final Ration failures = new Ration();

    private final class Ration {
        private long windowStartNs = System.nanoTime();
        private long count;

        void write(String message) {
            if (System.nanoTime() - windowStartNs > WINDOW_NS) {
                windowStartNs = System.nanoTime();
                count = 0;
            }
            if (++count <= WARNINGS_PER_WINDOW) {
                String last = count < WARNINGS_PER_WINDOW ? "" : " (no more warnings for a while)";
                Log.this.write(Level.WARNING, message + last);
            }
        }
    }

    Log(String party, BiConsumer<Level, String> sink) {
        this.prefix = party + ": ";
        this.sink = sink;
    }

    public void info(String message) {
        write(Level.INFO, message);
    }

    public void warn(String message) {
        warnings.write(message);
    }

    public void error(String message) {
        write(Level.ERROR, message);
    }

    /** Runs code whose failure must not end the loop: the owner's, above all, whose bundle may be gone. */
    public void guard(String what, Runnable action) {
        try {
            action.run();
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            StackTraceElement[] trace = e.getStackTrace();
            failures.write(what + " failed: " + e + (trace.length == 0 ? "" : " at " + trace[0]));
        }
    }

    private void write(Level level, String message) {
        // Messages quote peers, who must not forge lines.
        String line = prefix + message.replaceAll("\\p{Cc}", "?");
        try {
            sink.accept(level, line);
        } catch (RuntimeException e) {
            System.getLogger("dabc.dim").log(level, line, e);
        }
    }
}
