package dabc.gui.internal;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Prints on a thread of its own, so that a terminal stopped by Ctrl-S holds up neither a Halt nor the page. */
final class Console {
    static final int MOST_WAITING = 10_000;

    private final Consumer<String> terminal;
    private final AtomicLong leftOut = new AtomicLong();
    private final ThreadPoolExecutor thread = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(MOST_WAITING),
            task -> {
                Thread made = new Thread(task, "dabc-gui-console");
                made.setDaemon(true);
                return made;
            },
            (task, full) -> leftOut.incrementAndGet());

    Console(Consumer<String> terminal) {
        this.terminal = terminal;
    }

    /** Any thread. */
    void print(String line) {
        thread.execute(() -> {
            terminal.accept(line);
            long count = thread.getQueue().isEmpty() ? leftOut.getAndSet(0) : 0;
            if (count > 0) {
                terminal.accept("Lines left out while the output was stopped: " + count);
            }
        });
    }

    /** Gives the last lines a moment. */
    void finish() {
        thread.shutdown();
        try {
            thread.awaitTermination(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
