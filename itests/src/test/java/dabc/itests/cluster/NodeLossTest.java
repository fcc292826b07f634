package dabc.itests.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.support.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two readers and three builders, each a process, lose a builder in mid-run. */
class NodeLossTest {
    /** Twice what a sender keeps, as built events. */
    private static final long TWO_WINDOWS_BYTES = 2 * 16 * 100 * 192;

    @TempDir
    Path folder;

    private final Map<String, Program> nodes = new HashMap<>();
    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private Function<String, Function<Object[], Program>> place =
            name -> command -> Program.start(folder, Map.of(), command);
    private List<String> variables = List.of();
    private String nameServer;

    @AfterEach
    void endAll() throws Exception {
        for (AutoCloseable each : started) {
            each.close();
        }
        nodes.forEach((name, node) -> System.out.println("--- " + name + "\n" + node.output()));
    }

    private <T extends AutoCloseable> T own(T thing) {
        started.push(thing);
        return thing;
    }

    private Program dabc(String name, Object... arguments) {
        return own(place.apply(name)
                .apply(Stream.concat(Stream.of(Example.DABC), Stream.of(arguments))
                        .toArray()));
    }

    private Program startNode(String name, String... options) {
        List<String> arguments = Stream.of(
                        List.of("run", "--context", name, "--dim", nameServer),
                        List.of(options),
                        List.of("bnet.xml"),
                        variables)
                .flatMap(List::stream)
                .toList();
        nodes.put(name, dabc(name, arguments.toArray()));
        return nodes.get(name);
    }

    private void startCluster(String address) throws IOException {
        Example.copyTo(folder.resolve("bnet.xml"), "");
        nameServer = address + ":"
                + dabc("", "dns", "--address", address, "--port", 0).awaitOutput("DIM name server: .*:(\\d+)$");
        Example.CONTEXTS.forEach(name -> startNode(name, "--run"));
        nodes.get("Controller").awaitState("Running");
        awaitGrowth("run_4");
    }

    private long bytesOf(String... prefixes) {
        return Stream.of(folder.toFile().listFiles())
                .filter(file -> Stream.of(prefixes).anyMatch(file.getName()::startsWith))
                .mapToLong(File::length)
                .sum();
    }

    /** Gives the seconds until these builders have written more than the senders can have had under way. */
    private double awaitGrowth(String... prefixes) {
        long startNs = System.nanoTime();
        long before = bytesOf(prefixes);
        await().atMost(Program.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> bytesOf(prefixes) > before + TWO_WINDOWS_BYTES);
        return (System.nanoTime() - startNs) / 1e9;
    }

    private void stopHaltAndCompare() throws InterruptedException {
        for (String transition : List.of("DoStop", "DoHalt")) {
            dabc("", "dim", "send", "--dim", nameServer, "--timeout", 100, "*/Controller*/" + transition + "*")
                    .expectExit(0);
        }
        assertThat(nodes.get("Controller").awaitState("Halted").output()).doesNotContain("ERROR");
        List<Long> sent = Stream.of("Reader1", "Reader2")
                .map(name -> Long.valueOf(nodes.get(name).awaitOutput("(\\d+) events sent and confirmed")))
                .toList();
        assertThat(Example.merge(folder))
                .containsEntry("events", Collections.max(sent).toString())
                .containsEntry("subevents", Long.toString(2 * (sent.get(0) + sent.get(1))));
    }

    @Test
    void killingABuilderAndThenTheControllerLosesNoEvent() throws Exception {
        startCluster("127.0.0.1");
        nodes.get("Builder2").signal("KILL");
        System.out.printf(
                Locale.ROOT, "After kill -9 the flow had resumed within %.2f s%n", awaitGrowth("run_3", "run_5"));
        nodes.get("Controller").awaitOutput("Builder2 \\(node 4\\) does not answer");

        startNode("Builder2").awaitState("Running");
        awaitGrowth("run_4_0001");

        nodes.get("Controller").signal("KILL").awaitExit();
        nodes.get("Builder1").signal("KILL");
        awaitGrowth("run_4", "run_5");
        startNode("Controller").awaitState("Running");
        stopHaltAndCompare();
    }

    @Test
    void norDoesALinkThatIsCutAndRestored() throws Exception {
        Namespace near = own(new Namespace(folder));
        Namespace far = own(new Namespace(folder));
        near.sh("ip link add name near0 type veth peer name far0 netns " + far.pid()
                + "; ip address add 192.0.2.1/24 dev near0; ip link set near0 up");
        far.sh("ip address add 192.0.2.2/24 dev far0; ip link set far0 up");
        place = name -> command -> (name.equals("Builder2") ? far : near).start(Map.of(), command);
        variables = Stream.of("control", "read1", "read2", "build1", "build2", "build3")
                .map(host -> host + (host.equals("build2") ? "=192.0.2.2" : "=192.0.2.1"))
                .toList();
        startCluster("192.0.2.1");

        far.sh("ip link set far0 down");
        System.out.printf(
                Locale.ROOT, "After the cut the flow had resumed within %.2f s%n", awaitGrowth("run_3", "run_5"));
        nodes.get("Reader1")
                .awaitOutput("Builder2 \\(node 4\\) did not confirm \\d+ packets.* of the events \\d+ to \\d+");
        // By now the connections are about to be given up, so they are made anew.
        nodes.get("Builder2").awaitOutput("No data from the sender");
        awaitGrowth("run_3");
        awaitGrowth("run_5");

        far.sh("ip link set far0 up");
        awaitGrowth("run_4");
        stopHaltAndCompare();
    }
}
