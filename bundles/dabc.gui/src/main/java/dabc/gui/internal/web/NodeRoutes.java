package dabc.gui.internal.web;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.gui.internal.access.Refusal;
import dabc.gui.internal.board.Json;
import dabc.gui.internal.board.Topic;
import dabc.gui.internal.model.Commander;
import dabc.gui.internal.model.NodeView;
import dabc.gui.internal.model.Room;
import dabc.gui.internal.model.UnknownNameException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** The routes that ask or command nodes. */
final class NodeRoutes {
    private static final int MOST_COMMANDS = 1000;

    private final Room room;
    private final Plugins plugins;

    NodeRoutes(Room room, Plugins plugins) {
        this.room = room;
        this.plugins = plugins;
    }

    void addTo(Routes routes) {
        routes.get("/api/nodes/{}", exchange -> viewOf(exchange.part(0)));
        routes.get(
                "/api/nodes/{}/report",
                exchange -> room.inspector.report(exchange.part(0)).get());
        routes.get("/api/nodes/{}/sample", this::sample);
        routes.get("/api/nodes/{}/runs", exchange -> runs(exchange, Map.of()));
        routes.get("/api/nodes/{}/runs/{}", exchange -> runs(exchange, Map.of("Number", exchange.part(1))));
        routes.add("DELETE", "/api/nodes/{}", Routes.Need.KEEP, this::forget);
        routes.add("POST", "/api/nodes/{}/commands/{}", Routes.Need.COMMAND, this::run);
        routes.add("PUT", "/api/nodes/{}/parameters/{...}", Routes.Need.COMMAND, this::set);
        routes.add("POST", "/api/commands", Routes.Need.COMMAND, this::runAll);
    }

    private NodeView viewOf(String context) {
        String id = room.inspector.idOf(context);
        return room.board.items(Topic.NODES, NodeView.class).stream()
                .filter(node -> node.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new UnknownNameException("there is no node " + context));
    }

    private SampleView sample(Exchange exchange) throws InterruptedException, ExecutionException {
        return SampleView.of(
                room.inspector.sample(exchange.part(0), exchange.query("port")).get(), plugins.formats());
    }

    private JsonNode runs(Exchange exchange, Map<String, String> arguments)
            throws IOException, InterruptedException, ExecutionException {
        return Json.MAPPER.readTree(
                room.inspector.runs(exchange.part(0), arguments).get());
    }

    private Outcome forget(Exchange exchange) throws InterruptedException, ExecutionException {
        room.forget(exchange.part(0), exchange.user.name());
        room.catchUp();
        return Outcome.OK;
    }

    private Outcome run(Exchange exchange) throws IOException, InterruptedException, ExecutionException {
        Map<String, String> arguments = Exchange.texts(exchange.body());
        return outcomeOf(room.commander.run(exchange.part(0), exchange.part(1), arguments, exchange.user.name()));
    }

    private Outcome set(Exchange exchange) throws IOException, InterruptedException, ExecutionException {
        String value = Exchange.text(exchange.body(), "value");
        return outcomeOf(room.commander.set(exchange.part(0), exchange.part(1), value, exchange.user.name()));
    }

    private Outcome outcomeOf(Future<Commander.Reply> command) throws InterruptedException, ExecutionException {
        Commander.Reply reply = command.get();
        room.catchUp();
        return Outcome.of(null, reply);
    }

    /** All at once, and each with an outcome of its own. */
    private List<Outcome> runAll(Exchange exchange) throws IOException {
        JsonNode body = exchange.body();
        JsonNode names = body.path("names");
        if (!names.isArray() || names.size() > MOST_COMMANDS) {
            throw new Refusal(400, "names must be a list of at most " + MOST_COMMANDS + " DIM commands");
        }
        Map<String, String> arguments = Exchange.texts(body.path("arguments"));
        List<CompletableFuture<Outcome>> outcomes = names.valueStream()
                .map(JsonNode::asText)
                .map(name -> room.commander
                        .run(name, arguments, exchange.user.name())
                        .thenApply(reply -> Outcome.of(name, reply))
                        .exceptionally(failure -> Outcome.failed(name, failure)))
                .toList();
        return outcomes.stream().map(CompletableFuture::join).toList();
    }
}
