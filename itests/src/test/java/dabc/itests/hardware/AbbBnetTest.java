package dabc.itests.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.abb.internal.AbbDevice;
import dabc.bnet.internal.control.Cluster;
import dabc.bnet.internal.worker.TestWorker;
import dabc.core.Counter;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.core.testing.TestPeers;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import dabc.socket.internal.tcp.SocketDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The original's BNET sample with an ABB, over TCP. Its five nodes live in this process. */
class AbbBnetTest {
    private static final int WORKERS = 4;
    private static final long PACKET_BYTES = 8192;

    @TempDir
    Path folder;

    private final List<Node> nodes = new ArrayList<>();

    private Path sample() throws IOException {
        return Files.writeString(
                folder.resolve("setup.xml"),
                Files.readString(Places.shared("samples/setups/bnet-test-SetupBnetIB-ABB.xml"))
                        .replaceAll("host=\"\\w+\"", "host=\"127.0.0.1\"")
                        .replace("verbs::Device", "dabc::SocketDevice")
                        .replace("<lib value=\"libDabcVerbs.so\"/>", "")
                        .replace("test${DABCNODEID}.log", folder + "/test${DABCNODEID}.log")
                        .replace("</Application>", "<SocketPort value='0'/></Application>")
                        .replace("<IsSender", "<IsGenerator value='true'/><IsSender")
                        .replace("<Input0Cfg", "<ABB_Simulated value='true'/><Input0Cfg"));
    }

    @Test
    void everyBufferOfTheSimulatedBoardEndsInAVerifiedEvent() throws Exception {
        Path setup = sample();
        TestPeers peers = new TestPeers();
        for (int id = WORKERS; id >= 0; id--) {
            nodes.add(
                    0,
                    peers.add(TestNodes.open(
                            NodeOptions.of(setup).context(Integer.toString(id)),
                            List.of(SocketDevice.class, Cluster.class, TestWorker.class, AbbDevice.class))));
        }
        Node controller = nodes.get(0);
        controller.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
        Counter read = counter(nodes.get(1), "Combiner/Input0/BuffersRead");
        List<Counter> built = ofWorkers("Builder/EventsBuilt");
        List<Counter> verified = ofWorkers("Builder/BytesVerified");
        List<Counter> incomplete = ofWorkers("Builder/EventsIncomplete");
        await().atMost(Program.PATIENCE).until(() -> sum(built) > 1000);
        controller.perform(Transition.STOP, Transition.START);
        long before = sum(built);
        await().atMost(Program.PATIENCE).until(() -> sum(built) > before + 1000);
        assertThat(sum(incomplete)).isZero();
        controller.perform(Transition.HALT);

        assertThat(nodes).map(Node::problem).containsOnly("");
        // The sources halt at different counters, so only the very last events lack a sender.
        long complete = sum(built) - sum(incomplete);
        assertThat(read.get()).isBetween(complete, sum(built));
        assertThat(sum(verified)).isGreaterThanOrEqualTo(complete * WORKERS * PACKET_BYTES);
    }

    private List<Counter> ofWorkers(String path) {
        return nodes.stream().skip(1).map(worker -> counter(worker, path)).toList();
    }

    private static Counter counter(Node node, String path) {
        return (Counter) node.parameter(path).orElseThrow();
    }

    private static long sum(List<Counter> counters) {
        return counters.stream().mapToLong(Counter::get).sum();
    }

    @AfterEach
    void closeNodes() {
        nodes.forEach(Node::close);
    }
}
