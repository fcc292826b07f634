package dabc.benchmarks.dim;

import static dabc.benchmarks.Bench.secondsSince;

import dabc.benchmarks.Bench;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.State;
import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimServer;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Token;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Registering and browsing, what subscribers cost a node, and how soon changes are noticed. Argument: the rounds. */
public final class DimBenchmark {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int SERVICES = 10_000;
    private static final int SUBSCRIBERS = 100;
    private static final long WINDOW_MS = 1500;
    private static final Member NODE = new Member(0, "Node", "localhost");
    private static final String SETUP = """
            <dabc version="1"><Context name="Node"><Run><lib value="libDabcMbs.so"/></Run>
              <Module name="Source" class="mbs::GeneratorModule"><Go4Random value="false"/><thread value="Data"/></Module>
              <Module name="Sink" class="dabc::NullSinkModule"><thread value="Data"/></Module>
              <Connection output="Source/Output" input="Sink/Input0"/>
            </Context></dabc>""";

    private final Bench bench;
    private final int port = Bench.freePort();
    private final DimSettings settings =
            DimSettings.defaults().withNameServers("localhost:" + port).withLog((level, text) -> {});

    private DimBenchmark(Bench bench) throws IOException {
        this.bench = bench;
    }

    public static void main(String[] arguments) throws Exception {
        try (Bench bench = new Bench()) {
            new DimBenchmark(bench).run(arguments.length == 0 ? 9 : Integer.parseInt(arguments[0]));
        }
    }

    private void run(int rounds) throws Exception {
        Process names = startNameServer();
        DimClient client = DimClient.open(settings);
        try (NodeClient nodes = new NodeClient(client, Token.NONE)) {
            List<Double> seconds = new ArrayList<>();
            for (int round = 0; round < 3; round++) {
                seconds.add(registerAndBrowse(client, "S" + round));
            }
            System.out.println(SERVICES + " services registered and browsed: " + Bench.spread(seconds, "%.2f") + " s");
            bench.write("node.xml", SETUP);
            Process node =
                    bench.start("node.log", List.of(Bench.DABC, "run", "node.xml", "--dim", "localhost:" + port));
            awaitVisible(nodes);
            idle(node);
            order(nodes, "DoConfigure");
            order(nodes, "DoEnable");
            transitions(nodes);
            subscribers(client, nodes, rounds);
            names.destroyForcibly().waitFor();
            startNameServer();
            long restartNs = System.nanoTime();
            awaitVisible(nodes);
            print("Visible again after the name server's restart: %.2f s", secondsSince(restartNs));
            loss(nodes, node);
        }
    }

    private Process startNameServer() throws IOException {
        Process names = bench.start("dns.log", List.of(Bench.DABC, "dns", "--port", Integer.toString(port)));
        bench.awaitLog("dns.log", "DIM name server", 1);
        return names;
    }

    private static void awaitVisible(NodeClient nodes) throws Exception {
        long startNs = System.nanoTime();
        while (nodes.find(PATIENCE).exceptionally(failure -> List.of()).get().isEmpty()) {
            if (secondsSince(startNs) > PATIENCE.toSeconds()) {
                throw new IOException("the node does not appear");
            }
            Thread.sleep(10);
        }
    }

    private double registerAndBrowse(DimClient client, String name) throws Exception {
        long startNs = System.nanoTime();
        try (DimServer server = DimServer.open(name, settings)) {
            for (int i = 0; i < SERVICES; i++) {
                server.addService(name + "/value" + i, DimValue.of("L", i));
            }
            server.register().get();
            int found = client.browse(name + "/value*", PATIENCE).get().size();
            if (found != SERVICES) {
                throw new IOException("only " + found + " services were found");
            }
            return secondsSince(startNs);
        }
    }

    private static void idle(Process node) throws InterruptedException {
        Thread.sleep(4000);
        Duration before = Bench.cpuTime(node);
        long startNs = System.nanoTime();
        Thread.sleep(8000);
        print(
                "A Halted node uses %.2f %% of a core",
                Bench.cpuTime(node).minus(before).toMillis() / 10.0 / secondsSince(startNs));
    }

    private static void order(NodeClient nodes, String command) throws Exception {
        nodes.submit(NODE, "", command, Values.NONE, PATIENCE).get();
    }

    private static void transitions(NodeClient nodes) throws Exception {
        List<Double> times = new ArrayList<>();
        for (int i = 0; i < 41; i++) {
            long startNs = System.nanoTime();
            order(nodes, i % 2 == 0 ? "DoStart" : "DoStop");
            times.add(secondsSince(startNs) * 1000);
        }
        System.out.println("DoStart or DoStop, until the reply: " + Bench.spread(times, "%.1f") + " ms");
    }

    /** Each window with subscribers is compared with the two around it, which takes out the machine's drift. */
    private void subscribers(DimClient browser, NodeClient nodes, int rounds) throws Exception {
        List<String> rates = browser.browse("DABC/*Rate*", PATIENCE).get().stream()
                .map(DimEntry::name)
                .toList();
        List<Double> costs = new ArrayList<>();
        AtomicLong updates = new AtomicLong();
        eventRate(nodes);
        eventRate(nodes);
        double before = eventRate(nodes);
        for (int round = 0; round < rounds; round++) {
            List<DimClient> clients = new ArrayList<>();
            for (int i = 0; i < SUBSCRIBERS; i++) {
                DimClient client = DimClient.open(settings);
                clients.add(client);
                rates.forEach(name -> client.subscribe(name, value -> updates.incrementAndGet()));
            }
            double loaded = eventRate(nodes);
            clients.forEach(DimClient::close);
            double after = eventRate(nodes);
            costs.add(100 * (1 - 2 * loaded / (before + after)));
            before = after;
        }
        print(
                "%d subscribers to %d rates (%d updates) cost %s %% of %.1f million events/s",
                SUBSCRIBERS, rates.size(), updates.get(), Bench.spread(costs, "%.1f"), before / 1e6);
    }

    private static double eventRate(NodeClient nodes) throws Exception {
        Thread.sleep(WINDOW_MS / 3);
        long before = events(nodes);
        long startNs = System.nanoTime();
        Thread.sleep(WINDOW_MS);
        return (events(nodes) - before) / secondsSince(startNs);
    }

    private static long events(NodeClient nodes) throws Exception {
        return nodes.inspect(NODE, false, PATIENCE).get().objects().stream()
                .flatMap(entry -> entry.parameters().stream())
                .filter(figure -> figure.name().equals("EventsReceived"))
                .mapToLong(figure -> ((Number) figure.value()).longValue())
                .sum();
    }

    private void loss(NodeClient nodes, Process node) throws Exception {
        BlockingQueue<Optional<State>> seen = new LinkedBlockingQueue<>();
        nodes.watch(NODE, seen::add);
        for (String signal : List.of("STOP", "KILL")) {
            awaitSight(seen, true);
            long startNs = System.nanoTime();
            signal(node, signal);
            awaitSight(seen, false);
            print("A node is seen as lost %.2f s after SIG%s", secondsSince(startNs), signal);
            signal(node, "CONT");
        }
    }

    private void signal(Process node, String name) throws Exception {
        if (node.isAlive()) {
            bench.start("kill.log", List.of("sh", "-c", "kill -" + name + " " + node.pid()))
                    .waitFor();
        }
    }

    private static void awaitSight(BlockingQueue<Optional<State>> seen, boolean present) throws Exception {
        while (true) {
            Optional<State> state = Optional.ofNullable(seen.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .orElseThrow(() -> new IOException("the node's state does not change"));
            if (state.isPresent() == present) {
                return;
            }
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the dependencies.
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
