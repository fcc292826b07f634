package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.Transport;
import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.Link;
import dabc.core.internal.flow.Traffic;
import dabc.core.internal.flow.Worker;
import dabc.core.internal.tree.ForcedHalt;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Drains and closes an assembly. Each wait is limited, so that DoHalt always ends, whatever the parts do. */
final class Teardown {
    /** How long a stuck part gets to return once its thread has been interrupted. */
    private static final Duration AFTER_INTERRUPT = Duration.ofSeconds(1);

    // The limits after a second Ctrl-C.
    private static final Duration FORCED_DRAIN = Duration.ofSeconds(1);
    private static final Duration FORCED_CLOSE = Duration.ofMillis(800);
    private static final Duration FORCED_AFTER_INTERRUPT = Duration.ofMillis(150);

    private final Parts parts;
    private final ForcedHalt forced;
    private final Duration patience;
    private final List<String> losses = new ArrayList<>();
    private final Set<Worker> stuck = new HashSet<>();

    Teardown(Parts parts, Duration patience, ForcedHalt forced) {
        this.parts = parts;
        this.forced = forced;
        this.patience = patience;
        losses.addAll(parts.earlierLosses);
    }

    /** What was lost or went wrong so far, one line each. */
    List<String> losses() {
        return losses;
    }

    /** Ends the sources, and waits until the end of the data has travelled through every part. */
    void drain() throws InterruptedException {
        ForcedHalt.Limit limit = forced.limit(patience, FORCED_DRAIN);
        markFeedbackLinks();
        List<ProcessorHost> all = parts.processors();
        all.forEach(host -> host.actor().announceHalt());
        all.forEach(host -> host.actor().requestDrain());
        List<String> unfinished = new ArrayList<>();
        for (ProcessorHost host : all) {
            if (!finishes(host, host.actor().whenFinished(), limit)) {
                unfinished.add(host.path());
            }
        }
        if (!unfinished.isEmpty()) {
            losses.add("The data did not drain " + inTime(" of " + patience.toMillis() / 1000.0 + " s")
                    + "; not finished: " + String.join(", ", unfinished));
        }
    }

    private void markFeedbackLinks() {
        Set<Actor> visited = new HashSet<>();
        Set<Actor> fed = parts.links.stream().map(Link::consumer).collect(Collectors.toSet());
        List<Actor> actors =
                parts.processors().stream().map(ProcessorHost::actor).toList();
        // From the sources first, so that it is the link that leads back towards them that is marked.
        actors.stream()
                .sorted(Comparator.comparing(fed::contains))
                .forEach(actor -> visit(actor, visited, new HashSet<>()));
    }

    private void visit(Actor actor, Set<Actor> visited, Set<Actor> onPath) {
        if (!visited.add(actor)) {
            return;
        }
        onPath.add(actor);
        for (Link link : parts.links) {
            if (link.producer() == actor && onPath.contains(link.consumer())) {
                link.markAsFeedback();
            } else if (link.producer() == actor) {
                visit(link.consumer(), visited, onPath);
            }
        }
        onPath.remove(actor);
    }

    /** Closes modules and transports, then the devices that they use, and takes stock. */
    void close() throws InterruptedException {
        Map<PartHost, Future<?>> closing = new LinkedHashMap<>();
        parts.processors().forEach(host -> closing.put(host, host.actor().control(host.actor()::close, true)));
        awaitClosed(closing, host -> host.actor().worker());
        closing.clear();
        parts.devices.forEach(device -> closing.put(device, device.close()));
        awaitClosed(closing, host -> ((DeviceHost) host).worker);
        List<String> left =
                parts.workers.close(Duration.ofNanos(afterInterrupt().remainingNs()));
        if (!left.isEmpty()) {
            losses.add("Stuck and left behind: the thread of " + String.join(", ", left));
        }
        for (Link link : parts.links) {
            takeStock(link);
        }
        losses.addAll(parts.pools.leaks());
    }

    private void awaitClosed(Map<PartHost, Future<?>> closing, Function<PartHost, Worker> workerOf)
            throws InterruptedException {
        ForcedHalt.Limit limit = forced.limit(patience, FORCED_CLOSE);
        for (Map.Entry<PartHost, Future<?>> entry : closing.entrySet()) {
            PartHost host = entry.getKey();
            Worker worker = workerOf.apply(host);
            if (!finishes(host, entry.getValue(), limit) && !stuck.contains(worker)) {
                losses.add(host.path() + " did not close " + inTime("") + ", and its thread was interrupted");
                worker.interrupt();
                if (!finishes(host, entry.getValue(), afterInterrupt())) {
                    stuck.add(worker);
                }
            }
        }
    }

    private void takeStock(Link link) {
        // A thread that is left behind may come back to life, so its ends of a queue are not touched.
        if (!stuck.contains(link.producer().worker())
                && !stuck.contains(link.consumer().worker())) {
            link.discardAll();
        }
        Traffic lost = link.unprocessed();
        if (lost.buffers.get() > 0) {
            losses.add(lost.events.get() + " events in " + lost.buffers.get()
                    + " buffers were never taken from the queue at " + link.holderName());
        }
    }

    private boolean finishes(PartHost host, Future<?> step, ForcedHalt.Limit limit) throws InterruptedException {
        try {
            limit.await(step, this::interruptSleepers);
        } catch (ExecutionException e) {
            losses.add(DabcException.describe(host.blame(e)));
        } catch (TimeoutException e) {
            return false;
        }
        return true;
    }

    /** Not the threads of transports that block: an interrupt closes a file's channel before the file is complete. */
    private void interruptSleepers() {
        Stream.concat(
                        parts.processors().stream()
                                .filter(host -> !(host.part() instanceof Transport transport && transport.blocks()))
                                .map(host -> host.actor().worker()),
                        parts.devices.stream().map(device -> device.worker))
                .distinct()
                .forEach(Worker::interruptIfAsleep);
    }

    private ForcedHalt.Limit afterInterrupt() {
        return forced.limit(AFTER_INTERRUPT, FORCED_AFTER_INTERRUPT);
    }

    private String inTime(String length) {
        return forced.isForced() ? "after a second Ctrl-C" : "within the halttime" + length;
    }
}
