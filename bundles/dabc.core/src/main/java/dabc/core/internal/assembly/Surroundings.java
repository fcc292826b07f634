package dabc.core.internal.assembly;

import dabc.core.Assembly;
import dabc.core.Log;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.runs.Ledger;
import dabc.core.internal.tree.ForcedHalt;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** What the parts of a node need from it. */
public interface Surroundings {
    Configuration configuration();

    Catalog catalog();

    Node node();

    ForcedHalt forcedHalt();

    Log log(String source);

    /** The account of the run; empty while Halted. */
    Optional<Ledger> ledger();

    /** Runs a command's code for the manager, between transitions and under the deadline. */
    CompletableFuture<Values> manage(String what, Function<Assembly, Callable<Values>> command);

    /** A part failed while running. Any thread. */
    void runError(LiveAssembly assembly, String reason);

    /** All sources have ended, and all their data has gone through. Any thread. */
    void endOfData(LiveAssembly assembly);
}
