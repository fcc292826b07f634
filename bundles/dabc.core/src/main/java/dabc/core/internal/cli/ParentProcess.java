package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.tree.Daemons;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A child's side of {@link ContextProcesses}. Its standard input is a pipe that closes if the parent dies. */
final class ParentProcess {
    /** Set for a child. */
    static final String VARIABLE = "DABC_HALT_AT_END_OF_INPUT";

    static final int HALT = 'H';
    static final int MASTER_ENDED = 'M';
    static final int FORCE_HALT = 'F';

    /** For a node that runs by itself to take the master's last data, or to finish its run function. */
    private static final long GRACE_MS = 3000;

    private ParentProcess() {}

    /**
     * In a child, interrupts the thread when its node is to halt.
     *
     * @param worker a worker outlasts the master, which halts the cluster in the order that loses nothing
     * @param forceHalt passes on the parent's second Ctrl-C
     */
    static void obey(Thread main, boolean worker, Runnable forceHalt) {
        if (System.getenv(VARIABLE) != null) {
            Daemons.named("parent")
                    .newThread(() -> listen(main, worker, forceHalt))
                    .start();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // An interrupt cannot fail.
    private static void listen(Thread main, boolean worker, Runnable forceHalt) {
        // Through a future, so that it comes once: a later interrupt would break off the closing of the node.
        CompletableFuture<Boolean> halt = new CompletableFuture<>();
        halt.thenRun(main::interrupt);
        boolean inGrace = false;
        try {
            for (int message = System.in.read(); message >= 0; message = System.in.read()) {
                if (message == FORCE_HALT) {
                    halt.complete(true);
                    forceHalt.run();
                } else if (!worker && message == MASTER_ENDED) {
                    inGrace = true;
                    halt.completeOnTimeout(true, GRACE_MS, TimeUnit.MILLISECONDS);
                } else if (worker ? message == MASTER_ENDED : !inGrace) {
                    halt.complete(true);
                }
            }
        } catch (IOException e) {
            Terminal.error("The parent process is out of reach: " + DabcException.describe(e));
        }
        halt.complete(true);
    }
}
