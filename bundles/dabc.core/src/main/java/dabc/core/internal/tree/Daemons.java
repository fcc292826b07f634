package dabc.core.internal.tree;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The node's helper threads. None keeps the process alive, or pins the class loader of whoever started it. */
public final class Daemons {
    private static final long PATIENCE_S = 5;

    private Daemons() {}

    public static ThreadFactory named(String name) {
        return task -> {
            Thread thread = new Thread(task, "dabc-" + name);
            thread.setDaemon(true);
            thread.setContextClassLoader(Daemons.class.getClassLoader());
            return thread;
        };
    }

    /** Waits, for a limited time, for an executor that has been shut down. */
    public static void await(ExecutorService executor) {
        try {
            if (!executor.awaitTermination(PATIENCE_S, TimeUnit.SECONDS)) {
                executor.shutdownNow();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
