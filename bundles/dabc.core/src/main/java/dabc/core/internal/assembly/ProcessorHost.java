package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Processor;
import dabc.core.internal.config.BoundSetting;
import dabc.core.internal.config.Scope;
import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.ActorTimer;
import dabc.core.internal.flow.PoolHandle;
import dabc.core.internal.flow.PortEnds;
import dabc.core.internal.memory.PoolLayout;
import dabc.core.internal.setup.Step;
import dabc.core.internal.tree.TreeItem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Holds a module or a transport, and binds its ports, pools and timers to an actor. */
final class ProcessorHost extends PartHost {
    private static final Key<Integer> NUM_BUFFERS = Key.ofInt(
                    "NumBuffers", 0, "Buffers that the module adds to the pool; 0 lets its queues decide")
            .range(0, Pools.MOST_BUFFERS);

    /** What one handle asks of its pool. A count of 0 leaves the number to the pool. */
    record Demand(PoolHandle handle, int count, int increment) {}

    private final Actor actor;
    private final Function<ActorPort, PortEnds> portEnds;
    private final List<Demand> demands = new ArrayList<>();
    private boolean configured;

    ProcessorHost(
            Catalog.Lease<? extends Processor> lease,
            TreeItem item,
            Scope scope,
            Actor actor,
            Function<ActorPort, PortEnds> portEnds,
            Surroundings surroundings) {
        super(lease, item, scope, actor.worker(), surroundings);
        this.actor = actor;
        this.portEnds = portEnds;
    }

    @Override
    public void configure(boolean showNow) {
        super.configure(showNow);
        configured = true;
        try {
            declarations().pools().forEach(this::bindPool);
        } catch (DabcException e) {
            throw blame(e);
        }
    }

    /** Has the actor run this part from now on. */
    void takeActor() {
        actor.adopt((Processor) part(), declarations());
    }

    List<Demand> demands() {
        return demands;
    }

    @Override
    public Actor actor() {
        return actor;
    }

    @Override
    public void bind(Object declaration) {
        if (configured && (declaration instanceof ActorPort || declaration instanceof PoolHandle)) {
            throw new DabcException("ports and pools must be declared by the end of configure()");
        }
        if (declaration instanceof ActorPort port) {
            port.bind(actor, portEnds.apply(port));
        } else if (declaration instanceof ActorTimer timer) {
            timer.bind(actor);
            if (configured) {
                takeActor();
            }
        } else if (declaration instanceof PoolHandle handle) {
            handle.bind(actor, sizeOf(handle));
        } else {
            super.bind(declaration);
        }
    }

    private int sizeOf(PoolHandle handle) {
        if (handle.privateBuffers() > 0) {
            return handle.sizeKey().defaultValue();
        }
        return scopeOf(handle).get(boundedSize(handle));
    }

    private static Key<Integer> boundedSize(PoolHandle handle) {
        Key<Integer> key = handle.sizeKey();
        return key.range(Math.max(1, key.minimum()), Math.min(PoolLayout.LARGEST_BLOCK, key.maximum()));
    }

    private Scope scopeOf(PoolHandle handle) {
        return scope.child(Step.of("PoolHandle", handle.name()));
    }

    private void bindPool(PoolHandle handle) {
        if (handle.privateBuffers() > 0) {
            demands.add(new Demand(handle, handle.privateBuffers(), 0));
            return;
        }
        // Declared for the part, so that it can be set, and so that the part's transports see it.
        if (declarations().parameters().stream()
                .noneMatch(each -> each.name().equals(handle.sizeKey().name()))) {
            declarations().add(new BoundSetting<>(boundedSize(handle)));
        }
        demands.add(new Demand(
                handle, scopeOf(handle).get(NUM_BUFFERS), scopeOf(handle).get(Pools.NUM_INCREMENT)));
    }

    @Override
    void beforeCommand() {
        actor.beginTurn();
        actor.activate();
    }

    @Override
    void afterCommand() {
        actor.signal();
    }

    @Override
    public void retire() {
        declarations().pools().forEach(PoolHandle::disconnect);
        super.retire();
    }
}
