package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.SyncModule;
import dabc.core.Transport;
import dabc.core.internal.config.Scope;
import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.Link;
import dabc.core.internal.flow.PortEnds;
import dabc.core.internal.flow.Worker;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts transports on ports and takes them off, before an assembly opens and while it runs. */
final class Transports {
    private final Parts parts;
    private final Surroundings surroundings;
    private final Actor.Supervisor supervisor;

    Transports(Parts parts, Surroundings surroundings, Actor.Supervisor supervisor) {
        this.parts = parts;
        this.surroundings = surroundings;
        this.supervisor = supervisor;
    }

    /** Attaches to an assembly that is not yet open. */
    void attach(PortSlot port, Catalog.Lease<? extends Transport> lease, Scope scope) {
        ProcessorHost host = host(port, lease, scope, false);
        port.transport = host;
        configure(port, host, true);
        join(port, host).run();
    }

    /** Attaches to an open assembly. If the new transport fails to open, the old one stays. */
    void attachLive(PortSlot port, Catalog.Lease<? extends Transport> lease, Scope scope, boolean running) {
        ProcessorHost old = port.transport;
        ProcessorHost host = host(port, lease, scope, old != null && !port.isInput());
        Actor actor = host.actor();
        try {
            configure(port, host, false);
            parts.pools.open();
            parts.await(host, actor.control(actor::open, false));
        } catch (DabcException e) {
            try (Closing unused = () -> remove(host)) {
                throw e;
            }
        }
        Runnable moduleSide = join(port, host);
        port.transport = host;
        if (old != null) {
            old.hide();
        }
        host.show();
        onModuleThread(port, moduleSide);
        try (Closing unused = () -> drainAndRemove(old)) {
            if (running) {
                parts.await(host, actor.control(actor::start, false));
            }
        }
    }

    boolean detach(PortSlot port, boolean open) {
        ProcessorHost old = port.transport;
        if (old == null) {
            return false;
        }
        if (port.isInput() || !open) {
            throw new DabcException(port.item.path() + " cannot be detached: only outputs can, after DoConfigure");
        }
        port.transport = null;
        port.item.setClassName("");
        onModuleThread(port, () -> port.ends.setOut(null));
        drainAndRemove(old);
        return true;
    }

    private interface Closing extends AutoCloseable {
        @Override
        void close();
    }

    private ProcessorHost host(
            PortSlot port, Catalog.Lease<? extends Transport> lease, Scope scope, boolean mayReplace) {
        if (port.isConnected() && !mayReplace) {
            lease.close();
            throw new DabcException(port.item.path() + " is connected already");
        }
        Transport transport = lease.instance();
        Worker worker = port.module.actor.worker();
        if (transport.blocks()) {
            worker = parts.workers.shared(port.item.path());
        } else if (port.module.host.part() instanceof SyncModule) {
            worker = parts.workers.shared(port.module.item.name() + "/io");
        }
        Actor actor = Actor.of(port.item.path(), transport, worker, supervisor);
        ProcessorHost host = new ProcessorHost(lease, port.item, scope, actor, unused -> new PortEnds(), surroundings);
        parts.transports.add(host);
        return host;
    }

    private void configure(PortSlot port, ProcessorHost host, boolean showNow) {
        host.declarations().serve(port.isInput(), port.isOutput());
        host.configure(showNow);
        host.takeActor();
        List<ActorPort> own = host.declarations().ports();
        if (own.isEmpty() || own.stream().anyMatch(end -> end.isOutput() ? !port.isInput() : !port.isOutput())) {
            throw host.scope.problem(host.className() + " cannot serve "
                    + (port.isInput() ? "the input " : "the output ") + port.item.path());
        }
        FormatCheck.requireMatch(port, host);
        parts.pools.request(host, port.inputQueue, port.headerSize);
    }

    /** Links the transport's end, and gives what must be done at the module's end. */
    private Runnable join(PortSlot port, ProcessorHost host) {
        List<Runnable> moduleSide = new ArrayList<>();
        for (ActorPort end : host.declarations().ports()) {
            if (end.isOutput()) {
                Link link = parts.link(port.item.path(), port.inputQueue, host.actor(), port.module.actor);
                end.ends().setOut(link);
                parts.accounts.linked(link, end.ends(), port.ends);
                moduleSide.add(() -> port.ends.setIn(link));
            } else {
                Link link = parts.link(port.item.path(), port.outputQueue, port.module.actor, host.actor());
                end.ends().setIn(link);
                parts.accounts.linked(link, port.ends, end.ends());
                moduleSide.add(() -> port.ends.setOut(link));
            }
        }
        return () -> moduleSide.forEach(Runnable::run);
    }

    private void onModuleThread(PortSlot port, Runnable change) {
        Actor module = port.module.actor;
        parts.await(port.module.host, module.worker().call(() -> {
            change.run();
            module.linksChanged();
            return true;
        }));
    }

    // If this is cut short by the deadline, the transport stays in the list, and DoHalt drains and closes it.
    private void drainAndRemove(@Nullable ProcessorHost host) {
        if (host == null) {
            return;
        }
        Actor actor = host.actor();
        parts.await(host, actor.control(actor::drain, false));
        parts.await(host, actor.whenFinished());
        remove(host);
    }

    private void remove(ProcessorHost host) {
        Actor actor = host.actor();
        try {
            parts.await(host, actor.control(actor::close, true));
        } catch (DabcException e) {
            surroundings.log("").error(DabcException.describe(e));
            parts.earlierLosses.add(DabcException.describe(e));
            throw e;
        } finally {
            parts.accounts.remove(host);
            // A link that holds or lost buffers stays, for DoHalt's account.
            parts.links.removeIf(link -> link.consumer() == actor && link.isSettled());
            host.retire();
            surroundings
                    .ledger()
                    .ifPresent(ledger ->
                            ledger.retired(host.path(), host.declarations().parameters()));
            parts.pools.forget(host);
        }
    }
}
