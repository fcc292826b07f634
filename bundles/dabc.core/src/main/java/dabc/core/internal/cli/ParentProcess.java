package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.tree.Daemons;
import java.io.IOException;

/** A child's side of {@link ContextProcesses}. Its standard input is a pipe that closes if the parent dies. */
final class ParentProcess {
    /** Set for a child. */
    static final String VARIABLE = "DABC_HALT_AT_END_OF_INPUT";

    static final int HALT = 'H';
    static final int MASTER_ENDED = 'M';

    /** For a node that runs by itself to take the master's last data, or to finish its run function. */
    private static final long GRACE_MS = 3000;

    private ParentProcess() {}

    /**
     * In a child, interrupts the thread when its node is to halt.
     *
     * @param worker a worker outlasts the master, which halts the cluster in the order that loses nothing
     */
    static void obey(Thread main, boolean worker) {
        if (System.getenv(VARIABLE) != null) {
            Daemons.named("parent").newThread(() -> listen(main, worker)).start();
        }
    }

    private static void listen(Thread main, boolean worker) {
        try {
            int message = System.in.read();
            while (worker && message == HALT) {
                message = System.in.read();
            }
            if (!worker && message == MASTER_ENDED) {
                Thread.sleep(GRACE_MS);
            }
        } catch (IOException | InterruptedException e) {
            Terminal.error("The parent process is out of reach: " + DabcException.describe(e));
        }
        main.interrupt();
    }
}
