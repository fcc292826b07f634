package dabc.event.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.core.AsyncModule;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.event.internal.file.AnyFileInput;
import dabc.event.internal.file.AnyFileOutput;
import dabc.event.internal.file.FileUrls;
import dabc.event.internal.file.FileVerifier;
import dabc.event.internal.file.Formats;
import dabc.event.internal.file.Recovery;
import dabc.event.internal.merge.Merge;
import dabc.event.internal.merge.MergeInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The writer, the reader and the tools, with a format that has narrow numbers, frames and a trailer. */
class AnyFormatFilesTest {
    private static final Formats DEPLOYED = Formats.byContent(List.of(new FramedFormat()));
    private static final int FRAME_EVENTS = 100;

    @TempDir
    Path folder;

    @DabcName("test::Recorder")
    public static final class Recorder extends AsyncModule {
        private final InputPort in = input("Input");
        private final OutputPort out = output("Output");

        @Override
        public void configure() {
            declareAccount();
            declareSameFormat();
            FileCommands files = FileCommands.forFormat("framed", path() + "/Output");
            assemblyCommand(files.startCommand(), files::start);
            assemblyCommand(files.stopCommand(), files::stop);
        }

        @Override
        public void process() {
            while (in.canReceive() && out.canSend()) {
                out.send(in.receive());
            }
        }
    }

    /** Each event is one word, so these count on in their data when their number wraps. */
    private Path write(String name, IntStream words) throws IOException {
        int[] events = words.toArray();
        ByteBuffer file = ByteBuffer.allocate(8 * events.length + 8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(FramedFormat.MARK);
        for (int i = 0; i < events.length; i++) {
            if (i % FRAME_EVENTS == 0) {
                file.putInt(4 * Math.min(FRAME_EVENTS, events.length - i));
            }
            file.putInt(events[i]);
        }
        return Files.write(folder.resolve(name), Arrays.copyOf(file.array(), file.position() + 4));
    }

    private int[] read(String name) {
        IntStream.Builder words = IntStream.builder();
        new EventTools(new FramedFormat()).scan(List.of(folder + "/" + name), event -> {
            words.add(event.data().getInt(event.offset()));
            return true;
        });
        return words.build().toArray();
    }

    private List<String> faultsOf(Path file) throws IOException {
        List<String> faults = new ArrayList<>();
        new FileVerifier(() -> DEPLOYED, "recover").read(file, Long.MAX_VALUE, faults::add);
        return faults;
    }

    private Node copier(String from, String to) throws IOException {
        Path setup =
                Files.writeString(folder.resolve("setup.xml"), """
                <dabc><Context name='Test'><Module name='R' class='test::Recorder'>
                <InputPort name='Input' url='events://%1$s/%2$s'/><OutputPort name='Output' url='events://%1$s/%3$s'/>
                </Module></Context></dabc>""".formatted(folder, from, to.replace("&", "&amp;")));
        return TestNodes.open(
                NodeOptions.of(setup).console(line -> {}, line -> {}),
                List.of(FramedFormat.class, Recorder.class, AnyFileInput.class, AnyFileOutput.class, FileUrls.class));
    }

    private static void runToTheEnd(Node node) throws InterruptedException {
        node.perform(Transition.START);
        await().pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofMinutes(1))
                .until(() -> node.state() == State.READY);
    }

    private JsonNode record() throws IOException {
        return new ObjectMapper().readTree(folder.resolve("dabc-run-0001.json").toFile());
    }

    @Test
    void aFileIsFoundByItsContentAndCopiedIntoRecordedFiles() throws Exception {
        write("in.dat", IntStream.range(0, 100_000));
        try (Node node = copier("in.dat", "out?format=framed&maxsize=0.1")) {
            node.perform(Transition.CONFIGURE, Transition.ENABLE);
            runToTheEnd(node);
            node.perform(Transition.HALT);
        }

        assertThat(read("out_*.framed")).isEqualTo(IntStream.range(0, 100_000).toArray());
        assertThat(record().get("verdict").asText()).isEqualTo("complete");
        assertThat(record().get("files")).hasSize(4).allSatisfy(file -> {
            assertThat(file.get("format").asText()).isEqualTo("framed");
            assertThat(file.get("gaps").asLong()).isZero();
            assertThat(faultsOf(folder.resolve(file.get("path").asText()))).isEmpty();
        });
        assertThat(folder).isDirectoryNotContaining("glob:**/.dabc-writer-*");
    }

    @Test
    void startFileWritesTheModulesFormatAndStopFileIsNoLoss() throws Exception {
        write("in.dat", IntStream.range(0, 1000));
        try (Node node = copier("in.dat", "out?format=framed")) {
            node.perform(Transition.CONFIGURE, Transition.ENABLE);
            assertThat(node.execute("R", "StartFile", Values.from(Map.of("FileName", folder + "/other")))
                            .asMap())
                    .containsEntry("CurrentFile", folder + "/other_0000.framed");
            assertThat(node.execute("R", "StopFile", Values.NONE).asMap()).containsEntry("WasOpen", true);
            runToTheEnd(node);
            node.perform(Transition.HALT);
        }
        assertThat(record().get("verdict").asText()).isEqualTo("complete");
        assertThat(record().get("events").asLong()).isZero();
    }

    @Test
    void anUnknownFormatIsNamed() throws Exception {
        Files.writeString(folder.resolve("notes.txt"), "no events");
        try (Node node = copier("notes.txt", "out?format=framed")) {
            node.perform(Transition.CONFIGURE, Transition.ENABLE);
            runToTheEnd(node);
            assertThat(node.problem()).contains("notes.txt: it is of no format that is deployed (framed)");
        }
        try (Node node = copier("notes.txt", "out?format=farmed")) {
            assertThatThrownBy(() -> node.perform(Transition.CONFIGURE))
                    .hasMessageContainingAll("setup.xml:2", "unknown format farmed");
        }
    }

    @Test
    void aFileThatEndsAnywhereIsRecoveredToItsWholeFrames() throws IOException {
        Path file = write("run.dat", IntStream.range(1, 201));
        byte[] whole = Files.readAllBytes(file);
        for (int length : new int[] {4, 6, 407, 408, 500, whole.length - 4, whole.length - 1}) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertThat(faultsOf(file)).isNotEmpty();
            assertThat(Recovery.run(DEPLOYED, file, false)).contains("wrote the trailer");
            assertThat(read("run.dat")).hasSize((length - 4) / 404 * FRAME_EVENTS);
            assertThat(faultsOf(file)).isEmpty();
            assertThat(Recovery.run(DEPLOYED, file, false)).endsWith("nothing to repair");
        }
    }

    @Test
    void narrowNumbersAreMergedAcrossManyWraps() throws IOException {
        Path one = write("one.dat", IntStream.range(65_500, 300_000).filter(i -> i % 200 < 120));
        Path other = write("other.dat", IntStream.range(65_500, 300_000).filter(i -> i % 200 >= 100));
        Path out = folder.resolve("out.dat");
        Merge.Result result = Merge.run(
                DEPLOYED,
                List.of(List.of(new MergeInput(other, 0)), List.of(new MergeInput(one, 0))),
                out,
                warning -> {});

        assertThat(read("out.dat")).isEqualTo(IntStream.range(65_500, 300_000).toArray());
        assertThat(result).isEqualTo(new Merge.Result(234_500, 23_460, 0, 0));
        assertThat(faultsOf(out)).isEmpty();
    }
}
