package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.core.Values;
import dabc.core.control.Transition;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a node records of its runs. */
class RunsTest {
    private static final String GENERATOR = "lmd://Generator?go4=false&amp;";

    @TempDir
    Path folder;

    private MbsNode combiner(String more, String first, String second, String file) throws IOException {
        return new MbsNode(
                folder,
                more
                        + """
                <Module name='C' class='mbs::CombinerModule'><InputPort name='Input0' url='%s'/>
                <InputPort name='Input1' url='%s'/><OutputPort name='Output1' url='%s'/></Module>""".formatted(
                                        GENERATOR + first,
                                        GENERATOR + second,
                                        file.isEmpty() ? "" : "lmd://" + folder + "/" + file));
    }

    private static String verdict(JsonNode run) {
        return run.get("verdict").asText() + " " + run.get("reasons");
    }

    @Test
    void theRecordHasEachFileAsLmdInfoSeesItAndEveryCounter() throws Exception {
        String user = "<User><DbPassword value='hunter2'/><Target value='lead'/></User>";
        String source = "events=3000&amp;first=4294966000";
        try (MbsNode node = combiner(user, source, source, "run?maxsize=0.2")) {
            node.start().awaitReady().haltCleanly();
            assertThat(node.read("RunNumber")).isEqualTo("1");

            Path file = folder.resolve("dabc-run-0001.json");
            JsonNode run = node.record(1);
            assertThat(run).isEqualTo(new ObjectMapper().readTree(file.toFile()));
            assertThat(verdict(run)).isEqualTo("complete []");
            assertThat(run.get("files")).hasSize(3).allSatisfy(entry -> {
                Map<String, Object> info = Figures.of(
                                List.of(folder + "/" + entry.get("path").asText()))
                        .byName();
                assertThat(List.of("events", "bytes", "first", "last", "gaps", "crc"))
                        .allSatisfy(name -> assertThat(info.get(name))
                                .hasToString(entry.get(name).asText()));
            });
            assertThat(run.at("/nodes/0/counters/C~1FragmentsUsed").asLong()).isEqualTo(6000);
            assertThat(run.at("/nodes/0/setup/settings/C~1NumInputs").asInt()).isEqualTo(2);
            assertThat(run.toString()).contains("lead").doesNotContain("hunter2");
            assertThat(node.runs()).hasToString("""
                    [{"number":1,"started":%s,"ended":%s,"verdict":"complete","reasons":[],\
                    "events":3000,"bytes":576000,"files":3,"record":"%s"}]""".formatted(run.get("started"), run.get("ended"), file));
            assertThatThrownBy(() -> node.record(2)).hasMessage("Test has no record of a run 2");
        }
    }

    @Test
    void aRunLastsThroughStopsAndNewFilesUntilTheHalt() throws Exception {
        try (MbsNode node = combiner("", "rate=50000", "rate=20000", "a").start()) {
            Data.until(() -> node.count("C/FileOutput/EventsWritten") > 0);
            node.node.perform(Transition.STOP, Transition.START);
            node.node.execute("C", "StartFile", Values.from(Map.of("FileName", folder + "/b")));
            node.node.set("C/InputTimeout", "70");
            Data.until(() ->
                    node.count("C/FileOutput/EventsWritten") > 0 && node.runs().size() == 1);
            assertThat(node.runs().get(0).get("ended").isNull()).isTrue();
            assertThat(verdict(node.runs().get(0))).isEqualTo("running []");
            node.haltCleanly();

            JsonNode run = node.record(1);
            JsonNode counters = run.at("/nodes/0/counters");
            // The faster source is ahead at the halt, which is no loss.
            assertThat(counters.get("C/EventsIncomplete").asLong()).isPositive();
            assertThat(verdict(run)).isEqualTo("complete []");
            assertThat(run.at("/nodes/0/periods")).hasSize(2);
            assertThat(run.at("/nodes/0/log").toString()).contains("C/InputTimeout changed from 0.0 to 70");
            assertThat(Figures.of(List.of(folder + "/?_0000.lmd")).events())
                    .isEqualTo(run.get("events").asLong())
                    .isEqualTo(counters.get("C/EventsBuilt").asLong())
                    .isEqualTo(counters.get("C/FileOutput/EventsWritten").asLong());
            node.start().haltCleanly();
            assertThat(node.runs().findValuesAsText("number")).containsExactly("2", "1");
        }
        try (MbsNode later = combiner("", "", "", "a")) {
            assertThat(later.runs().findValuesAsText("number")).containsExactly("2", "1");
        }
    }

    @Test
    void missingFragmentsMakeARunIncomplete() throws Exception {
        try (MbsNode node = combiner("", "events=100", "events=90", "run")) {
            node.start().awaitReady().haltCleanly();
            assertThat(node.verdict(1)).matches("incomplete \\[C/FragmentsLost is 10,C/Input.Lost is 10]");
        }
    }

    @Test
    void anErrorAbortsARunUnlessItIsStartedAgain() throws Exception {
        byte[] whole = Data.elementFile(Data.events(0, 10, 1, 8));
        Files.write(folder.resolve("in.lmd"), Arrays.copyOf(whole, whole.length - 5));
        try (MbsNode node = MbsNode.pipe(folder, "lmd://" + folder + "/in.lmd", "lmd://" + folder + "/out")) {
            node.start().awaitReady().node.perform(Transition.HALT);
            node.start().awaitReady().node.perform(Transition.START);
            node.awaitReady().haltCleanly();

            assertThat(verdict(node.record(1))).startsWith("aborted").contains("the data ends inside an event");
            assertThat(verdict(node.record(2))).startsWith("incomplete").contains("the data ends inside an event");
            assertThat(node.runs().findValuesAsText("events")).containsExactly("9", "9");
        }
    }

    @Test
    void withoutAFileOrARundirNothingIsRecordedUntilAFileBegins() throws Exception {
        try (MbsNode node = combiner("", "rate=20000", "rate=20000", "")) {
            node.start().haltCleanly();
            assertThat(node.read("RunNumber")).isEqualTo("0");
            assertThat(node.runs()).isEmpty();
            assertThat(List.of(folder, Path.of("").toAbsolutePath()))
                    .allSatisfy(place -> assertThat(place).isDirectoryNotContaining("glob:**dabc-run*"));

            node.start().node.execute("C", "StartFile", Values.from(Map.of("FileName", folder + "/late")));
            Data.until(() -> node.read("RunNumber").equals("1"));
            node.node.perform(Transition.HALT);
            node.node.set("rundir", folder + "/new/runs");
            node.start().haltCleanly();
            assertThat(node.runs().findValuesAsText("record"))
                    .containsExactly(folder + "/new/runs/dabc-run-0002.json", folder + "/dabc-run-0001.json");
        }
    }

    @Test
    void aRecordThatCannotBeWrittenRaisesAnAlarmAndCostsNoData() throws Exception {
        Path blocked = Files.createFile(folder.resolve("blocked"));
        try (MbsNode node =
                combiner("<Run><rundir value='" + blocked + "'/></Run>", "events=500", "events=500", "run")) {
            node.start().awaitReady();
            Data.until(() -> node.read("RecordFailed").contains("cannot be written in " + blocked));
            node.node.perform(Transition.HALT);
            assertThat(node.node.problem()).contains("record cannot be written");
        }
        assertThat(Data.read(folder + "/run_0000.lmd")).hasSize(500);
    }

    @Test
    void aRecordWhoseFolderHasGoneIsWrittenBesideTheNewestFile() throws Exception {
        Path data = Files.createDirectory(folder.resolve("data"));
        try (MbsNode node = combiner("", "events=500", "events=500", "data/run")) {
            node.start().awaitReady();
            Data.until(() -> Files.exists(data.resolve("dabc-run-0001.json")));
            node.node.execute("C", "StartFile", Values.from(Map.of("FileName", folder + "/next")));
            Files.move(data, folder.resolve("moved"));
            node.node.perform(Transition.HALT);

            assertThat(node.runs().findValuesAsText("record")).containsExactly(folder + "/dabc-run-0001.json");
            assertThat(node.record(1).get("verdict").asText()).isEqualTo("incomplete");
            assertThat(node.record(1).get("files").findValuesAsText("fault"))
                    .containsExactly("has been moved or deleted");
            Data.until(() -> node.log.toString().contains("500 events (500 of them lost or moved with their files)"));
        }
    }

    @Test
    void anOpenFileIsSyncedAtTheIntervalThatIsSet() throws Exception {
        try (MbsNode node =
                combiner("", "rate=20000", "rate=20000", "run?sync=0").start()) {
            Data.until(() -> node.count("C/FileOutput/EventsWritten") > 2000);
            assertThat(node.count("C/FileOutput/Syncs")).isZero();
            node.node.set("C/FileOutput/MbsFileSyncInterval", "0.01");
            Data.until(() -> node.count("C/FileOutput/Syncs") >= 3);
            node.haltCleanly();
        }
    }

    @Test
    void atItsReserveADiskStopsTheRunWhichGoesOnWithoutAGapWhenThereIsRoom() throws Exception {
        try (MbsNode node = combiner("", "events=5000", "events=5000", "run?reserve=1e12")) {
            assertThat(node.start().awaitReady().node.problem()).contains("run_0000.lmd: the disk is full");
            assertThat(node.read("C/FileOutput/DiskLow")).contains(folder.toString());
            node.node.set("C/FileOutput/MbsDiskReserve", "0");
            node.node.set("C/FileOutput/MbsDiskAlarm", "0");
            node.node.perform(Transition.START);
            node.awaitReady();
            Data.until(() -> node.read("C/FileOutput/DiskLow").isEmpty());
            assertThat(node.read("C/FileOutput/WriteFailed")).isEmpty();
            node.haltCleanly();
        }
        assertThat(Figures.of(List.of(folder + "/run_0000.lmd")).byName())
                .containsEntry("events", 5000L)
                .containsEntry("gaps", 0L);
    }
}
