package dabc.core.internal.node;

import dabc.core.Log;
import dabc.core.ProcessingModule;
import dabc.core.control.State;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.assembly.Maintenance;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The one implementation of {@link Maintenance}. The manager's thread only. */
record NodeMaintenance(Manager manager, Lifecycle lifecycle, Log log) implements Maintenance {
    @Override
    public boolean isHalted() {
        return manager.state() == State.HALTED;
    }

    @Override
    public List<Use> uses() {
        Stream<Use> application = lifecycle.application().stream().map(part -> new Use("App", part.getClass(), ""));
        // In Failure a module may be half made or half open, and is left alone.
        boolean sound = manager.state() != State.FAILURE;
        return Stream.concat(lifecycle.assembly().stream().flatMap(assembly -> assembly.uses(sound)), application)
                .toList();
    }

    @Override
    public void replace(Use module, Supplier<Catalog.Lease<ProcessingModule>> successor) throws InterruptedException {
        supervised("replace", () -> lifecycle.assembly().orElseThrow().replace(module.path(), successor.get()));
    }

    @Override
    public void halt(String cause) throws InterruptedException {
        if (!isHalted()) {
            log.warn("Halting: " + cause);
            manager.halt(cause);
        }
    }

    @Override
    public void dropApplication() throws InterruptedException {
        lifecycle.dropApplication(manager.haltTime()).forEach(log::error);
    }

    @Override
    public void supervised(String what, Runnable task) throws InterruptedException {
        manager.supervised(what, Executors.callable(task, true));
    }
}
