package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.Values;
import dabc.core.control.Transition;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which events StartFile and StopFile give to which file. */
class FileChangeTest {
    @TempDir
    Path folder;

    private MbsNode combiner(String settings, String source) throws Exception {
        return new MbsNode(folder, """
                <Module name='C' class='mbs::CombinerModule' NumInputs='1' FlashTimeout='0' %s>
                <InputPort name='*' url='lmd://Generator?%s'/><OutputPort name='Output1' url='lmd://%s/old'/>
                </Module>""".formatted(settings, source, folder)).start();
    }

    private void changeFile(MbsNode node, String command) throws InterruptedException {
        node.node.execute(
                "C",
                command,
                Values.from(command.equals("StartFile") ? Map.of("FileName", folder + "/new") : Map.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"StopFile", "StartFile"})
    void theBufferThatIsBeingFilledGoesToTheOldFile(String command) throws Exception {
        try (MbsNode node = combiner("BufferSize='1000000'", "rate=200")) {
            Data.until(() -> node.count("C/EventsBuilt") > 0);
            int built = (int) node.count("C/EventsBuilt");
            changeFile(node, command);

            assertThat(Data.read(folder + "/old_0000.lmd")).hasSizeGreaterThanOrEqualTo(built);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"StopFile", "StartFile"})
    void whatDoStopLeftQueuedGoesToTheOldFile(String command) throws Exception {
        try (MbsNode node = combiner("", "rate=0")) {
            // A writer that takes nothing more lets all queues fill.
            node.node.set("C/FileOutput/MbsDiskReserve", "1e12");
            node.awaitReady();
            node.node.set("C/FileOutput/MbsDiskReserve", "0");
            node.node.perform(Transition.START);
            Data.until(() -> node.read("C/FileOutput/WriteFailed").isEmpty());
            node.node.perform(Transition.STOP);
            changeFile(node, command);

            assertThat(node.count("C/Input0/InputQueueFill")).isZero();
            assertThat(Data.read(folder + "/old_0000.lmd")).hasSize((int) node.count("C/Input0/EventsReceived"));
        }
    }

    @ParameterizedTest
    @CsvSource({"true, complete \\[]", "false, 'incomplete \\[\\d+ events are lost at C, because no file was open]'"})
    void aFailedStartFileCostsEventsOnlyIfNoFileIsOpen(boolean open, String verdict) throws Exception {
        try (MbsNode node = combiner("", "rate=5000")) {
            if (!open) {
                changeFile(node, "StopFile");
            }
            assertThatThrownBy(() ->
                            node.node.execute("C", "StartFile", Values.from(Map.of("FileName", folder + "/none/run"))))
                    .hasMessageContaining("cannot create");
            long built = node.count("C/EventsBuilt");
            Data.until(() -> node.count("C/EventsBuilt") > built);
            Data.until(() -> node.log.toString().contains("StartFile failed"));
            node.node.perform(Transition.HALT);

            assertThat(node.verdict(1)).matches(verdict);
        }
    }
}
