package dabc.dim.internal.client;

import dabc.dim.DimValue;
import dabc.dim.internal.wire.Location;
import dabc.dim.internal.wire.Request;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sends commands in order. It remembers where a name led, so known commands work without the name server. */
final class CommandSender {
    private record Command(Operation<Void> operation, DimValue value, Route route) {}

    private final Network network;
    private final Map<String, Route> routes = new HashMap<>();
    private final Queue<Command> waiting = new ArrayDeque<>();

    CommandSender(Network network) {
        this.network = network;
    }

    void send(Operation<Void> operation, DimValue value) {
        Route route = routes.computeIfAbsent(operation.name, Route::new);
        route.unwritten.add(operation);
        operation.onEnd(() -> {
            route.unwritten.remove(operation);
            network.loop.defer(this::drain);
        });
        waiting.add(new Command(operation, value, route));
        drain();
    }

    // One queue for all names: until a lookup is answered, nobody knows which commands share a server.
    private void drain() {
        while (!waiting.isEmpty()) {
            Command next = waiting.element();
            ServerLink link = next.route.link;
            if (!next.operation.isDone()) {
                if (link == null) {
                    return;
                }
                link.send(Request.command(next.operation.name, next.route.id, next.value.data()));
                link.whenWritten(() -> next.operation.succeed(null));
            }
            waiting.remove();
        }
    }

    private final class Route implements Locator.Asker, ServerLink.User {
        private final String name;
        private final int lookupId;
        private final Set<Operation<Void>> unwritten = new LinkedHashSet<>();
        private @Nullable ServerLink link;
        private int id;

        Route(String name) {
            this.name = name;
            lookupId = network.locator.ask(name, this);
        }

        @Override
        public void found(Location location) {
            link = network.sharedLink(location.server());
            id = link.attach(this);
            drain();
        }

        @Override
        public void missing(String reason) {
            network.locator.cancel(lookupId);
            lost(reason);
        }

        @Override
        public void lost(String reason) {
            routes.remove(name);
            List.copyOf(unwritten).forEach(operation -> operation.fail(reason));
        }
    }
}
