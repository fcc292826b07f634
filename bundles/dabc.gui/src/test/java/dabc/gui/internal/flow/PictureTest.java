package dabc.gui.internal.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Item;
import dabc.core.control.State;
import dabc.dim.node.Digest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Made-up digests, half a second apart. */
class PictureTest {
    private final NodeFlow node = new NodeFlow("lx:0", "lx", 0);

    private static Digest.Entry module(String name) {
        return new Digest.Entry(name, Item.Kind.MODULE, "mbs::" + name, "", Map.of(), Map.of());
    }

    /** A port through which so many buffers of ten events have gone, with a queue of ten. */
    private static Digest.Entry port(String path, String transport, int buffers, int fill, Object... more) {
        boolean isInput = path.contains("/Input");
        String verb = isInput ? "Received" : "Sent";
        String side = isInput ? "Input" : "Output";
        Map<String, Object> values = new HashMap<>(Map.of(
                "Buffers" + verb,
                buffers,
                "Events" + verb,
                10 * buffers,
                "Bytes" + verb,
                1000 * buffers,
                side + "QueueFill",
                fill,
                side + "QueueCapacity",
                10));
        for (int i = 0; i < more.length; i += 2) {
            values.put((String) more[i], more[i + 1]);
        }
        return new Digest.Entry(path, Item.Kind.PORT, transport, "", values, Map.of());
    }

    private static void play(NodeFlow flow, State state, int steps, IntFunction<List<Digest.Entry>> objects) {
        flow.setState(state.label(), true);
        for (int step = 0; step < steps; step++) {
            flow.update(new Digest(1, 500L * step, state, "", objects.apply(step)));
        }
    }

    private static List<Digest.Entry> combiner(int moved, int firstFill, int secondFill, int outputFill) {
        return List.of(
                module("Combiner"),
                port("Combiner/Input0", "mbs::ClientTransport", moved, firstFill),
                port("Combiner/Input1", "mbs::ClientTransport", moved, secondFill),
                port("Combiner/FileOutput", "mbs::LmdOutput", moved + outputFill, outputFill));
    }

    private static Map<String, String> marks(NodeFlow... flows) {
        return Picture.of(List.of(flows)).nodes().values().stream()
                .flatMap(part -> part.boxes().stream())
                .filter(box -> !box.status().matches("ok|held"))
                .collect(Collectors.toMap(Picture.Box::id, Picture.Box::status));
    }

    @Test
    void aHealthyFlowHasItsRateAndNoMark() {
        play(node, State.RUNNING, 8, step -> combiner(100 * step, 1, 0, 0));

        assertThat(marks(node)).isEmpty();
        assertThat(Picture.of(List.of(node)).eventsPerSecond()).isEqualTo(2000);
        assertThat(Picture.of(List.of(node)).bytesPerSecond()).isEqualTo(200_000);
    }

    @Test
    void anOutputThatTakesNothingIsMarkedAfterOneAndAHalfSecondsThoughItsQueueIsNotFull() {
        play(node, State.RUNNING, 3, step -> combiner(100, 0, 0, 1 + step));
        assertThat(marks(node)).isEmpty();

        node.update(new Digest(1, 1500, State.RUNNING, "", combiner(100, 0, 0, 4)));

        assertThat(marks(node)).containsExactly(Map.entry("lx:0/Combiner/FileOutput", "stalled"));
    }

    @Test
    void ofAllThatIsBackedUpOnlyTheLastStageIsMarked() {
        play(node, State.RUNNING, 8, step -> combiner(100 * step, 10, 10, 10));

        assertThat(marks(node)).containsExactly(Map.entry("lx:0/Combiner/FileOutput", "bottleneck"));
    }

    @Test
    void aCombinerThatWaitsIsNotBlamedForItsSilentSource() {
        play(node, State.RUNNING, 5, step -> combiner(100, 10, 0, 0));
        assertThat(marks(node)).as("a source may take a while to flush").isEmpty();

        play(node, State.RUNNING, 10, step -> combiner(100, 10, 0, 0));

        assertThat(marks(node)).containsExactly(Map.entry("lx:0/Combiner/Input1", "silent"));
    }

    @Test
    void theSlowerOfTwoSourcesSetsThePace() {
        play(node, State.RUNNING, 8, step -> combiner(100 * step, 0, 10, 0));

        assertThat(marks(node)).containsExactly(Map.entry("lx:0/Combiner/Input0", "bottleneck"));
    }

    @Test
    void buffersThatWaitInAStoppedNodeAreNoStall() {
        play(node, State.READY, 10, step -> combiner(100, 10, 10, 10));

        assertThat(marks(node)).isEmpty();
    }

    @Test
    void aStallIsFollowedAcrossNodes() {
        NodeFlow builder = new NodeFlow("lx:1", "lx", 1);
        play(
                node,
                State.RUNNING,
                8,
                step -> List.of(
                        module("Sender"),
                        port("Sender/Input", "mbs::ClientTransport", 5, 10),
                        port("Sender/Output1", "Connection", 5, 0, "Channel", "c", "Peer", 1)));
        play(
                builder,
                State.RUNNING,
                8,
                step -> List.of(
                        module("Receiver"),
                        port("Receiver/Input0", "Connection", 5, 0, "Channel", "c"),
                        port("Receiver/Output", "mbs::LmdOutput", 5, 5)));

        assertThat(marks(node, builder)).containsExactly(Map.entry("lx:1/Receiver/Output", "stalled"));
    }

    @Test
    void eventsThatPassTwoNodesAreCountedOnce() {
        NodeFlow reader = new NodeFlow("lx2:1", "lx2", 1);
        play(
                node,
                State.RUNNING,
                8,
                step -> List.of(
                        module("Generator"),
                        port("Generator/Output", "mbs::ServerTransport", 50 * step, 0, "ListeningPort", 6000)));
        play(
                reader,
                State.RUNNING,
                8,
                step -> List.of(
                        module("Readout"),
                        port(
                                "Readout/Input",
                                "mbs::ClientTransport",
                                50 * step,
                                0,
                                "MbsServerName",
                                "LX.gsi.example",
                                "MbsServerPort",
                                6000),
                        port("Readout/Output", "mbs::LmdOutput", 50 * step, 0)));

        assertThat(Picture.of(List.of(node, reader)).eventsPerSecond()).isEqualTo(1000);
    }

    @Test
    void queuesThatWereFullAtTheStopAreNoBottleneck() {
        play(node, State.RUNNING, 8, step -> combiner(100 * step, 10, 10, 10));

        node.update(new Digest(1, 4000, State.READY, "", combiner(700, 10, 10, 10)));

        assertThat(marks(node)).isEmpty();
    }

    private static NodeFlow monitorOf(String server, int buffersPerStep) {
        NodeFlow monitor = new NodeFlow("lx:1", "lx", 1);
        play(
                monitor,
                State.RUNNING,
                8,
                step -> List.of(
                        module("Monitor"),
                        port(
                                "Monitor/Input",
                                "mbs::ClientTransport",
                                buffersPerStep * step,
                                0,
                                "MbsServerName",
                                server,
                                "MbsServerPort",
                                6002)));
        return monitor;
    }

    private void playWriterWithServer() {
        play(
                node,
                State.RUNNING,
                8,
                step -> List.of(
                        module("Combiner"),
                        port("Combiner/FileOutput", "mbs::LmdOutput", 50 * step, 0),
                        port("Combiner/ServerOutput", "mbs::ServerTransport", 50 * step, 0, "ListeningPort", 6002)));
    }

    @Test
    void aMonitorThatTakesNothingDoesNotHideWhatIsWritten() {
        playWriterWithServer();

        assertThat(Picture.of(List.of(node, monitorOf("lx", 0))).eventsPerSecond())
                .isEqualTo(1000);
    }

    @Test
    void localhostIsTheHostOfTheClient() {
        playWriterWithServer();

        assertThat(Picture.of(List.of(node, monitorOf("localhost", 50))).eventsPerSecond())
                .isEqualTo(1000);
    }
}
