package dabc.dim.node;

import dabc.core.DabcException;
import dabc.core.Sample;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.NodeReport;
import dabc.core.control.RemoteNodes;
import dabc.core.control.State;
import dabc.dim.DimClient;
import dabc.dim.DimValue;
import dabc.dim.internal.call.Call;
import dabc.dim.internal.call.Reports;
import dabc.dim.internal.call.Samples;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Commands nodes with replies, and watches them. A node of DABC 2009 is found, but answers none of this. Futures fail
 * with a {@link DabcException}, and complete on the DIM client's loop or, for reports, on a thread of their own.
 */
public final class NodeClient implements RemoteNodes {
    private final DimClient client;
    private final Token token;
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, daemon("dabc-peers"));

    /** Parsing a report on the client's loop would hold up the pulses, and nodes would seem lost. */
    private final Executor parser =
            new ThreadPoolExecutor(0, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemon("dabc-reports"));

    /** Takes over the client, and closes it in the end. */
    public NodeClient(DimClient client, Token token) {
        this.client = client;
        this.token = token;
        timer.setRemoveOnCancelPolicy(true);
        timer.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    }

    private static ThreadFactory daemon(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    @Override
    public CompletableFuture<List<Member>> find(Duration deadline) {
        return client.browse("DABC/*/CoreState", deadline)
                .thenApply(entries -> entries.stream()
                        .flatMap(entry -> DabcNames.parse(entry.name()).stream())
                        .map(DabcNames.Parts::node)
                        .sorted(Comparator.comparingInt(Member::id))
                        .toList());
    }

    /** With the empty path, the command may also be a DIM item such as {@code StartFile.Combiner}. */
    @Override
    public CompletableFuture<Values> submit(
            Member target, String path, String command, Values arguments, Duration deadline) {
        String data = token.sign(new Call(path, command, arguments).encode());
        return call(target, DabcNames.CALL, data, deadline).thenApply(Call::resultsOf);
    }

    @Override
    public CompletableFuture<Condition> condition(Member target, Duration deadline) {
        return submit(target, "", Call.PING, Values.NONE, deadline)
                .thenApply(results -> new Condition(State.valueOf(results.get(Call.STATE)), results.get(Call.PROBLEM)));
    }

    @Override
    public CompletableFuture<NodeReport> inspect(Member target, boolean planned, Duration deadline) {
        return call(target, DabcNames.INSPECT, planned ? Call.PLANNED : "", deadline)
                .thenApplyAsync(Reports::read, parser);
    }

    public CompletableFuture<Digest> digest(Member target, Duration deadline) {
        return call(target, DabcNames.INSPECT, Call.DIGEST, deadline).thenApplyAsync(Reports::readDigest, parser);
    }

    /** A copy of the next buffer that passes a port, such as {@code Combiner/Output}. The node waits 3 s for one. */
    public CompletableFuture<Sample> sample(Member target, String port, Duration deadline) {
        return submit(target, "", Samples.COMMAND, Values.of(Call.NAME, port), deadline)
                .thenApply(Samples::read);
    }

    /** The path may also be a DIM item such as {@code NumInputs.Combiner}. */
    @Override
    public CompletableFuture<Void> set(Member target, String path, String value, Duration deadline) {
        return submit(target, "", Call.SET, Values.of(Call.NAME, path).with(Call.VALUE, value), deadline)
                .thenAccept(results -> {});
    }

    @Override
    public CompletableFuture<String> savedSetup(Member target, Duration deadline) {
        return submit(target, "", Call.SAVE, Values.NONE, deadline)
                .thenApply(results -> results.get(Call.VALUE) + "\n");
    }

    private CompletableFuture<String> call(Member target, String rpc, String data, Duration deadline) {
        return client.call(DabcNames.server(target) + rpc, DimValue.ofText(data), deadline)
                .thenApply(DimValue::text)
                .exceptionally(wrapped -> {
                    Throwable failure = wrapped instanceof CompletionException ? wrapped.getCause() : wrapped;
                    throw new DabcException(
                            failure instanceof SocketTimeoutException
                                    ? target.name() + " did not answer within " + deadline.toMillis() / 1000.0 + " s"
                                    : target.name() + " cannot be reached: " + DabcException.describe(wrapped),
                            failure);
                });
    }

    @Override
    public Runnable watch(Member target, Consumer<Optional<State>> listener) {
        StateWatch watch = new StateWatch(timer, listener);
        Runnable unsubscribe = client.subscribe(DabcNames.server(target) + DabcNames.PULSE, watch)::close;
        watch.start();
        return () -> {
            watch.end();
            unsubscribe.run();
        };
    }

    @Override
    public void close() {
        timer.shutdownNow();
        client.close();
    }
}
