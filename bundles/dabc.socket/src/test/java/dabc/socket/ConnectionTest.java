package dabc.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Processor;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.socket.internal.tcp.SocketDevice;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final int SIZE = 5000;

    private final List<Node> nodes = new ArrayList<>();
    private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
    private final Sink sink = new Sink();

    /** Buffers of every size, in one or two segments, whose bytes, header, type and event count follow from a number. */
    private static final class Source extends AsyncModule {
        private final OutputPort out = output("Output");
        private final Pool pool = privatePool(SIZE, 512);
        private final Counter made = counter("Made", "", "");
        private final long total;

        Source(long total) {
            this.total = total;
        }

        @Override
        public void process() {
            while (made.get() < total && out.canSend()) {
                int number = (int) made.get();
                byte[] bytes = bytesOf(number);
                int cut = number % 3 == 0 ? bytes.length / 2 : bytes.length;
                Buffer buffer = pool.take(cut);
                buffer.data().put(0, bytes, 0, cut);
                if (cut < bytes.length) {
                    buffer.append(pool.take(bytes.length - cut));
                    buffer.next().data().put(0, bytes, cut, bytes.length - cut);
                }
                buffer.header().limit(4 + number % 61).putInt(0, number);
                buffer.setType(100 + number % 7);
                buffer.setEvents(number % 5);
                made.increment();
                out.send(buffer);
            }
            if (made.get() == total) {
                endOfData();
            }
        }
    }

    private static byte[] bytesOf(int number) {
        Random random = new Random(number);
        byte[] bytes = new byte[number % 10 == 0 ? 0 : number % 10 == 1 ? SIZE : random.nextInt(SIZE)];
        random.nextBytes(bytes);
        return bytes;
    }

    private static final class Sink extends AsyncModule {
        private final InputPort in = input("Input");
        final AtomicInteger received = new AtomicInteger();
        private volatile boolean open = true;

        void setOpen(boolean value) {
            open = value;
            wakeUp();
        }

        @Override
        public void process() {
            while (open && in.canReceive()) {
                Buffer buffer = in.receive();
                int number = received.get();
                assertThat(buffer.header().getInt(0)).isEqualTo(number);
                assertThat(List.of(buffer.header().remaining(), buffer.type(), buffer.events()))
                        .containsExactly(4 + number % 61, 100 + number % 7, number % 5);
                assertThat(buffer.data()).isEqualTo(ByteBuffer.wrap(bytesOf(number)));
                buffer.release();
                received.incrementAndGet();
            }
        }
    }

    @AfterEach
    void closeNodes() {
        nodes.forEach(Node::close);
    }

    private Node node(int id, AsyncModule module, int size) throws InterruptedException {
        Node node = TestNodes.open(
                NodeOptions.empty("N" + id).console(line -> {}, warnings::add), List.of(SocketDevice.class));
        nodes.add(node);
        node.configure(assembly -> {
            assembly.createDevice(
                    Connections.SOCKET_DEVICE,
                    "Net",
                    Values.from(Map.of("NodeId", id, "sockethost", "127.0.0.1", "SocketPort", 0)));
            assembly.addModule(module, "M", Values.NONE);
            assembly.attachDevice(
                    id == 0 ? "M/Output" : "M/Input",
                    "Net",
                    Values.from(Map.of(
                            "Peer",
                            1 - id,
                            "PeerName",
                            "N" + (1 - id),
                            "Channel",
                            "c",
                            "Dials",
                            id == 0,
                            "BufferSize",
                            size,
                            "ReceiveBuffers",
                            16)));
        });
        return node;
    }

    private static String setPeers(Node node, String key, String peers) throws InterruptedException {
        return node.execute(
                        "Devices/Net",
                        "SetPeers",
                        Values.of(Connections.RUN_KEY, key).with(Connections.PEERS, peers))
                .get(Connections.OWN_ADDRESS);
    }

    private void startPair(long buffers) throws InterruptedException {
        setPeers(node(0, new Source(buffers), SIZE), "key", "1=" + setPeers(node(1, sink, SIZE), "key", ""));
        for (Node node : nodes) {
            node.perform(Transition.ENABLE, Transition.START);
        }
    }

    private static String read(Node node, String path) {
        return node.parameter(path).orElseThrow().read().text();
    }

    private void haltBoth() {
        nodes.stream().map(node -> node.request(Transition.HALT)).toList().forEach(CompletableFuture::join);
        assertThat(nodes).allSatisfy(node -> assertThat(node.problem()).isEmpty());
    }

    private static Socket call(String address) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(address.split(":")[1]));
        socket.setSoTimeout((int) PATIENCE.toMillis());
        return socket;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5000})
    void buffersArriveWholeAndInOrderAndTheirEndStopsBothNodes(int count) throws InterruptedException {
        startPair(count);
        await().atMost(PATIENCE).until(() -> nodes.stream().allMatch(node -> node.state() == State.READY));
        haltBoth();
        assertThat(sink.received).hasValue(count);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aReceiverThatTakesNothingHoldsTheSenderUpAndHaltLosesNothing() throws InterruptedException {
        sink.open = false;
        startPair(Long.MAX_VALUE);
        Counter made = (Counter) nodes.get(0).parameter("M/Made").orElseThrow();
        // The receive buffers, and the sender's queue.
        await().atMost(PATIENCE)
                .during(Duration.ofMillis(300))
                .until(() -> made.get() == 16 + Processor.DEFAULT_QUEUE_SIZE);
        sink.setOpen(true);
        await().atMost(PATIENCE).until(() -> sink.received.get() > 1000);
        haltBoth();
        assertThat((long) sink.received.get()).isEqualTo(made.get());
    }

    @Test
    void unequalBufferSizesAreNamedAtBothEnds() throws InterruptedException {
        setPeers(node(0, new Source(1), SIZE), "key", "1=" + setPeers(node(1, sink, 4096), "key", ""));
        String reason = "BufferSize is 5000 on node 0 and 4096 on node 1";
        await().atMost(PATIENCE)
                .until(() -> read(nodes.get(0), "M/Output/LastProblem").contains("N1: " + reason));
        assertThatThrownBy(() ->
                        Connections.await(List.of(nodes.get(1).item("M/Input").orElseThrow()), Duration.ZERO))
                .hasMessageContaining("N0: " + reason);
    }

    @Test
    void aNodeOfAnotherRunIsRefused() throws InterruptedException {
        setPeers(node(0, new Source(1), SIZE), "yesterday", "1=" + setPeers(node(1, sink, SIZE), "today", ""));
        await().atMost(PATIENCE)
                .until(() -> read(nodes.get(0), "M/Output/LastProblem").contains("belongs to another run"));
        assertThat(read(nodes.get(1), "M/Input/Connected")).isEqualTo("false");
    }

    @Test
    void strangersAreCountedAndDoNotDisturbTheData() throws IOException, InterruptedException {
        startPair(Long.MAX_VALUE);
        Node receiver = nodes.get(1);
        String address = read(receiver, "Devices/Net/Address");
        try (Socket silent = call(address);
                Socket browser = call(address);
                Socket newer = call(address)) {
            browser.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
            newer.getOutputStream().write(new byte[] {'D', 'A', 'B', 'C', 0, 0, 0, 2});
            await().atMost(PATIENCE).until(() -> sink.received.get() > 1000);
        }
        await().atMost(PATIENCE).until(() -> warnings.size() == 3);
        assertThat(read(receiver, "Devices/Net/Strangers")).isEqualTo("3");
        assertThat(String.join("\n", warnings))
                .contains("at the data port " + address, "does not speak", "version 2", "did not say who it is");
        assertThat(read(receiver, "M/Input/Breaks")).isEqualTo("0");
        haltBoth();
    }

    @Test
    void garbledFramesEndTheConnectionAndLeakNothing() throws IOException, InterruptedException {
        Node receiver = node(1, sink, SIZE);
        String address = setPeers(receiver, "key", "");
        Random random = new Random(1);
        for (int round = 1; round <= 12; round++) {
            try (Socket peer = call(address)) {
                new Hello(0, 1, SIZE, "key", "c").writeTo(peer.getOutputStream());
                assertThat(new DataInputStream(peer.getInputStream()).readUTF()).isEmpty();
                ByteBuffer frame = ByteBuffer.allocate(200).order(ByteOrder.LITTLE_ENDIAN);
                random.nextBytes(frame.array());
                if (round % 2 == 0) {
                    frame.putLong(0).putInt(2).putInt(26 + round);
                }
                peer.getOutputStream().write(frame.array());
                String breaks = Integer.toString(round);
                await().atMost(PATIENCE)
                        .pollInterval(Duration.ofMillis(10))
                        .until(() -> read(receiver, "M/Input/Breaks").equals(breaks));
                assertThat(read(receiver, "M/Input/LastProblem")).contains("it announced");
            }
        }
        haltBoth();
    }

    @Test
    void whatCannotBeSentAtHaltIsReported() throws InterruptedException {
        Node sender = node(0, new Source(4), SIZE);
        sender.perform(Transition.ENABLE, Transition.START);
        await().atMost(PATIENCE).until(() -> read(sender, "M/Made").equals("4"));
        sender.perform(Transition.HALT);
        assertThat(sender.problem()).contains("6 events in 4 buffers were not passed on", "N1");
    }
}
