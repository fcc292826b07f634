package dabc.core.internal.assembly;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Parameter;
import dabc.core.ProcessingModule;
import dabc.core.SyncModule;
import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.ActorPort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** Puts a new instance in a module's place, on the same ports, queues and settings. */
final class Replacement {
    /** A module that is in the middle of a buffer and cannot hand it over is asked again, for so long. */
    private static final long PATIENCE_NS = 2_000_000_000L;

    private static final long RETRY_NS = 500_000;

    private final ModuleSlot slot;
    private final Parts parts;
    private final Surroundings surroundings;
    private final ProcessorHost old;
    private final ProcessorHost next;
    private final Actor actor;

    // Written on the module's thread, and read after its task has completed.
    private boolean done;
    private long pauseNs;

    /** By their names, the values with which the new version's counters began. */
    private final Map<String, Long> takenOver = new HashMap<>();

    Replacement(ModuleSlot slot, Catalog.Lease<ProcessingModule> lease, Parts parts, Surroundings surroundings) {
        this.slot = slot;
        this.parts = parts;
        this.surroundings = surroundings;
        this.old = slot.host;
        this.actor = slot.actor;
        // The new host must not refer to this object, or each version would keep all earlier ones loaded.
        this.next = new ProcessorHost(lease, slot.item, slot.item.scope(), actor, slot::endsLike, surroundings);
    }

    void run() {
        try {
            prepare();
            long deadlineNs = System.nanoTime() + PATIENCE_NS;
            for (attempt(); !done; attempt()) {
                if (System.nanoTime() - deadlineNs > 0) {
                    throw new NotLiveException(
                            slot.item.path() + " is in the middle of a buffer, and has no saveState() to hand it over");
                }
                LockSupport.parkNanos(RETRY_NS);
            }
            next.log().info(String.format(Locale.ROOT, "Replaced, in a pause of %.1f ms", pauseNs / 1e6));
            surroundings.ledger().ifPresent(ledger -> ledger.replaced(slot.item.path(), origin(old), origin(next)));
        } finally {
            // If the wait was cut short, the module's thread may yet go either way; DoHalt closes whichever it has.
            if (!Thread.currentThread().isInterrupted()) {
                ProcessorHost leaving = done ? old : next;
                leaving.retire();
                parts.pools.forget(leaving);
            }
        }
    }

    private String origin(ProcessorHost host) {
        return surroundings.catalog().origin(host.part().getClass());
    }

    private void prepare() {
        if ((old.part() instanceof SyncModule) != (next.part() instanceof SyncModule)) {
            throw new NotLiveException("only one version of " + slot.item.path() + " is synchronous");
        }
        next.configure(false);
        List<ActorPort> ports = next.declarations().ports();
        if (ports.size() != slot.ports.size()
                || ports.stream().anyMatch(port -> slot.portLike(port).isEmpty())) {
            throw new NotLiveException("the new " + slot.item.path() + " has other ports");
        }
        FormatCheck.mismatchOfSuccessor(slot, next).ifPresent(mismatch -> {
            throw new NotLiveException("with the new " + slot.item.path() + " " + mismatch);
        });
        parts.pools.request(next, slot.outputQueueTotal(), slot.headerSize());
        parts.pools.open();
    }

    private void attempt() {
        parts.await(next, actor.control(this::swap, false));
    }

    // On the module's thread.
    private void swap() throws Exception {
        long startNs = System.nanoTime();
        ProcessingModule outgoing = (ProcessingModule) old.part();
        if (!actor.completeBufferInHand()) {
            return;
        }
        Map<String, Object> state = outgoing.saveState();
        // Without a state to hand over, the module passes on what it holds, as it does at the end of the data.
        if (state.isEmpty()
                && (actor.holdsInput() || (!actor.isFinished() && !outgoing.finish()) || actor.holdsBuffer())) {
            return;
        }
        boolean running = actor.isStarted();
        try {
            actor.stop();
            startSuccessor(state, running);
        } catch (Exception | LinkageError | AssertionError e) {
            old.takeActor();
            if (!state.isEmpty()) {
                outgoing.restoreState(state);
            }
            if (running) {
                actor.start();
            }
            throw e;
        }
        slot.host = next;
        done = true;
        old.retireFromTree();
        next.show();
        try {
            outgoing.close();
        } catch (Exception e) {
            next.log().warn("The old version failed to close: " + DabcException.describe(e));
        }
        keepOldCounts();
        pauseNs = System.nanoTime() - startNs;
    }

    /** Keeps what the old version counted in close(), or in a counter that the new version does not have. */
    private void keepOldCounts() {
        List<Counter> rests = new ArrayList<>();
        for (Counter counter : old.declarations().counters()) {
            Counter rest = new Counter(counter.name(), counter.kind(), counter.unit(), counter.meaning());
            rest.add(counter.get() - takenOver.getOrDefault(counter.name(), 0L));
            if (rest.get() != 0) {
                rests.add(rest);
            }
        }
        parts.accounts.replaced(old, rests);
        surroundings.ledger().ifPresent(ledger -> ledger.retired(old.path(), List.<Parameter>copyOf(rests)));
    }

    private void startSuccessor(Map<String, Object> state, boolean running) throws Exception {
        ProcessingModule incoming = (ProcessingModule) next.part();
        next.takeActor();
        for (Parameter parameter : next.declarations().parameters()) {
            slot.item.parameter(parameter.name()).ifPresent(parameter::continueFrom);
        }
        next.declarations().counters().forEach(counter -> takenOver.put(counter.name(), counter.get()));
        try {
            incoming.open();
            incoming.restoreState(state);
            if (running) {
                actor.start();
            }
        } catch (Exception | LinkageError | AssertionError e) {
            try (AutoCloseable closing = incoming::close) {
                throw e;
            }
        }
    }
}
