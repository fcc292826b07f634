package dabc.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dabc.core.Counter;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.core.testing.TestPeers;
import dabc.socket.internal.nettest.NetTestApp;
import dabc.socket.internal.tcp.SocketDevice;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetTestAppTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @TempDir
    Path folder;

    private final List<Node> nodes = new ArrayList<>();

    @AfterEach
    void closeNodes() {
        nodes.forEach(Node::close);
    }

    private void open(String settings) throws IOException {
        Path file = Files.writeString(folder.resolve("net.xml"), """
                <dabc version="1">
                  <Context host="127.0.0.1" name="A"/><Context host="127.0.0.1" name="B"/><Context host="127.0.0.1" name="C"/>
                  <Defaults><Context name="*">
                    <Application class="NetTestApp"><Verify value="true"/><SocketPort value="0"/>%s</Application>
                  </Context></Defaults>
                </dabc>
                """.formatted(settings));
        TestPeers peers = new TestPeers();
        for (String name : List.of("A", "B", "C")) {
            nodes.add(peers.add(
                    TestNodes.open(NodeOptions.of(file).context(name), List.of(SocketDevice.class, NetTestApp.class))));
        }
    }

    private void all(Transition... transitions) {
        for (Transition transition : transitions) {
            nodes.stream().map(node -> node.request(transition)).toList().forEach(CompletableFuture::join);
        }
        assertThat(nodes).allSatisfy(node -> assertThat(node.problem()).isEmpty());
    }

    private static Counter counter(Node node, String path) {
        return (Counter) node.parameter(path).orElseThrow();
    }

    private static int freeUdpPort() throws IOException {
        try (DatagramChannel probe = DatagramChannel.open()) {
            return probe.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                    .socket()
                    .getLocalPort();
        }
    }

    @Test
    void allToAllVerifiesEveryBufferThatWasSentInTwoRuns() throws IOException, InterruptedException {
        open("<BufferSize value=\"8003\"/>");
        for (int run = 0; run < 2; run++) {
            all(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
            nodes.get(1).execute("Receiver", "ChangeSleepTime", Values.from(Map.of("SleepTime", 100)));
            List<Counter> sent = nodes.stream()
                    .map(node -> counter(node, "Sender/BuffersSent"))
                    .toList();
            List<Counter> verified = nodes.stream()
                    .map(node -> counter(node, "Receiver/BuffersVerified"))
                    .toList();
            await().atMost(PATIENCE).until(() -> verified.stream().allMatch(counter -> counter.get() > 200));
            all(Transition.STOP, Transition.START, Transition.HALT);
            assertThat(verified.stream().mapToLong(Counter::get).sum())
                    .isEqualTo(sent.stream().mapToLong(Counter::get).sum());
        }
    }

    @Test
    void multicastCountsWhatAReceiverMissed() throws IOException, InterruptedException {
        open("<Kind value=\"multicast\"/><McastAddr value=\"239.255.7.7\"/><McastTtl value=\"0\"/><McastPort value=\""
                + freeUdpPort() + "\"/>");
        all(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
        Node slow = nodes.get(2);
        slow.execute("MM", "ChangeSleepTime", Values.from(Map.of("SleepTime", 100_000)));
        await().atMost(PATIENCE)
                .until(() -> counter(nodes.get(0), "MM/BuffersSent").get() > 30_000);
        slow.execute("MM", "ChangeSleepTime", Values.from(Map.of("SleepTime", 0)));
        Counter lost = counter(slow, "MM/Input/DatagramsLost");
        Counter missed = counter(slow, "MM/BuffersMissed");
        await().atMost(PATIENCE)
                .until(() -> lost.get() > 0
                        && counter(nodes.get(1), "MM/BuffersVerified").get() > 100);
        all(Transition.HALT);
        assertThat(missed.get()).isEqualTo(lost.get());
    }

    @Test
    void anAddressThatIsNoGroupIsNamed() throws IOException {
        open("<Kind value=\"multicast\"/><McastAddr value=\"127.0.0.9\"/>");
        assertThatThrownBy(() -> nodes.get(0).perform(Transition.CONFIGURE))
                .hasMessageContaining("McastAddr is \"127.0.0.9\"");
    }
}
