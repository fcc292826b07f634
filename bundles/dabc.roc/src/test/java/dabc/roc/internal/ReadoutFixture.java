package dabc.roc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.core.Parameter;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.mbs.internal.file.LmdInput;
import dabc.mbs.internal.file.LmdOutput;
import dabc.mbs.internal.net.ServerTransport;
import dabc.roc.Events;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.net.RocDevice;
import dabc.roc.internal.sim.SimulatedRoc;
import dabc.roc.internal.sim.SimulatorOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code roc::Readout} from a setup file, against simulators on loopback. */
abstract class ReadoutFixture {
    private static final int LMD_HEADER_BYTES = 48;

    @TempDir
    Path folder;

    final List<SimulatedRoc> boards = new ArrayList<>();
    final List<String> log = new CopyOnWriteArrayList<>();
    Node node;
    private final List<Node> nodes = new ArrayList<>();
    private final List<ByteArrayOutputStream> records = new ArrayList<>();
    private final Map<String, Parameter> parameters = new HashMap<>();

    SimulatorOptions addBoard(Consumer<SimulatorOptions> change) throws IOException {
        SimulatorOptions options = new SimulatorOptions();
        ByteArrayOutputStream record = new ByteArrayOutputStream();
        options.port = 0;
        options.number = boards.size();
        options.record = Channels.newChannel(record);
        change.accept(options);
        boards.add(new SimulatedRoc(options));
        records.add(record);
        return options;
    }

    void open(Map<String, ?> settings) throws IOException {
        Map<String, Object> all = new HashMap<>(Map.of(
                "DoCalibr",
                0,
                "NumRocs",
                Math.max(1, boards.size()),
                "RawFile",
                folder.resolve("raw.lmd"),
                "MbsServerKind",
                "",
                "MbsServerAddress",
                "127.0.0.1",
                "MbsServerPort",
                0,
                "RocTimeout",
                60));
        for (int i = 0; i < boards.size(); i++) {
            all.put("RocIp" + i, boards.get(i).address());
        }
        all.putAll(settings);
        all.values().removeIf("unset"::equals);
        StringBuilder text = new StringBuilder("<dabc version='1'><Context name='Readout'>"
                + "<Run><halttime value='60'/></Run><Application class='roc::Readout'>\n");
        all.forEach((name, value) -> text.append("<" + name + " value='" + value + "'/>\n"));
        Path file = Files.writeString(folder.resolve("setup.xml"), text + "</Application></Context></dabc>");
        node = TestNodes.open(
                NodeOptions.of(file).console(log::add, log::add),
                List.of(
                        ReadoutApplication.class,
                        RocDevice.class,
                        LmdInput.class,
                        LmdOutput.class,
                        ServerTransport.class));
        nodes.add(node);
    }

    void run(Map<String, ?> settings) throws IOException, InterruptedException {
        open(settings);
        node.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
        node.root()
                .walk()
                .forEach(item -> item.parameters()
                        .forEach(parameter -> parameters.put(item.path() + "/" + parameter.name(), parameter)));
    }

    /** It can still be read after DoHalt. */
    String shown(String path) {
        return parameters.get(path).read().text();
    }

    long count(String path) {
        return Long.parseLong(shown(path));
    }

    Values command(String name, Map<String, ?> arguments) throws InterruptedException {
        return node.execute("Devices/ROC", name, Values.from(arguments));
    }

    static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(10))
                .until(condition);
    }

    void awaitMoreEvents(int more) {
        long target = count("RocComb/EventsBuilt") + more;
        until(() -> count("RocComb/EventsBuilt") >= target);
    }

    void halt() throws InterruptedException {
        assertThat(node.problem()).isEmpty();
        node.perform(Transition.HALT);
        assertThat(node.problem()).isEmpty();
    }

    List<Events.Event> events(String file) throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve(file + "_0000.lmd"));
        return Events.read(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(LMD_HEADER_BYTES));
    }

    List<Long> sent(int board) {
        byte[] bytes = records.get(board).toByteArray();
        return Events.messagesIn(ByteBuffer.wrap(bytes), 0, bytes.length);
    }

    void assertThatTheFileHoldsWhatWasSent() throws IOException {
        List<Events.Event> events = events("raw");
        long total = 0;
        for (int roc = 0; roc < boards.size(); roc++) {
            List<Long> sent = sent(roc);
            List<Integer> types = sent.stream().map(Messages::type).toList();
            assertThat(Events.streamOf(events, roc))
                    .isEqualTo(sent.subList(types.indexOf(Messages.SYNC), types.lastIndexOf(Messages.SYNC) + 1));
            assertThat(Messages.isSystem(sent.get(sent.size() - 1), Messages.STOP))
                    .as("the board was drained")
                    .isTrue();
            assertThat(count("RocComb/Input" + roc + "/PacketsLost")).isZero();
            total += sent.size();
        }
        assertThat(count("RocComb/MessagesBuilt") + count("RocComb/MessagesOutside"))
                .isEqualTo(total);
    }

    @AfterEach
    void switchOff() {
        nodes.forEach(Node::close);
        boards.forEach(SimulatedRoc::close);
    }
}
