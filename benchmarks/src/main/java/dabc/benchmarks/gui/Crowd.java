package dabc.benchmarks.gui;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.core.Item;
import dabc.core.RateStyle;
import dabc.core.Reading;
import dabc.core.control.Member;
import dabc.core.control.State;
import dabc.dim.DimServer;
import dabc.dim.DimService;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.node.DabcNames;
import dabc.dim.node.Digest;
import dabc.dim.node.Records;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Made-up nodes in one process: DIM servers that publish, pulse and answer as ours do, but move no data. */
final class Crowd implements AutoCloseable {
    private static final int RATES_OF_EACH = 10;
    private static final int COUNTERS_OF_EACH = 10;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final List<DimServer> servers = new ArrayList<>();
    private final List<Runnable> beats = new ArrayList<>();
    private final ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor();

    /** A fifth of the parameters change each second. Half of the nodes send to the other half, each to ten. */
    @SuppressWarnings("FutureReturnValueIgnored") // It beats until it is shut down.
    Crowd(String nameServer, int nodes, int parametersOfEach) throws IOException {
        for (int id = 0; id < nodes; id++) {
            add(nameServer, id, nodes / 2, parametersOfEach);
        }
        heart.scheduleAtFixedRate(() -> beats.forEach(Runnable::run), 0, 500, TimeUnit.MILLISECONDS);
    }

    private void add(String nameServer, int id, int readers, int parameters) throws IOException {
        Member node = new Member(id, (id < readers ? "Reader" : "Builder") + id, "lx" + id);
        String name = DabcNames.server(node);
        DimServer server = DimServer.open(name, DimSettings.defaults().withNameServers(nameServer));
        servers.add(server);
        server.addService(DabcNames.of(node, "CoreState"), Records.encode(new Reading.OfValue("Running", ""), false));
        DimService pulse = server.addService(name + DabcNames.PULSE, DimValue.ofText("Running"));
        beats.add(() -> pulse.update(DimValue.ofText("Running")));
        for (int number = 1; number < parameters; number++) {
            boolean isRate = number <= RATES_OF_EACH;
            LongFunction<DimValue> value = count -> Records.encode(
                    isRate
                            ? new Reading.OfRate(500.0 + count % 97, RateStyle.bar("Ev/s", 1000))
                            : new Reading.OfValue(count, ""),
                    false);
            DimService service = server.addService(
                    DabcNames.of(node, (isRate ? "Rate" : "Number") + number + ".Module"), value.apply(0));
            if (number <= RATES_OF_EACH + COUNTERS_OF_EACH) {
                AtomicLong beat = new AtomicLong(number);
                beats.add(() -> {
                    if (beat.incrementAndGet() % 2 == 0) {
                        service.update(value.apply(beat.get()));
                    }
                });
            }
        }
        server.addRpc(
                name + DabcNames.CALL,
                "C",
                "C",
                call -> CompletableFuture.completedFuture(DimValue.ofText("version=1")));
        server.addRpc(
                name + DabcNames.INSPECT, "C", "C", call -> CompletableFuture.completedFuture(digest(id, readers)));
        server.register().join();
    }

    private static DimValue digest(int id, int readers) {
        boolean isReader = id < readers;
        long clockMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
        List<Digest.Entry> objects = new ArrayList<>();
        objects.add(new Digest.Entry("Module", Item.Kind.MODULE, "Module", "", Map.of(), Map.of()));
        objects.add(port(
                isReader ? "Input" : "Output", isReader ? "mbs::LmdInput" : "mbs::LmdOutput", 10 * clockMs, Map.of()));
        for (int step = 0; step < 10; step++) {
            int peer = isReader ? readers + (id + step) % readers : Math.floorMod(id - step, readers);
            objects.add(port(
                    (isReader ? "Output" : "Input") + peer,
                    "Connection",
                    clockMs,
                    Map.of("Channel", "c", "Peer", peer)));
        }
        try {
            return DimValue.ofText(
                    JSON.writeValueAsString(new Digest(Digest.VERSION, clockMs, State.RUNNING, "", objects)));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Digest.Entry port(String name, String transport, long count, Map<String, Object> settings) {
        boolean isInput = name.startsWith("Input");
        Map<String, Object> values = new HashMap<>(settings);
        values.put((isInput ? "Input" : "Output") + "QueueCapacity", 10);
        Stream.of("Buffers", "Events", "Bytes")
                .forEach(what -> values.put(what + (isInput ? "Received" : "Sent"), count));
        return new Digest.Entry("Module/" + name, Item.Kind.PORT, transport, "", values, Map.of());
    }

    @Override
    public void close() {
        heart.shutdownNow();
        servers.forEach(DimServer::close);
    }
}
