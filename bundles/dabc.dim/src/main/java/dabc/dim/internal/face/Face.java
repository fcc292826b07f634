package dabc.dim.internal.face;

import dabc.core.DabcException;
import dabc.core.Patience;
import dabc.core.Values;
import dabc.core.control.ControlSystem;
import dabc.core.control.Member;
import dabc.core.control.Node;
import dabc.core.control.NodeReport;
import dabc.core.control.Plugin;
import dabc.core.control.State;
import dabc.dim.DimClient;
import dabc.dim.DimCommand;
import dabc.dim.DimServer;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.internal.call.Call;
import dabc.dim.internal.call.Reports;
import dabc.dim.internal.wire.Names;
import dabc.dim.node.DabcNames;
import dabc.dim.node.Digest;
import dabc.dim.node.NodeClient;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** One node as a DIM server, and its client for the other nodes. */
@SuppressWarnings("FutureReturnValueIgnored") // DIM's commands have no reply, and Orders logs their failures.
final class Face implements ControlSystem.Membership {
    private static final long PULSE_MS = 500;
    private static final int MOST_WAITING_REPORTS = 64;
    private static final Duration REPLY_TIMEOUT = Patience.ofSeconds(10);

    private final Node node;
    private final Member self;
    private final Supplier<List<Plugin>> plugins;
    private final Access access;
    private final Orders orders;
    private final DimServer server;
    private final Publisher publisher;
    private final DimClient client;
    private final NodeClient peers;
    private final ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor(daemon("dabc-pulse"));
    private final ExecutorService reporter = new ThreadPoolExecutor(
            0, 1, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MOST_WAITING_REPORTS), daemon("dabc-report"));
    private volatile boolean refused;
    private volatile boolean closed;

    Face(Node node, DimSettings settings, Supplier<List<Plugin>> plugins) throws IOException {
        this.node = node;
        this.plugins = plugins;
        self = new Member(node.id(), node.name(), node.host());
        access = new Access(node.root());
        orders = new Orders(node, access);
        server = DimServer.open(
                DabcNames.server(self),
                settings.withCommandFilter(command -> !isExit(command) || access.mayEnd(command)));
        try {
            publisher = new Publisher(node, self, server, orders);
            offerCommands();
            // The server tells of a missing name server; once is enough.
            client = DimClient.open(settings.withLog((level, text) -> node.log().debug(text)));
        } catch (IOException | RuntimeException e) {
            server.close();
            throw e;
        }
        peers = new NodeClient(client, access.token());
    }

    static ThreadFactory daemon(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    private boolean isExit(DimCommand command) {
        return command.name().equals(Names.KILL_SERVERS) || command.name().equals(DabcNames.server(self) + Names.EXIT);
    }

    /** Completes, never exceptionally, when the name server has accepted or refused the node. */
    CompletableFuture<Void> start() {
        node.addListener(publisher);
        heart.scheduleWithFixedDelay(publisher::pulse, PULSE_MS, PULSE_MS, TimeUnit.MILLISECONDS);
        node.join(peers);
        return publisher.caughtUp().thenCompose(unused -> server.register()).exceptionally(failure -> {
            if (!closed) {
                onRefusal(DabcException.describe(failure));
            }
            return null;
        });
    }

    /** A run is worth more than its name, so only a node that has not begun gives up. */
    private void onRefusal(String reason) {
        if (node.state() == State.HALTED) {
            node.log().error("The node ends: " + reason + ". End the other one, or use another name server");
            refused = true;
            shutDown();
        }
    }

    private void shutDown() {
        node.root().submit("Shutdown", Values.NONE);
    }

    private void offerCommands() {
        server.onExit(code -> shutDown());
        server.addCommand(DabcNames.of(self, Call.SET), "C", command -> orders.take(command, false, Face::assignment));
        server.addCommand(DabcNames.of(self, "ManagerCommand"), "C", this::onManagerCommand);
        server.addRpc(DabcNames.server(self) + DabcNames.CALL, "C", "C", this::onCall);
        server.addRpc(DabcNames.server(self) + DabcNames.INSPECT, "C", "C", this::onInspect);
    }

    private static Call assignment(String data) {
        String[] pair = data.split("=", 2);
        if (pair.length < 2) {
            throw new DabcException("the data is not of the form name=value");
        }
        return new Call("", Call.SET, Values.of(Call.NAME, pair[0]).with(Call.VALUE, pair[1]));
    }

    private CompletableFuture<DimValue> onCall(DimCommand command) {
        return orders.take(command, true, Call::decode)
                .thenApply(Call::success)
                .exceptionally(failure -> Call.failure(DabcException.describe(failure)))
                .thenApply(DimValue::ofText);
    }

    private CompletableFuture<DimValue> onInspect(DimCommand command) {
        String request = command.value().text();
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return DimValue.ofText(Reports.write(
                                request.equals(Call.DIGEST)
                                        ? Digest.of(node)
                                        : NodeReport.of(node, plugins.get(), request.equals(Call.PLANNED))));
                    } catch (IOException | InterruptedException e) {
                        throw new DabcException(DabcException.describe(e), e);
                    }
                },
                reporter);
    }

    private void onManagerCommand(DimCommand command) {
        CompletableFuture<ManagerMessage> request = new CompletableFuture<>();
        orders.take(command, false, data -> {
                    ManagerMessage message = ManagerMessage.parse(data);
                    if (message.isReply()) {
                        return new Call("", Call.PING, Values.NONE);
                    }
                    request.complete(message);
                    return message.toCall();
                })
                .whenComplete((results, failure) -> request.thenAccept(
                        message -> reply(message, failure == null ? results : Values.NONE, failure == null)));
    }

    private void reply(ManagerMessage request, Values results, boolean well) {
        DimValue data = DimValue.ofText(access.token().sign(request.reply(results, well)));
        node.members().stream()
                .filter(member -> member.name().equals(request.sender()))
                .findFirst()
                .ifPresent(sender -> client.send(DabcNames.of(sender, "ManagerCommand"), data, REPLY_TIMEOUT));
    }

    @Override
    public boolean isHeld() {
        return orders.isHeld();
    }

    @Override
    public boolean wasRefused() {
        return refused;
    }

    @Override
    public void close() {
        closed = true;
        node.removeListener(publisher);
        heart.shutdownNow();
        peers.close();
        server.close();
        orders.close();
        reporter.shutdownNow();
    }
}
