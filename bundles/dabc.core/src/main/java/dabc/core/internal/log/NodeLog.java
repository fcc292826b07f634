package dabc.core.internal.log;

import dabc.core.DabcException;
import dabc.core.Log;
import dabc.core.control.NodeOptions;
import java.io.IOException;
import java.io.Writer;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A node's log. It has a thread of its own, so that a stalled terminal or disk never holds up data. */
public final class NodeLog implements AutoCloseable {
    /** Hears of each message that is shown, on the log's thread. */
    public interface Tap {
        void logged(Log.Level level, String source, String text);
    }

    /**
     * @param consoleLevel -1 for errors only, 0 with warnings, 1 with infos, 2 with everything
     * @param file null for none
     */
    public record Settings(
            int consoleLevel, int fileLevel, @Nullable Writer file, int limit) {}

    private static final int QUEUE_SIZE = 10_000;
    private static final long PATIENCE_S = 5;
    private static final DateTimeFormatter DATE_AND_TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS", Locale.ROOT);
    private static final int DATE_LENGTH = "yyyy-MM-dd ".length();

    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>(QUEUE_SIZE);
    private final AtomicLong overrun = new AtomicLong();
    private final Thread thread = new Thread(this::run, "dabc-log");
    private final Settings settings;
    private final NodeOptions options;
    private final Tap tap;
    private final Folder folder;
    private @Nullable Writer file;
    private boolean closed;

    public NodeLog(Settings settings, NodeOptions options, Tap tap) {
        this.settings = settings;
        this.options = options;
        this.tap = tap;
        this.file = settings.file();
        this.folder = new Folder(settings.limit(), this::show);
        thread.setDaemon(true);
        thread.start();
    }

    public Log of(String source) {
        int mostVerbose = Math.max(1, Math.max(settings.consoleLevel(), settings.fileLevel()));
        return (level, text) -> {
            if (rank(level) <= mostVerbose
                    && !queue.offer(() -> folder.accept(new Folder.Message(level, source, text), System.nanoTime()))) {
                overrun.incrementAndGet();
            }
        };
    }

    private static int rank(Log.Level level) {
        return switch (level) {
            case ERROR -> -1;
            case WARNING -> 0;
            case INFO -> 1;
            case DEBUG -> 2;
        };
    }

    private void run() {
        try {
            while (!closed) {
                Runnable next = queue.poll(1, TimeUnit.SECONDS);
                if (next != null) {
                    next.run();
                }
                if (queue.isEmpty()) {
                    catchUp(false);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void catchUp(boolean last) {
        long missed = overrun.getAndSet(0);
        if (missed > 0) {
            show(new Folder.Message(Log.Level.WARNING, "", missed + " messages came faster than they could be logged"));
        }
        folder.flush(System.nanoTime(), last);
        toFile(writer -> {
            writer.flush();
            if (last) {
                writer.close();
            }
        });
    }

    private void show(Folder.Message message) {
        int rank = rank(message.level());
        String text = printable(message.text());
        String line = DATE_AND_TIME.format(LocalDateTime.now(ZoneId.systemDefault()))
                + (rank < 1 ? " " + message.level() + " " : " ")
                + (message.source().isEmpty() ? "" : message.source() + ": ")
                + text;
        if (rank <= settings.consoleLevel()) {
            toConsole(rank < 1 ? options.errorConsole() : options.infoConsole(), line.substring(DATE_LENGTH));
        }
        if (rank <= settings.fileLevel()) {
            toFile(writer -> writer.write(line + "\n"));
        }
        if (rank <= 1) {
            tap.logged(message.level(), message.source(), text);
        }
    }

    /** A console may be a plug-in's code. Its fault must not end the thread that also serves the file and the record. */
    private static void toConsole(Consumer<String> console, String line) {
        try {
            console.accept(line);
        } catch (Throwable e) {
            Terminal.error(line + " [the console failed: " + DabcException.describe(e) + "]");
        }
    }

    /** Text from a file or a peer must not be able to steer the terminal. */
    private static String printable(String text) {
        return text.replaceAll("[\\p{Cntrl}&&[^\\n\\t]]", "?");
    }

    private interface FileStep {
        void run(Writer writer) throws IOException;
    }

    private void toFile(FileStep step) {
        try {
            if (file != null) {
                step.run(file);
            }
        } catch (IOException e) {
            file = null;
            toConsole(options.errorConsole(), "The log file is given up: " + DabcException.describe(e));
        }
    }

    /** Waits, for a limited time, until all that was logged so far has been shown. Says whether it has. */
    public boolean flush() throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        return thread.isAlive() && queue.offer(done::countDown) && done.await(1, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        try {
            Runnable last = () -> {
                catchUp(true);
                file = null;
                closed = true;
            };
            if (queue.offer(last, PATIENCE_S, TimeUnit.SECONDS)) {
                thread.join(TimeUnit.SECONDS.toMillis(PATIENCE_S));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
