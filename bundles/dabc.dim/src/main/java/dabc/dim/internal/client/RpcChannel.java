package dabc.dim.internal.client;

import dabc.dim.DimListener;
import dabc.dim.DimValue;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Names;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.ServerInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The calls to one RPC. DIM has no call ids and answers per connection, so calls take turns on a connection of their
 * own, and one that is given up takes the connection with it: its late answer must not pass for the next one's.
 */
final class RpcChannel implements DimListener {
    private record Call(Operation<DimValue> operation, DimValue input) {}

    private final Network network;
    private final String name;
    private final Runnable onRetired;
    private final Timers.Timer idle;
    private final Map<Operation<DimValue>, Call> waiting = new LinkedHashMap<>();
    private @Nullable Watch answers;
    private @Nullable ServerLink link;
    private @Nullable Operation<DimValue> running;
    private boolean isReady;

    RpcChannel(Network network, String name, Runnable onRetired) {
        this.network = network;
        this.name = name;
        this.onRetired = onRetired;
        idle = network.loop.timer(this::retire);
    }

    void call(Operation<DimValue> operation, DimValue input) {
        waiting.put(operation, new Call(operation, input));
        operation.onEnd(() -> ended(operation));
        advance();
    }

    @Override
    public void onValue(DimValue value) {
        Operation<DimValue> answered = running;
        running = null;
        // The first value only says that the subscription stands.
        isReady = true;
        if (answered == null) {
            advance();
        } else {
            answered.succeed(value);
        }
    }

    @Override
    public void onUnavailable(String reason) {
        Operation<DimValue> interrupted = running;
        boolean wasReady = isReady;
        disconnect();
        if (interrupted != null) {
            interrupted.fail("the call was refused, failed or was cut off: " + reason);
        } else if (!wasReady) {
            List<Operation<DimValue>> hopeless = List.copyOf(waiting.keySet());
            waiting.clear();
            hopeless.forEach(operation -> operation.fail(reason));
        }
        advance();
    }

    private void ended(Operation<DimValue> operation) {
        waiting.remove(operation);
        if (running == operation) {
            disconnect();
        }
        advance();
    }

    private void advance() {
        if (running != null) {
            return;
        }
        if (waiting.isEmpty()) {
            idle.armIfIdle(ServerLink.LINGER);
            return;
        }
        idle.cancel();
        if (answers == null) {
            answers =
                    new Watch(network, Watch.request(name + Names.RPC_OUT, Request.MONITOR_FIRST, 0), this::dial, this);
            answers.start();
        } else if (isReady) {
            startNext();
        }
    }

    private void startNext() {
        while (running == null && !waiting.isEmpty()) {
            Call next = waiting.values().iterator().next();
            waiting.remove(next.operation);
            if (!next.operation.isDone()) {
                running = next.operation;
                Objects.requireNonNull(link)
                        .send(Request.command(name + Names.RPC_IN, Entry.MAX_ID, next.input.data()));
            }
        }
        advance();
    }

    private ServerLink dial(ServerInfo server) {
        link = network.privateLink(server);
        return link;
    }

    private void disconnect() {
        if (answers != null) {
            answers.stop();
        }
        if (link != null) {
            link.close();
        }
        answers = null;
        link = null;
        running = null;
        isReady = false;
    }

    private void retire() {
        disconnect();
        onRetired.run();
    }
}
