package dabc.launcher;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Standard output or error. A write to a full pipe or a stopped terminal cannot be interrupted, so once the process runs
 * a node or has had a signal, a thread of its own writes. Whoever prints waits for that, but not for a console that has
 * stalled: its text is kept up to a limit, and given up when the process ends.
 */
final class ConsoleStream extends OutputStream {
    /** Core sets it when it opens a node. */
    private static final String NON_BLOCKING = "dabc.console.nonblocking";

    private static final long STALL_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long EXIT_TIMEOUT_NS = TimeUnit.SECONDS.toNanos(3);
    private static final long POLL_MS = 100;
    private static final int MAX_KEPT_BYTES = 1 << 20;

    private final OutputStream target;
    private volatile boolean writingDirectly;

    // Guarded by this. The first of the queue is the one being written.
    private final Queue<byte[]> unwritten = new ArrayDeque<>();
    private long keptBytes;
    private long droppedBytes;
    private long progressNs;
    private @Nullable IOException failure;

    private ConsoleStream(FileDescriptor descriptor) {
        target = new FileOutputStream(descriptor);
    }

    static ConsoleStream start(FileDescriptor descriptor, String name) {
        ConsoleStream stream = new ConsoleStream(descriptor);
        Thread thread = new Thread(stream::writeForever, "dabc-" + name);
        thread.setDaemon(true);
        thread.start();
        return stream;
    }

    /** In the encoding that the JVM has chosen for {@code stdout} or {@code stderr}. */
    PrintStream printing(String name) {
        String encoding = System.getProperty(name + ".encoding", System.getProperty("sun." + name + ".encoding"));
        return new PrintStream(
                this,
                false,
                encoding == null || !Charset.isSupported(encoding)
                        ? Charset.defaultCharset()
                        : Charset.forName(encoding));
    }

    static void neverBlock() {
        System.setProperty(NON_BLOCKING, "true");
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (Boolean.getBoolean(NON_BLOCKING)) {
            handOver(bytes, offset, length);
            return;
        }
        // A tool's output must wait for its reader, and may be too much for a hand-over of each line.
        writingDirectly = true;
        try {
            target.write(bytes, offset, length);
        } finally {
            writingDirectly = false;
        }
    }

    /** Whether a write is under way that began before {@link #neverBlock()}, and so cannot be given up. */
    boolean isWritingDirectly() {
        return writingDirectly;
    }

    private synchronized void handOver(byte[] bytes, int offset, int length) throws IOException {
        boolean behind = !unwritten.isEmpty();
        if (keptBytes > MAX_KEPT_BYTES) {
            droppedBytes += length;
            return;
        }
        if (droppedBytes > 0) {
            enqueue(("\n[" + droppedBytes + " bytes are left out, because the console did not take them]\n")
                    .getBytes(StandardCharsets.US_ASCII));
            droppedBytes = 0;
        }
        enqueue(Arrays.copyOfRange(bytes, offset, offset + length));
        if (!behind) {
            awaitWritten(Long.MAX_VALUE);
        }
        IOException failed = failure;
        if (failed != null) {
            failure = null;
            throw failed;
        }
    }

    private void enqueue(byte[] bytes) {
        if (unwritten.isEmpty()) {
            progressNs = System.nanoTime();
        }
        unwritten.add(bytes);
        keptBytes += bytes.length;
        notifyAll();
    }

    /** Before the process ends. */
    synchronized void finish() {
        awaitWritten(EXIT_TIMEOUT_NS);
    }

    // An interrupt is meant for the command, so it is kept and does not end the wait.
    private void awaitWritten(long timeoutNs) {
        long startNs = System.nanoTime();
        boolean interrupted = false;
        while (!unwritten.isEmpty() && !givesUp(startNs, timeoutNs)) {
            try {
                wait(POLL_MS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean givesUp(long startNs, long timeoutNs) {
        long nowNs = System.nanoTime();
        return nowNs - progressNs > STALL_NS || nowNs - startNs > timeoutNs;
    }

    private void writeForever() {
        try {
            while (true) {
                byte[] bytes = next();
                IOException failed = null;
                try {
                    target.write(bytes);
                } catch (IOException e) {
                    failed = e;
                }
                written(failed);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized byte[] next() throws InterruptedException {
        while (unwritten.isEmpty()) {
            wait();
        }
        return unwritten.element();
    }

    private synchronized void written(@Nullable IOException failed) {
        keptBytes -= unwritten.remove().length;
        progressNs = System.nanoTime();
        failure = failed;
        notifyAll();
    }
}
