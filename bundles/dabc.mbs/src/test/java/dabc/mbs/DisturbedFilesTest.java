package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.core.Values;
import dabc.core.control.Transition;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What others do to the file that is being written. */
class DisturbedFilesTest {
    @TempDir
    Path folder;

    private Path disk;
    private Path file;
    private MbsNode node;

    @BeforeEach
    void startWriting() throws Exception {
        disk = Files.createDirectory(folder.resolve("disk"));
        file = disk.resolve("run_0000.lmd");
        node = new MbsNode(folder, """
                <Run><rundir value='%s'/></Run>
                <Module name='C' class='mbs::CombinerModule' NumInputs='1'>
                  <InputPort name='*' url='lmd://Generator?rate=20000'/><OutputPort name='Output1' url='lmd://%s/run'/>
                </Module>""".formatted(folder, disk)).start();
        Data.until(() -> written() > 0);
    }

    @AfterEach
    void closeNode() {
        node.close();
    }

    private long written() {
        return node.count("C/FileOutput/EventsWritten");
    }

    private String awaitAlarm() {
        Data.until(() -> !node.read("C/FileOutput/FileDisturbed").isEmpty());
        return node.read("C/FileOutput/FileDisturbed");
    }

    private JsonNode haltAfterMoreEvents() throws Exception {
        long before = written();
        Data.until(() -> written() > before);
        node.node.perform(Transition.HALT);
        JsonNode run = node.record(1);
        assertThat(run.get("verdict").asText()).isEqualTo("incomplete");
        return run;
    }

    private void disturb(String how) throws IOException {
        switch (how) {
            case "delete" -> Files.delete(file);
            case "replace" ->
                Files.move(
                        Files.write(folder.resolve("other"), new byte[20 << 20]),
                        file,
                        StandardCopyOption.REPLACE_EXISTING);
            case "append" -> Files.writeString(file, "a note\n", StandardOpenOption.APPEND);
            default -> {
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                    channel.truncate(channel.size() / 2);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "delete,was deleted or moved to another disk",
        "replace,was replaced by another file",
        "truncate,was truncated or overwritten",
        "append,was written to by another program"
    })
    void theLossIsNamedAndANewFileGoesOnFromThere(String how, String words) throws Exception {
        disturb(how);
        String alarm = awaitAlarm();
        JsonNode run = haltAfterMoreEvents();

        long lost = run.at("/files/0/events").asLong();
        String loss = file + " " + words + " while it was open; its " + lost + " events are lost";
        assertThat(alarm).isEqualTo(loss);
        assertThat(run.get("reasons")).singleElement().asString().contains(loss);
        assertThat(Figures.of(List.of(disk + "/run_0001.lmd")).byName())
                .containsEntry("first", lost)
                .containsEntry("events", run.get("events").asLong() - lost)
                .containsEntry("gaps", 0L);
    }

    @Test
    void aLossJustBeforeTheEndIsNamedToo() throws Exception {
        disturb("truncate");
        node.node.perform(Transition.HALT);
        assertThat(node.record(1).get("reasons").toString()).contains("was truncated");
    }

    @Test
    void aClosedFileIsMissedEvenIfALaterOneTakesItsName() throws Exception {
        node.node.execute("C", "StopFile", Values.NONE);
        Files.delete(file);
        node.node.execute("C", "StartFile", Values.from(Map.of("FileName", disk + "/run")));
        assertThat(haltAfterMoreEvents().get("reasons").toString())
                .contains(file + " was moved or deleted, and a later file has its name");
    }

    @Test
    void eventsThatWaitAtTheReserveSurviveTheDeletionOfTheOpenFile() throws Exception {
        node.node.set("C/FileOutput/MbsDiskReserve", "1e12");
        assertThat(node.awaitReady().node.problem()).contains("the disk is full");
        Files.delete(file);
        awaitAlarm();
        assertThat(node.read("C/FileOutput/WriteFailed")).contains("the disk is full");

        node.node.set("C/FileOutput/MbsDiskReserve", "0");
        node.node.execute("C", "StartFile", Values.from(Map.of("FileName", folder + "/next")));
        assertThat(node.read("C/FileOutput/FileDisturbed")).isEmpty();
        node.node.perform(Transition.START);
        long lost = haltAfterMoreEvents().at("/files/0/events").asLong();
        assertThat(Figures.of(List.of(folder + "/next_0000.lmd")).byName()).containsEntry("first", lost);
    }

    @Test
    void aMovedFileIsClosedWhereItIsAndItsPlaceIsNamed() throws Exception {
        Path away = Files.move(file, folder.resolve("away.lmd"));
        assertThat(awaitAlarm()).contains("was moved to " + away.toRealPath());
        JsonNode run = haltAfterMoreEvents();

        assertThat(run.get("reasons").toString()).contains("has been moved or deleted");
        assertThat(Figures.of(List.of(away.toString(), disk + "/run_0001.lmd")).byName())
                .containsEntry("events", run.get("events").asLong())
                .containsEntry("gaps", 0L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void withoutItsFolderTheRunStopsAndKeepsWhatIsUnderWay(boolean moved) throws Exception {
        if (moved) {
            Files.move(disk, folder.resolve("away"));
        } else {
            node.node.perform(Transition.STOP);
            try (Stream<Path> all = Files.list(disk)) {
                for (Path each : all.toList()) {
                    Files.delete(each);
                }
            }
            Files.delete(disk);
            node.node.perform(Transition.START);
        }
        assertThat(awaitAlarm()).contains(moved ? "was moved to " : "was deleted");
        assertThat(node.awaitReady().node.problem()).contains("cannot create a file for " + disk);

        node.node.execute("C", "StartFile", Values.from(Map.of("FileName", folder + "/next")));
        node.node.perform(Transition.START);
        JsonNode run = haltAfterMoreEvents();
        assertThat(Figures.of(List.of(folder + "/next_0000.lmd")).byName())
                .containsEntry("first", run.at("/files/0/events").asLong())
                .containsEntry("gaps", 0L);
    }
}
