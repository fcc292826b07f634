package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dabc.core.Parameter;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.mbs.internal.cli.EventScanner;
import dabc.mbs.internal.cli.Figures;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SocketsTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @TempDir
    Path folder;

    private MbsNode server(String source, String kind) throws Exception {
        return MbsNode.pipe(folder, source, "mbs://" + kind + ":0?bind=127.0.0.1")
                .start();
    }

    private static int portOf(MbsNode server) {
        return (int) server.count("T/Output/ListeningPort");
    }

    private static List<Long> take(int port, String kind, int events) {
        List<Long> numbers = new ArrayList<>();
        new EventScanner(event -> numbers.add(event.number()) && numbers.size() < events)
                .scan(List.of("mbs://127.0.0.1:" + port + "/" + kind));
        return numbers;
    }

    @ParameterizedTest
    @CsvSource({"Transport,''", "Stream,&deliverall", "OldTransport,''", "Stream,&deliverall&legacy"})
    void everyEventGoesFromOurServerToOurClient(String kind, String options) throws Exception {
        List<byte[]> events = IntStream.range(0, 5000)
                .mapToObj(number -> Data.event(number, 1, 2, 2 * (number % 700), 6))
                .toList();
        Files.write(folder.resolve("in.lmd"), Data.elementFile(events));
        try (MbsNode server = MbsNode.pipe(
                                folder, "lmd://" + folder + "/in.lmd", "mbs://" + kind + ":0?bind=127.0.0.1" + options)
                        .start();
                MbsNode client = MbsNode.pipe(
                                folder,
                                "mbs://127.0.0.1:" + portOf(server) + "/" + kind,
                                "lmd://" + folder + "/out.lmd")
                        .start()) {
            assertThat(server.awaitReady().count("T/Output/EventsServed")).isEqualTo(5000);
            server.haltCleanly();
            client.haltCleanly();
        }

        assertThat(Data.join(Data.read(folder + "/out_0000.lmd"))).isEqualTo(Data.join(events));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Transport", "Stream"})
    void readsAClassicBigEndianNode(String kind) throws Exception {
        List<byte[]> events = Data.events(0, 300, 1, 100);
        List<byte[]> buffers = Data.classicBuffers(events, 1024);
        try (ServerSocket crate = new ServerSocket(0, 1, LOOPBACK);
                MbsNode client = MbsNode.pipe(
                                folder,
                                "mbs://127.0.0.1:" + crate.getLocalPort() + "/" + kind,
                                "lmd://" + folder + "/out.lmd")
                        .start();
                Socket socket = crate.accept()) {
            socket.getOutputStream().write(Data.swapped(Data.hello(1024, 4, 2)));
            for (int i = 0; i < buffers.size(); i++) {
                if (kind.equals("Stream") && i % 4 == 0) {
                    assertThat(socket.getInputStream().readNBytes(12))
                            .startsWith("GETEVT\0".getBytes(StandardCharsets.US_ASCII));
                }
                socket.getOutputStream().write(Data.swapped(buffers.get(i)));
            }
            Data.until(() -> client.count("T/Output/EventsWritten") == 300);
            client.haltCleanly();
            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.US_ASCII))
                    .endsWith("CLOSE\0\0\0\0\0\0\0");
        }

        assertThat(Data.read(folder + "/out_0000.lmd")).containsExactlyElementsOf(events);
    }

    @Test
    void aGarbledOrVanishedServerCostsItsConnectionOnly() throws Exception {
        byte[] hello = Data.hello(1 << 16, 1, 0);
        List<byte[]> visits = List.of(
                "HTTP/1.1 400 Bad Request\r\n".getBytes(StandardCharsets.US_ASCII),
                Data.join(List.of(hello, Data.variableBuffer(Data.events(0, 2, 1, 8)), new byte[100])),
                Data.join(List.of(hello, Arrays.copyOf(Data.variableBuffer(Data.events(2, 9, 1, 8)), 48 + 2 * 36 + 5))),
                Data.join(List.of(hello, Data.variableBuffer(Data.events(4, 6, 1, 8)))));
        try (ServerSocket crate = new ServerSocket(0, 1, LOOPBACK);
                MbsNode client = MbsNode.pipe(
                                folder, "mbs://127.0.0.1:" + crate.getLocalPort(), "lmd://" + folder + "/out.lmd")
                        .start()) {
            for (byte[] bytes : visits) {
                try (Socket socket = crate.accept()) {
                    socket.getOutputStream().write(bytes);
                }
            }
            Data.until(() -> client.count("T/Output/EventsWritten") == 6
                    && !client.read("T/Input/Disconnected").isEmpty());

            assertThat(client.read("T/Input/Disconnected")).contains("127.0.0.1:" + crate.getLocalPort());
            assertThat(client.count("T/Input/ConnectionsDamaged")).isEqualTo(3);
            assertThat(client.node.state()).isEqualTo(State.RUNNING);
            client.haltCleanly();
        }

        assertThat(Data.read(folder + "/out_0000.lmd")).containsExactlyElementsOf(Data.events(0, 6, 1, 8));
    }

    @Test
    void whatWaitsInTheSocketOfAHeldUpClientReachesTheFileAtHalt() throws Exception {
        try (ServerSocket crates = new ServerSocket(0, 2, LOOPBACK);
                MbsNode node = new MbsNode(folder, """
                        <Module name='C' class='mbs::CombinerModule'>
                          <InputPort name='*' url='mbs://127.0.0.1:%d'/><OutputPort name='Output1' url='lmd://%s/out'/>
                        </Module>""".formatted(crates.getLocalPort(), folder)).start();
                Socket busy = crates.accept();
                Socket silent = crates.accept()) {
            silent.getOutputStream().write(Data.hello(1 << 16, 1, 0));
            busy.getOutputStream().write(Data.hello(1 << 16, 1, 0));
            // One by one, so that the read which fills the queue is a short one.
            for (int i = 0; i < 50; i++) {
                busy.getOutputStream().write(Data.variableBuffer(Data.events(10 * i, 10 * i + 10, 1, 8)));
                int queued = Math.min(i, 5);
                Data.until(
                        () -> node.count("C/Input0/InputQueueFill") + node.count("C/Input1/InputQueueFill") >= queued);
            }
            node.haltCleanly();
        }

        assertThat(Data.read(folder + "/out_0000.lmd")).hasSize(500);
    }

    @Test
    void aSlowClientIsGivenUpAtHaltSoThatTheFileGetsEverything() throws Exception {
        try (MbsNode source = server("lmd://Generator?go4=false", "Transport");
                MbsNode node = new MbsNode(folder, """
                        <Run><halttime value='30'/></Run>
                        <Module name='C' class='mbs::CombinerModule' NumInputs='1'>
                          <InputPort name='*' url='mbs://127.0.0.1:%d'/><OutputPort name='Output1' url='lmd://%s/out'/>
                          <OutputPort name='Output2' url='mbs://127.0.0.1:0/Transport'/>
                        </Module>""".formatted(portOf(source), folder)).start();
                Socket slow = new Socket(LOOPBACK, (int) node.count("C/ServerOutput/ListeningPort"))) {
            Data.until(() -> node.count("C/EventsBuilt") > 1000);
            Parameter built = node.node.parameter("C/EventsBuilt").orElseThrow();

            CompletableFuture<Void> halt = node.node.request(Transition.HALT);
            while (!halt.isDone()) {
                slow.getInputStream().readNBytes(10_000);
                LockSupport.parkNanos(50_000_000);
            }

            assertThat(node.node.problem()).isEmpty();
            assertThat(Figures.of(List.of(folder + "/out_*")).events())
                    .hasToString(built.read().text());
        }
    }

    @Test
    void aTransportServerHoldsTheRunUntilAClientComesAndAgainWhenItHasLeft() throws Exception {
        try (MbsNode server = server("lmd://Generator", "Transport")) {
            Data.until(() -> server.count("T/Output/OutputQueueFill") == 5);
            assertThat(take(portOf(server), "Transport", 1000))
                    .isEqualTo(LongStream.range(0, 1000).boxed().toList());

            Data.until(() -> server.count("T/Output/Clients") == 0 && server.count("T/Output/OutputQueueFill") == 5);
            long served = server.count("T/Output/EventsServed");

            assertThat(take(portOf(server), "Transport", 1)).containsExactly(served);
            assertThat(server.count("T/Output/EventsNotOffered")).isZero();
            server.haltCleanly();
            assertThat(server.log).anyMatch(line -> line.contains("were not delivered"));
        }
    }

    @Test
    void eachTransportClientGetsEveryEventAndAStuckOneIsGivenUpAtHalt() throws Exception {
        try (MbsNode server = server("lmd://Generator?go4=false", "Transport")) {
            int port = portOf(server);
            Callable<List<Long>> client = () -> take(port, "Transport", 200_000);
            ExecutorService threads = Executors.newFixedThreadPool(3);
            for (Future<List<Long>> result : threads.invokeAll(List.of(client, client, client))) {
                List<Long> numbers = result.get();
                assertThat(numbers.get(199_999) - numbers.get(0)).isEqualTo(199_999);
            }
            threads.shutdown();
            Data.until(() -> server.count("T/Output/Clients") == 0);
            try (Socket stuck = new Socket(LOOPBACK, port)) {
                Data.until(() -> server.count("T/Output/Clients") == 1);
                server.node.set("halttime", "60");
                server.haltCleanly();
                assertThat(stuck.getInputStream().readNBytes(16)).isEqualTo(Data.hello(1 << 20, 1, 0));
            }
        }
    }

    @Test
    void streamClientsThatAskButNeverReadSlowNeitherTheRunNorOtherClients() throws Exception {
        try (MbsNode server = server("lmd://Generator?go4=false", "Stream")) {
            List<Socket> stuck = new ArrayList<>();
            for (int i = 0; i < 8; i++) {
                stuck.add(new Socket(LOOPBACK, portOf(server)));
                stuck.get(i).getOutputStream().write(new byte[12 * 2000]);
            }
            long before = server.count("T/Output/EventsSent");
            Data.until(() -> server.count("T/Output/EventsSent") > before + 3_000_000);

            assertThat(take(portOf(server), "Stream", 5000)).hasSize(5000).isSorted();

            server.node.perform(Transition.STOP);
            long queued = server.count("T/Output/EventsSent")
                    - server.count("T/Output/EventsOffered")
                    - server.count("T/Output/EventsNotOffered");
            assertThat(queued).isEqualTo(157 * server.count("T/Output/OutputQueueFill"));
            server.haltCleanly();
            for (Socket socket : stuck) {
                socket.close();
            }
        }
    }

    @Test
    void startServerAndStopServerWorkInMidRun() throws Exception {
        try (MbsNode node = new MbsNode(folder, """
                <Module name='C' class='mbs::CombinerModule' MbsServerAddress='127.0.0.1'><InputPort name='*' url='lmd://Generator?rate=20000'/></Module>""").start()) {
            int port = (Integer) node.node
                    .execute("C", "StartServer", Values.from(Map.of("Kind", "stream", "MbsServerPort", 0)))
                    .asMap()
                    .get("ListeningPort");
            assertThat(take(port, "Stream", 100)).hasSize(100);

            node.node.execute("C", "StartServer", Values.from(Map.of("MbsServerPort", port)));
            assertThat(take(port, "Transport", 100)).hasSize(100);

            try (ServerSocket busy = new ServerSocket(0, 1, LOOPBACK)) {
                assertThatThrownBy(() -> node.node.execute(
                                "C", "StartServer", Values.from(Map.of("MbsServerPort", busy.getLocalPort()))))
                        .hasMessageContaining("cannot listen");
            }
            assertThat(take(port, "Transport", 100)).hasSize(100);

            node.node.execute("C", "StopServer", Values.NONE);
            assertThatThrownBy(() -> take(port, "Transport", 1)).hasMessageContaining("refused");
            long built = node.count("C/EventsBuilt");
            Data.until(() -> node.count("C/EventsBuilt") > built + 1000);
            node.haltCleanly();
        }
    }

    @Test
    void aRunningCombinerAllocatesNothingForEventsOrBuffers() throws Exception {
        try (MbsNode first = server("lmd://Generator?go4=false", "Transport");
                MbsNode second = server("lmd://Generator?go4=false", "Transport");
                MbsNode combiner = new MbsNode(folder, """
                        <Module name='Measured' class='mbs::CombinerModule'>
                          <InputPort name='Input0' url='mbs://127.0.0.1:%d'/><InputPort name='Input1' url='mbs://127.0.0.1:%d'/>
                          <OutputPort name='ServerOutput' url='mbs://127.0.0.1:0/Transport'/>
                        </Module>""".formatted(portOf(first), portOf(second))).start();
                Socket client = new Socket(LOOPBACK, (int) combiner.count("Measured/ServerOutput/ListeningPort"))) {
            long thread = Thread.getAllStackTraces().keySet().stream()
                    .filter(each -> each.getName().equals("dabc-Measured"))
                    .findFirst()
                    .orElseThrow()
                    .getId();
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            client.getInputStream().skipNBytes(100 << 20);
            long before = threads.getThreadAllocatedBytes(thread);

            // 20,000 buffers out and as many in. The smallest object has 16 bytes.
            client.getInputStream().skipNBytes(20_000L * 16_384);

            assertThat(threads.getThreadAllocatedBytes(thread) - before).isLessThan(20_000 * 4);
        }
    }
}
