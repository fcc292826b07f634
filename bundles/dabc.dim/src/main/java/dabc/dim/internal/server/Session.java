package dabc.dim.internal.server;

import dabc.dim.DimCommand;
import dabc.dim.DimValue;
import dabc.dim.internal.net.Connection;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.wire.Greeting;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.Update;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A client's connection to a server. */
final class Session implements Connection.Handler {
    /** The latest answer of each RPC, by the name of its output. */
    final Map<String, DimValue> answers = new HashMap<>();

    private final EventLoop loop;
    private final ServiceHost host;
    private final Connection connection;
    private final Map<Integer, Subscription> subscriptions = new HashMap<>();
    private final Map<Service, Integer> usedCommands = new HashMap<>();
    private @Nullable String label;
    private int exitNumber;

    Session(EventLoop loop, ServiceHost host, Connection connection) {
        this.loop = loop;
        this.host = host;
        this.connection = connection;
    }

    /** The client as CLIENT_LIST shows it. */
    String label() {
        return Objects.requireNonNull(label);
    }

    int exitNumber() {
        return exitNumber;
    }

    void setExitNumber(int number) {
        exitNumber = number;
    }

    @Override
    public void received(ByteBuffer body) throws ProtocolException {
        Request request = Request.decode(body);
        if (label == null) {
            Greeting greeting = connection.greeting();
            label = (greeting.task() + "@" + greeting.node()).replace('|', '?');
            host.joined(this);
        }
        if (request.kind() == Request.DELETE) {
            unsubscribe(request.id());
            return;
        }
        Service service = host.find(request.name());
        if (service == null) {
            // Most likely it was removed a moment ago, which need not cost the client its other subscriptions.
            send(Update.removal(request.id()));
        } else if (request.kind() == Request.COMMAND) {
            command(service, request);
        } else if (request.kind() == Request.ONCE) {
            new Subscription(loop, this, service, request).sendCurrent();
        } else {
            subscribe(service, request);
        }
    }

    @Override
    public void closed(String reason) {
        subscriptions.values().forEach(Subscription::stop);
        subscriptions.clear();
        answers.clear();
        if (label != null) {
            host.left(this);
        }
    }

    void send(Update update) {
        connection.send(update.encode());
    }

    /** Ends a subscription from our side; the client sees "no link" and looks the name up again. */
    void evict(Subscription subscription) {
        unsubscribe(subscription.id());
        send(Update.removal(subscription.id()));
    }

    void forget(Service removed) {
        answers.remove(removed.name);
        Integer id = usedCommands.remove(removed);
        if (id != null) {
            send(Update.removal(id));
        }
    }

    private void subscribe(Service service, Request request) throws ProtocolException {
        unsubscribe(request.id());
        if (subscriptions.size() >= Limits.NAMES_PER_PEER) {
            throw new ProtocolException("more than " + Limits.NAMES_PER_PEER + " subscriptions");
        }
        Subscription subscription = new Subscription(loop, this, service, request);
        subscriptions.put(request.id(), subscription);
        subscription.start();
    }

    private void unsubscribe(int id) {
        Subscription subscription = subscriptions.remove(id);
        if (subscription != null) {
            subscription.stop();
        }
    }

    private void command(Service service, Request request) {
        Service.Action action = service.action;
        if (action == null) {
            loop.log().warn(Hosts.describe(connection.remote()) + " sent a command to the service " + service.name);
            return;
        }
        usedCommands.put(service, request.id());
        DimValue value = service.format.toValue(request.data(), request.hostFormat());
        DimCommand command = new DimCommand(service.name, value, connection.remote());
        if (host.allows(command)) {
            loop.log().guard("the command " + service.name, () -> action.run(this, command));
        } else {
            action.refused(this);
        }
    }
}
