package dabc.core.internal.tree;

import dabc.core.DabcException;
import java.util.function.Supplier;

/**
 * The thread of a transition or a command. If it overruns its deadline the manager abandons it and goes on, but the
 * plug-in code in it may still return. From then on it must not change the node.
 */
public final class SupervisedThread extends Thread {
    private final Object lock = new Object();
    private volatile boolean abandoned;

    public SupervisedThread(String name, Runnable task) {
        super(task, "dabc-" + name);
        setDaemon(true);
        setContextClassLoader(SupervisedThread.class.getClassLoader());
    }

    /** When this returns, no {@link #unlessAbandoned} change of this thread is under way, and none will begin. */
    public void abandon() {
        synchronized (lock) {
            abandoned = true;
        }
    }

    /** Throws if the calling thread has been abandoned. */
    public static void requireNotAbandoned() {
        if (currentThread() instanceof SupervisedThread current && current.abandoned) {
            throw new DabcException("the transition or command was given up, because it took too long");
        }
    }

    /** Makes a short change that runs no plug-in code, or throws if the calling thread has been abandoned. */
    public static <T> T unlessAbandoned(Supplier<T> change) {
        if (currentThread() instanceof SupervisedThread current) {
            synchronized (current.lock) {
                requireNotAbandoned();
                return change.get();
            }
        }
        return change.get();
    }

    public static void runUnlessAbandoned(Runnable change) {
        unlessAbandoned(() -> {
            change.run();
            return true;
        });
    }
}
