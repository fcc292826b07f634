package dabc.dim.interop;

import static dabc.dim.testing.Rig.PATIENCE;

import dabc.dim.DimClient;
import dabc.dim.DimListener;
import dabc.dim.DimServer;
import dabc.dim.DimService;
import dabc.dim.DimValue;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The server and client of peer.cxx on our library. */
final class JavaPeers {
    private static final String RECORD = "I:1;D:1;S:1;C:6";

    private JavaPeers() {}

    static DimServer serve(DimServer server) {
        DimService number = server.addService("DEMO/number", stamped(DimValue.of("I", 42)));
        DimService record = server.addService("DEMO/record", DimValue.of(RECORD, 1, 2.5, 3, "abc"));
        Deque<DimService> extras = new ArrayDeque<>();
        server.addCommand("DEMO/setNumber", "I", command -> number.update(stamped(command.value())));
        server.addCommand("DEMO/setRecord", RECORD, command -> record.update(command.value()));
        server.addCommand("DEMO/setExtras", "I", command -> {
            int count = command.value().data().getInt();
            while (extras.size() > count) {
                extras.pop().close();
            }
            while (extras.size() < count) {
                extras.push(server.addService("DEMO/extra" + extras.size(), DimValue.of("I", 0)));
            }
        });
        server.addRpc("DEMO/add", "I:2", "I", command -> {
            ByteBuffer terms = command.value().data();
            return CompletableFuture.completedFuture(DimValue.of("I", terms.getInt() + terms.getInt()));
        });
        server.register();
        return server;
    }

    private static DimValue stamped(DimValue value) {
        return value.withQuality(7).withTime(Instant.ofEpochMilli(1_250_000_000_250L));
    }

    record Scripted(DimClient client, List<String> lines) implements ScriptedClient {
        @Override
        public void order(String verb, String name, int number) {
            switch (verb) {
                case "watch" -> client.subscribe(name, new Printer(name, lines));
                case "send" -> client.send(name, DimValue.of("I", number), PATIENCE);
                case "sendRecord" -> client.send(name, DimValue.of(RECORD, number, 8.5, 9, "xyz"), PATIENCE);
                case "call" ->
                    client.call(name, DimValue.of("I:2", number, 22), PATIENCE)
                            .thenAccept(answer ->
                                    lines.add("answer " + answer.fields().get(0)));
                case "browse" ->
                    client.browse(name, PATIENCE)
                            .thenAccept(entries -> lines.add(entries.stream()
                                    .map(entry -> " " + entry.name() + "=" + entry.kind())
                                    .collect(Collectors.joining("", "found", ""))));
                case "servers" ->
                    client.get("DIS_DNS/SERVER_LIST", PATIENCE)
                            .thenAccept(list -> Stream.of(list.text().split("@[^|]*\\|?"))
                                    .forEach(server -> lines.add("server " + server)));
                default -> throw new IllegalArgumentException(verb);
            }
        }
    }

    private record Printer(String name, List<String> lines) implements DimListener {
        @Override
        public void onValue(DimValue value) {
            long millis = value.time().orElseThrow().toEpochMilli();
            lines.add(
                    value.fields().size() > 1
                            ? name + " " + value.fields()
                            : "%s %s quality %d at %d.%03d"
                                    .formatted(
                                            name,
                                            value.fields().get(0),
                                            value.quality(),
                                            millis / 1000,
                                            millis % 1000));
        }

        @Override
        public void onUnavailable(String reason) {
            lines.add(name + " unavailable");
        }
    }
}
