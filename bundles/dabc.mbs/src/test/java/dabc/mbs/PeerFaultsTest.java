package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources and clients that misbehave, and what the run's record then says. */
class PeerFaultsTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @TempDir
    Path folder;

    private final List<Socket> sources = new ArrayList<>();

    @AfterEach
    void closeSources() throws IOException {
        for (Socket socket : sources) {
            socket.close();
        }
    }

    private static Socket greet(ServerSocket crate) throws IOException {
        Socket socket = crate.accept();
        socket.getOutputStream().write(Data.hello(1 << 16, 1, 0));
        return socket;
    }

    /** Sends ranges such as {@code 0-100}, without their ends, and gives the number of events. */
    private int play(String script, ServerSocket crate, String input, MbsNode node) throws IOException {
        int sent = 0;
        Socket socket = greet(crate);
        for (String step : script.split(" ")) {
            if (step.equals("reconnect")) {
                socket.close();
                socket = greet(crate);
            } else if (step.equals("pause")) {
                Data.until(() -> node.read("C/SilentInput").contains(input));
            } else {
                String[] ends = step.split("-");
                List<byte[]> events = Data.events(Integer.parseInt(ends[0]), Integer.parseInt(ends[1]), 1, 8);
                socket.getOutputStream().write(Data.variableBuffer(events));
                sent += events.size();
            }
        }
        // To close it without a stop trigger would be a fault of its own.
        sources.add(socket);
        return sent;
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        // What the two sources send; then events built, incomplete and out of order, and the verdict.
        "both restart,          0-100 0-50,  0-100 0-50,              150, 0,  1, complete []",
        "one restarts,          0-150,       0-100 0-30 100-150,      180, 30, 1, incomplete [C/FragmentsLost is 30]",
        "both repeat,           0-50 49-100, 0-50 49-100,             101, 0,  1, complete []",
        "one repeats,           0-100,       0-50 49-50 49-100,       102, 2,  2, incomplete [C/FragmentsLost is 2]",
        "one falls silent,      0-100,       0-50 pause,              100, 50, 0, 'incomplete [C/FragmentsLost is 50,C/Input1Lost is 50]'",
        "one reconnects,        0-100,       0-50 reconnect 50-100,   100, 0,  0, incomplete [C/Input1/ConnectionsLost is 1]",
        "one returns with a gap,0-100,       0-50 reconnect 60-100,   100, 10, 0,"
                + " 'incomplete [C/FragmentsLost is 10,C/Input1/ConnectionsLost is 1,C/Input1Lost is 10]'"
    })
    void everyFragmentOfAFaultySourceReachesTheFile(
            String fault, String first, String second, long built, long incomplete, long outOfOrder, String verdict)
            throws Exception {
        try (ServerSocket steady = new ServerSocket(0, 1, LOOPBACK);
                ServerSocket faulty = new ServerSocket(0, 1, LOOPBACK);
                MbsNode node = new MbsNode(folder, """
                        <Module name='C' class='mbs::CombinerModule'><OutputPort name='Output1' url='lmd://%s/out'/>
                        <InputPort name='Input0' url='mbs://127.0.0.1:%d'/><InputPort name='Input1' url='mbs://127.0.0.1:%d'/>
                        </Module>""".formatted(folder, steady.getLocalPort(), faulty.getLocalPort()))
                        .start()) {
            int sent = play(first, steady, "Input0", node) + play(second, faulty, "Input1", node);
            Data.until(() -> node.count("C/Input0/EventsReceived") + node.count("C/Input1/EventsReceived") == sent);
            node.haltCleanly();

            JsonNode run = node.record(1);
            assertThat(Stream.of("FragmentsUsed", "EventsBuilt", "EventsIncomplete", "EventsOutOfOrder")
                            .map(name -> run.at("/nodes/0/counters/C~1" + name).asLong()))
                    .containsExactly((long) sent, built, incomplete, outOfOrder);
            assertThat(Figures.of(List.of(folder + "/out_*")).byName())
                    .containsEntry("events", built)
                    .containsEntry("subevents", (long) sent);
            assertThat(node.verdict(1)).isEqualTo(verdict);
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        // The trigger of the last event, and that of the first after the source has returned; 0 if it stays away.
        "closes in mid-run,        1,  0,  incomplete [T/Input/ConnectionsLost is 1]",
        "closes after its stop,    15, 0,  complete []",
        "returns with a start,     15, 14, complete []",
        "returns after its start,  15, 1,  incomplete [T/Input/ConnectionsLost is 1]"
    })
    void theOnlySourceMayLeaveOnlyBetweenAStopAndAStart(String what, int last, int next, String verdict)
            throws Exception {
        try (ServerSocket crate = new ServerSocket(0, 1, LOOPBACK);
                MbsNode node = MbsNode.pipe(
                                folder, "mbs://127.0.0.1:" + crate.getLocalPort(), "lmd://" + folder + "/out")
                        .start()) {
            try (Socket socket = greet(crate)) {
                socket.getOutputStream()
                        .write(Data.variableBuffer(
                                List.of(Data.event(1, 14, 1, 8), Data.event(2, 1, 1, 24), Data.event(3, last, 1, 8))));
            }
            Data.until(() -> !node.read("T/Input/Disconnected").isEmpty());
            if (next != 0) {
                sources.add(greet(crate));
                sources.get(0).getOutputStream().write(Data.variableBuffer(List.of(Data.event(4, next, 1, 8))));
                Data.until(() -> node.count("T/Input/EventsReceived") == 4);
            }
            node.haltCleanly();

            assertThat(node.verdict(1)).isEqualTo(verdict);
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        // The trigger of the last event, and whether the node has the time to notice the end before DoHalt.
        "dies,                    1,  true,  incomplete [T/Input/ConnectionsLost is 1]",
        "closes after its stop,   15, true,  complete []",
        "is halted with the node, 1,  false, complete []"
    })
    void theEndOfASourceIsNoticedWhileTheNodeIsReady(String what, int last, boolean early, String verdict)
            throws Exception {
        try (ServerSocket crate = new ServerSocket(0, 1, LOOPBACK);
                MbsNode node = MbsNode.pipe(
                                folder, "mbs://127.0.0.1:" + crate.getLocalPort(), "lmd://" + folder + "/out")
                        .start()) {
            node.node.perform(Transition.STOP);
            try (Socket socket = greet(crate)) {
                socket.getOutputStream().write(Data.variableBuffer(Data.events(0, 100, 1, 8)));
                socket.getOutputStream().write(Data.variableBuffer(List.of(Data.event(100, last, 1, 8))));
            }
            Data.until(() -> !early || node.read("T/Input/Disconnected").contains("has ended the connection"));
            node.haltCleanly();

            assertThat(node.verdict(1)).isEqualTo(verdict);
            assertThat(Figures.of(List.of(folder + "/out_*")).byName()).containsEntry("events", 101L);
        }
    }

    @ParameterizedTest
    @CsvSource({"10, true", "10, false", "100, true", "100, false"})
    void aSourceThatHasStalledInsideABufferMakesTheRunIncomplete(int bytesSent, boolean running) throws Exception {
        try (ServerSocket crate = new ServerSocket(0, 1, LOOPBACK);
                MbsNode node = MbsNode.pipe(
                                folder, "mbs://127.0.0.1:" + crate.getLocalPort(), "lmd://" + folder + "/out")
                        .start()) {
            if (!running) {
                node.node.perform(Transition.STOP);
            }
            sources.add(greet(crate));
            sources.get(0).setTcpNoDelay(true);
            sources.get(0).getOutputStream().write(Data.variableBuffer(Data.events(0, 100, 1, 8)), 0, bytesSent);
            Data.until(() -> !running || node.count("T/Input/Connections") == 1);
            node.haltCleanly();

            assertThat(node.verdict(1)).isEqualTo("incomplete [T/Input/ConnectionsDamaged is 1]");
        }
    }

    @Test
    void aSourceThatNeverAnswersMakesTheRunIncomplete() throws Exception {
        try (ServerSocket mute = new ServerSocket(0, 1, LOOPBACK);
                MbsNode node = MbsNode.pipe(
                                folder, "mbs://127.0.0.1:" + mute.getLocalPort(), "lmd://" + folder + "/out")
                        .start()) {
            node.haltCleanly();

            assertThat(node.record(1).get("reasons").toString())
                    .isEqualTo(
                            "[\"T/Input/NeverConnected is 1: 1 if the server has not greeted by the end of the run\"]");
        }
    }

    private static long openSockets() throws IOException {
        try (Stream<Path> all = Files.list(Path.of("/proc/self/fd"))) {
            return all.filter(link -> !Files.isRegularFile(link)).count();
        }
    }

    /** Clients that leave at once, reset, send nonsense, read a little, or stay and never read. */
    private static List<Socket> storm(int port, Random random) throws IOException {
        List<Socket> deaf = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            Socket socket = new Socket(LOOPBACK, port);
            try {
                socket.setSoTimeout(20);
                socket.setSoLinger(random.nextBoolean(), 0);
                socket.getOutputStream().write(new byte[random.nextInt(40)]);
                // The greeting, or the end if the server is full, keeps the storm from overrunning the listen queue.
                socket.getInputStream().readNBytes(1 + random.nextInt(3) * random.nextInt(20));
            } catch (IOException turnedAwayOrIdle) {
                assertThat(socket.isConnected()).isTrue();
            }
            if (random.nextInt(20) == 0) {
                deaf.add(socket);
            } else {
                socket.close();
            }
        }
        return deaf;
    }

    @ParameterizedTest
    @ValueSource(strings = {"Stream", "Transport"})
    void aStormOfClientsCostsTheFileNothingAndLeavesNothingOpen(String kind) throws Exception {
        try (MbsNode node = new MbsNode(folder, """
                <Run><halttime value='60'/></Run>
                <Module name='C' class='mbs::CombinerModule' NumInputs='1'>
                <InputPort name='*' url='lmd://Generator?go4=false&amp;rate=50000'/><OutputPort name='Output1' url='lmd://%s/out'/>
                <OutputPort name='Output2' url='mbs://127.0.0.1:0/%s?limit=12'/></Module>""".formatted(folder, kind)).start()) {
            int port = (int) node.count("C/ServerOutput/ListeningPort");
            long socketsBefore = openSockets();
            Random seeds = new Random(9);
            ExecutorService threads = Executors.newFixedThreadPool(4);
            Callable<List<Socket>> clients = () -> storm(port, new Random(seeds.nextLong()));
            List<Socket> deaf = new ArrayList<>();
            for (Future<List<Socket>> done : threads.invokeAll(Collections.nCopies(4, clients))) {
                deaf.addAll(done.get());
            }
            threads.shutdown();
            if (kind.equals("Stream")) {
                long written = node.count("C/FileOutput/EventsWritten");
                Data.until(() -> node.count("C/FileOutput/EventsWritten") > written + 10_000);
            }
            for (Socket socket : deaf) {
                socket.close();
            }
            Data.until(() -> node.count("C/ServerOutput/Clients") == 0 && openSockets() <= socketsBefore + 2);
            assertThat(node.node.state()).isEqualTo(State.RUNNING);
            node.haltCleanly();

            JsonNode counters = node.record(1).at("/nodes/0/counters");
            long made = counters.get("C/Input0/EventsReceived").asLong();
            assertThat(Figures.of(List.of(folder + "/out_*")).byName())
                    .containsEntry("events", made)
                    .containsEntry("gaps", 0L);
            assertThat(counters.get("C/ServerOutput/EventsOffered").asLong()
                            + counters.get("C/ServerOutput/EventsNotOffered").asLong())
                    .isEqualTo(made);
        }
    }
}
