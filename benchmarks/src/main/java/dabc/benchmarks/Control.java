package dabc.benchmarks;

import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.NodeReport;
import dabc.core.control.RemoteNodes.Condition;
import dabc.core.control.State;
import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimNameServer;
import dabc.dim.DimSettings;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Token;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** An operator's console: a DIM name server on loopback, and a client for the nodes that join it. */
public final class Control implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final DimNameServer names;
    private final DimClient client;
    private final NodeClient nodes;

    public Control() throws IOException {
        DimSettings quiet = DimSettings.defaults().withLog((level, text) -> {});
        names = DimNameServer.open(quiet.withNameServerPort(0));
        client = DimClient.open(quiet.withNameServers(address()));
        nodes = new NodeClient(client, Token.NONE);
    }

    /** For {@code --dim}. */
    public String address() {
        return "127.0.0.1:" + names.address().getPort();
    }

    /** Also waits for the node to appear. */
    public void awaitState(Member node, State state) throws IOException, InterruptedException {
        Semaphore changes = new Semaphore(0);
        Runnable unwatch = nodes.watch(node, seen -> changes.release());
        try {
            awaitState(node, state, changes);
        } finally {
            unwatch.run();
        }
    }

    /** It asks the node itself, as a published state may be an old one; but seldom, as that costs the node time. */
    private void awaitState(Member node, State state, Semaphore changes) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        while (true) {
            Object seen;
            try {
                Condition condition = result(nodes.condition(node, PATIENCE));
                if (condition.state() == state) {
                    return;
                }
                seen = condition;
            } catch (IOException absent) {
                seen = absent.getMessage();
            }
            if (Bench.secondsSince(startNs) > PATIENCE.toSeconds()) {
                throw new IOException(node.name() + " does not become " + state + ": " + seen);
            }
            if (changes.tryAcquire(200, TimeUnit.MILLISECONDS)) {
                changes.drainPermits();
            }
        }
    }

    public void order(Member node, String... commands) throws IOException, InterruptedException {
        for (String command : commands) {
            result(nodes.submit(node, "", command, Values.NONE, PATIENCE));
        }
    }

    public void set(Member node, String path, String value) throws IOException, InterruptedException {
        result(nodes.set(node, path, value, PATIENCE));
    }

    /** The sum of the parameters whose path fits the regular expression. */
    public long sum(Member node, String regex) throws IOException, InterruptedException {
        NodeReport report = result(nodes.inspect(node, false, PATIENCE));
        return report.objects().stream()
                .flatMap(entry -> entry.parameters().stream()
                        .filter(figure -> (entry.path() + "/" + figure.name()).matches(regex)))
                .mapToLong(figure -> ((Number) figure.value()).longValue())
                .sum();
    }

    /** Subscribes to all that the nodes publish, as a GUI does. The count is of updates after the first values. */
    public void subscribeToAll(AtomicLong updates) throws IOException, InterruptedException {
        List<DimEntry> services = result(client.browse("DABC/*", PATIENCE)).stream()
                .filter(entry -> entry.kind() == DimEntry.Kind.SERVICE)
                .toList();
        updates.set(-services.size());
        services.forEach(service -> client.subscribe(service.name(), value -> updates.incrementAndGet()));
    }

    private static <T> T result(CompletableFuture<T> future) throws IOException, InterruptedException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        nodes.close();
        client.close();
        names.close();
    }
}
