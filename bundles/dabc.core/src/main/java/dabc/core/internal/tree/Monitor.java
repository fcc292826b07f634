package dabc.core.internal.tree;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.Rate;
import dabc.core.Reading;
import dabc.core.control.NodeListener;
import dabc.core.control.State;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes events from any thread, and tells a node's listeners of them and of changed parameters on its own. */
public final class Monitor implements NodeListener, AutoCloseable {
    private static final long PERIOD_MS = 500;
    private static final long COMPLAINT_INTERVAL_NS = TimeUnit.MINUTES.toNanos(1);

    private record Watched(Item item, Parameter parameter) {}

    private record Offered(Item item, Command command) {}

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("monitor"));
    private final List<NodeListener> listeners = new CopyOnWriteArrayList<>();
    private final Consumer<String> complaints;

    // The monitor's thread only. The null reading of a new parameter differs from any real one.
    private final Map<Watched, @Nullable Reading> readings = new LinkedHashMap<>();
    private final Set<Offered> commands = new LinkedHashSet<>();
    private final Map<List<Object>, Long> complainedAtNs = new HashMap<>();
    private State state = State.HALTED;
    private String problem = "";

    @SuppressWarnings("FutureReturnValueIgnored") // The task catches all that it can meet.
    public Monitor(Consumer<String> complaints) {
        this.complaints = complaints;
        thread.scheduleWithFixedDelay(this::lookForChanges, PERIOD_MS, PERIOD_MS, TimeUnit.MILLISECONDS);
    }

    public void add(NodeListener listener) {
        post(() -> {
            listeners.add(listener);
            readings.keySet().forEach(each -> guarded(() -> listener.parameterAdded(each.item(), each.parameter())));
            commands.forEach(each -> guarded(() -> listener.commandAdded(each.item(), each.command())));
            guarded(() -> listener.stateChanged(state, problem));
        });
    }

    public void remove(NodeListener listener) {
        post(() -> listeners.remove(listener));
    }

    @Override
    public void stateChanged(State newState, String newProblem) {
        post(() -> {
            state = newState;
            problem = newProblem;
            lookForChanges();
            tell(listener -> listener.stateChanged(newState, newProblem));
        });
    }

    @Override
    public void parameterAdded(Item item, Parameter parameter) {
        post(() -> {
            readings.put(new Watched(item, parameter), null);
            tell(listener -> listener.parameterAdded(item, parameter));
        });
    }

    @Override
    public void parameterRemoved(Item item, Parameter parameter) {
        post(() -> {
            readings.remove(new Watched(item, parameter));
            tell(listener -> listener.parameterRemoved(item, parameter));
        });
    }

    @Override
    public void commandAdded(Item item, Command command) {
        post(() -> {
            commands.add(new Offered(item, command));
            tell(listener -> listener.commandAdded(item, command));
        });
    }

    @Override
    public void commandRemoved(Item item, Command command) {
        post(() -> {
            commands.remove(new Offered(item, command));
            tell(listener -> listener.commandRemoved(item, command));
        });
    }

    @Override
    public void logged(Log.Level level, String source, String text) {
        post(() -> tell(listener -> listener.logged(level, source, text)));
    }

    private void lookForChanges() {
        for (Map.Entry<Watched, @Nullable Reading> entry : readings.entrySet()) {
            Watched watched = entry.getKey();
            // A rate is read even if nobody listens, so that it is always that of the last second.
            if (watched.parameter() instanceof Rate || isFollowed(watched.parameter())) {
                guarded(() -> {
                    Reading now = watched.parameter().read();
                    if (!now.equals(entry.setValue(now))) {
                        tell(listener -> listener.parameterChanged(watched.item(), watched.parameter(), now));
                    }
                });
            }
        }
    }

    private boolean isFollowed(Parameter parameter) {
        for (NodeListener listener : listeners) {
            try {
                if (listener.follows(parameter)) {
                    return true;
                }
            } catch (Throwable e) {
                // As for a listener that does not say: it hears too much rather than too little.
                complain(e);
                return true;
            }
        }
        return false;
    }

    private void tell(Consumer<NodeListener> event) {
        listeners.forEach(listener -> guarded(() -> event.accept(listener)));
    }

    private void guarded(Runnable foreignCode) {
        try {
            foreignCode.run();
        } catch (Throwable e) {
            complain(e);
        }
    }

    // A fault comes again at each look, and at once if it is in logged(), which hears of the complaint.
    private void complain(Throwable failure) {
        long nowNs = System.nanoTime();
        complainedAtNs.values().removeIf(thenNs -> nowNs - thenNs > COMPLAINT_INTERVAL_NS);
        List<Object> place =
                List.of(failure.getClass(), Stream.of(failure.getStackTrace()).findFirst());
        if (complainedAtNs.putIfAbsent(place, nowNs) == null) {
            complaints.accept("A listener or parameter failed: " + DabcException.describe(failure));
        }
    }

    private synchronized void post(Runnable event) {
        if (!thread.isShutdown()) {
            thread.execute(event);
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            thread.shutdown();
        }
        Daemons.await(thread);
    }
}
