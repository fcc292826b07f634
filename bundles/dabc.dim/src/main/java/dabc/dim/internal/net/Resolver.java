package dabc.dim.internal.net;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Looks host names up beside the loop, since the system's resolver blocks. Its threads exist only while in use. */
final class Resolver {
    private static final int THREADS = 4;
    private static final long CLOSE_TIMEOUT_MS = 500;

    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final ThreadPoolExecutor pool;

    Resolver(String party) {
        pool = new ThreadPoolExecutor(THREADS, THREADS, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
            Thread thread = new Thread(task, party + " resolver");
            thread.setDaemon(true);
            threads.removeIf(old -> old.getState() == Thread.State.TERMINATED);
            threads.add(thread);
            return thread;
        });
        pool.allowCoreThreadTimeOut(true);
    }

    /** Answers on the loop, and never before this call returns. */
    void resolve(String host, EventLoop loop, Consumer<Optional<InetAddress>> answer) {
        InetAddress literal = Hosts.literal(host);
        if (literal != null) {
            loop.defer(() -> answer.accept(Optional.of(literal)));
            return;
        }
        pool.execute(() -> {
            Optional<InetAddress> address = Hosts.resolve(host);
            loop.execute(() -> answer.accept(address));
        });
    }

    void close() {
        pool.shutdownNow();
        threads.forEach(thread -> EventLoop.awaitEnd(thread, CLOSE_TIMEOUT_MS));
    }
}
