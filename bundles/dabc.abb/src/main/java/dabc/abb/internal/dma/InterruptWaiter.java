package dabc.abb.internal.dma;

import dabc.abb.internal.driver.PciDriver;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Waits for interrupts on a thread of its own. Nothing can end the driver's wait but an interrupt, so no thread that
 * DoStop or DoHalt needs may be in it; and this one enters it only while a transfer is under way.
 */
final class InterruptWaiter {
    private final PciDriver driver;
    private final int source;
    private final Runnable onInterrupt;
    private final Thread thread;
    private volatile boolean waiting;
    private volatile boolean closed;
    private volatile @Nullable IOException failure;

    InterruptWaiter(PciDriver driver, int source, Runnable onInterrupt) throws IOException {
        this.driver = driver;
        this.source = source;
        this.onInterrupt = onInterrupt;
        driver.forgetInterrupts(source);
        thread = new Thread(this::run, "dabc-interrupt" + source + "-" + driver.path());
        thread.setDaemon(true);
        thread.start();
    }

    /** Has one interrupt waited for, unless that is so already. */
    void arm() {
        if (!waiting) {
            waiting = true;
            LockSupport.unpark(thread);
        }
    }

    boolean isWaiting() throws IOException {
        IOException failed = failure;
        if (failed != null) {
            throw failed;
        }
        return waiting;
    }

    private void run() {
        while (!closed && failure == null) {
            if (!waiting) {
                LockSupport.park(this);
                continue;
            }
            try {
                driver.awaitInterrupt(source);
            } catch (IOException e) {
                failure = e;
            }
            waiting = false;
            onInterrupt.run();
        }
    }

    /** Does not wait for the thread. */
    void close() {
        closed = true;
        LockSupport.unpark(thread);
    }
}
