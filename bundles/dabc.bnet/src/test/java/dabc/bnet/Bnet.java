package dabc.bnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.bnet.internal.control.Cluster;
import dabc.bnet.internal.worker.EventWorker;
import dabc.bnet.internal.worker.MbsWorker;
import dabc.bnet.internal.worker.TestWorker;
import dabc.core.Counter;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.core.testing.TestPeers;
import dabc.event.internal.file.AnyFileOutput;
import dabc.mbs.internal.file.LmdInput;
import dabc.mbs.internal.file.LmdOutput;
import dabc.mbs.internal.format.MbsFormat;
import dabc.mbs.internal.module.CombinerModule;
import dabc.mbs.internal.module.GeneratorModule;
import dabc.mbs.internal.net.ServerTransport;
import dabc.socket.internal.tcp.SocketDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A BNET in one process, over real sockets on loopback. */
final class Bnet implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(90);

    private static final List<Class<?>> COMPONENTS = List.of(
            SocketDevice.class,
            Cluster.class,
            TestWorker.class,
            MbsWorker.class,
            EventWorker.class,
            ScriptedSource.class,
            dabc.event.internal.module.CombinerModule.class,
            AnyFileOutput.class,
            MbsFormat.class,
            CombinerModule.class,
            GeneratorModule.class,
            LmdInput.class,
            LmdOutput.class,
            ServerTransport.class,
            BnetTest.OwnWorker.class);

    final TestPeers peers = new TestPeers();
    final Queue<String> warnings = new ConcurrentLinkedQueue<>();
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final List<Node> all = new ArrayList<>();
    private final Path file;

    /** @param workers what {@link #worker} gives */
    Bnet(Path folder, String cluster, String... workers) throws IOException {
        file = Files.writeString(
                folder.resolve("setup.xml"),
                "<dabc version=\"1\">" + worker("Controller", "bnet::Cluster", cluster) + String.join("", workers)
                        + "</dabc>");
    }

    /** Settings are given as {@code Name=value}, separated by spaces; the application passes them down to its modules. */
    static String worker(String name, String className, String settings) {
        String tags = (" SocketPort=0 " + settings).replaceAll(" +(\\w+)=(\\S*)", "<$1 value=\"$2\"/>");
        return "<Context host=\"127.0.0.1\" name=\"%s\"><Application class=\"%s\">%s</Application></Context>"
                .formatted(name, className, tags);
    }

    Bnet open(String... names) {
        for (String name : names) {
            Node node = TestNodes.open(
                    NodeOptions.of(file).context(name).console(line -> {}, line -> {
                        System.out.println(name + " " + line);
                        warnings.add(name + " " + line);
                    }),
                    COMPONENTS);
            all.add(node);
            nodes.put(name, peers.add(node));
        }
        return this;
    }

    Node node(String name) {
        return nodes.get(name);
    }

    Node controller() {
        return node("Controller");
    }

    Bnet start() throws InterruptedException {
        controller().perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
        return this;
    }

    Counter counter(String node, String path) {
        return (Counter) node(node).parameter(path).orElseThrow();
    }

    String read(String node, String path) {
        return node(node)
                .parameter(path)
                .map(parameter -> parameter.read().text())
                .orElse("");
    }

    void awaitText(String node, String path, String part) {
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(read(node, path)).contains(part));
    }

    void awaitGrowth(String node, String path, long more) {
        await().atMost(PATIENCE).until(() -> node(node).parameter(path).isPresent());
        long before = counter(node, path).get();
        await().atMost(PATIENCE).until(() -> counter(node, path).get() >= before + more);
    }

    void awaitState(String node, State state) {
        await().atMost(PATIENCE).until(() -> node(node).state() == state);
    }

    void halt() throws InterruptedException {
        controller().perform(Transition.HALT);
        assertThat(nodes.values()).allSatisfy(node -> {
            assertThat(node.state()).isEqualTo(State.HALTED);
            assertThat(node.problem()).isEmpty();
        });
    }

    @Override
    public void close() {
        all.stream()
                .map(node -> node.request(Transition.HALT).exceptionally(closed -> null))
                .toList()
                .forEach(CompletableFuture::join);
        all.forEach(Node::close);
    }
}
