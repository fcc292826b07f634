package dabc.core.internal.node;

import dabc.core.Assembly;
import dabc.core.Log;
import dabc.core.Values;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.assembly.LiveAssembly;
import dabc.core.internal.assembly.Surroundings;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.runs.Ledger;
import dabc.core.internal.tree.ForcedHalt;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** A node as its parts see it. */
record NodeSurroundings(LocalNode node, Catalog catalog) implements Surroundings {
    @Override
    public Configuration configuration() {
        return node.configuration();
    }

    @Override
    public ForcedHalt forcedHalt() {
        return node.forcedHalt();
    }

    @Override
    public Log log(String source) {
        return node.log(source);
    }

    @Override
    public Optional<Ledger> ledger() {
        return node.manager().books().ledger();
    }

    @Override
    public CompletableFuture<Values> manage(String what, Function<Assembly, Callable<Values>> command) {
        return node.manager().manage(what, command);
    }

    @Override
    public void runError(LiveAssembly assembly, String reason) {
        node.manager().runError(reason, assembly);
    }

    @Override
    public void endOfData(LiveAssembly assembly) {
        node.manager().stopRun(assembly, "");
    }
}
