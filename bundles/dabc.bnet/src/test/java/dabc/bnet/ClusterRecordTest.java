package dabc.bnet;

import static dabc.bnet.Bnet.worker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cluster's run has one record, which its controller keeps. */
class ClusterRecordTest {
    private static final String MBS = "bnet::MbsWorker";
    private static final String READER = " IsSender=true IsGenerator=true NumReadouts=1 Go4Random=false";
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    private Bnet start(String first, String second) throws Exception {
        return new Bnet(
                        folder,
                        "NumEventsCombine=10 FileBase=" + folder.resolve("run"),
                        worker("R1", MBS, first + READER),
                        worker("R2", MBS, second + READER),
                        worker("B1", MBS, "IsReceiver=true"),
                        worker("B2", MBS, "IsReceiver=true"))
                .open("Controller", "R1", "R2", "B1", "B2")
                .start();
    }

    private static JsonNode runs(Node node) throws Exception {
        return JSON.readTree(
                node.execute("", "Runs", Values.NONE).asMap().get("Value").toString());
    }

    private JsonNode theOneRecord() throws IOException {
        assertThat(folder.toFile().list((parent, name) -> name.contains("dabc-run-0")))
                .containsExactly("dabc-run-0001.json");
        return JSON.readTree(folder.resolve("dabc-run-0001.json").toFile());
    }

    private static List<String> nodes(JsonNode run) {
        List<String> all = new ArrayList<>();
        run.get("nodes")
                .forEach(node -> all.add(
                        node.get("name").asText() + " " + node.get("verdict").asText()));
        return all;
    }

    private void assertClosedFilesMatch(JsonNode run, int count) {
        assertThat(run.get("files"))
                .filteredOn(file -> !file.get("closed").isNull())
                .hasSize(count)
                .allSatisfy(file -> assertThat(Figures.of(
                                        List.of(folder + "/" + file.get("path").asText()))
                                .byName())
                        .containsEntry("events", file.get("events").asLong())
                        .containsEntry("crc", file.get("crc").asText()));
    }

    @Test
    void itHasEveryWorkerAndFileAndOnlyTheControllerListsIt() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=5000", "EventsPerSecond=4000")) {
            bnet.awaitText("B2", "RunNumber", "1");
            bnet.awaitGrowth("B1", "Builder/EventsBuilt", 100);
            bnet.controller().perform(Transition.STOP, Transition.START);
            bnet.halt();

            JsonNode run = theOneRecord();
            assertThat(run.get("reasons")).isEmpty();
            assertThat(nodes(run)).hasSize(5).allMatch(node -> node.endsWith(" complete"));
            assertClosedFilesMatch(run, 4);
            assertThat(run.findValues("Sender/EventsConfirmed").stream()
                            .mapToLong(JsonNode::asLong)
                            .max())
                    .hasValue(run.get("events").asLong());
            assertThat(runs(bnet.controller()).findValuesAsText("verdict")).containsExactly("complete");
            assertThat(runs(bnet.node("B1"))).isEmpty();
        }
    }

    @Test
    void aSenderWhoseDataEndsEarlyMakesItIncomplete() throws Exception {
        try (Bnet bnet = start("NumEvents=100", "NumEvents=95")) {
            bnet.awaitState("Controller", State.READY);
            bnet.halt();
            assertThat(theOneRecord().get("verdict").asText()).isEqualTo("incomplete");
            assertThat(theOneRecord().get("reasons").toString())
                    .matches("\\[\"B.: Builder/FragmentsLost is 5: Input events [^\"]*\"]");
        }
    }

    @Test
    void buildersThatJoinAControllerWhichFoundNoneWriteToTheFileBase() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=2000", "EventsPerSecond=2000")) {
            bnet.awaitText("B1", "RunNumber", "1");
            bnet.peers.remove(bnet.controller());
            for (String builder : List.of("B1", "B2")) {
                bnet.peers.remove(bnet.node(builder));
                bnet.node(builder).perform(Transition.HALT);
            }
            bnet.open("Controller").awaitState("Controller", State.RUNNING);
            bnet.open("B1").awaitText("B1", "Splitter/Output0/CurrentFile", folder + "/run_3_0001.lmd");
        }
    }

    @Test
    void theyWriteToTheFilesOfStartFilesIfThatWasGiven() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=2000", "EventsPerSecond=2000")) {
            bnet.controller().execute("App", "StartFiles", Values.from(Map.of("FileBase", folder + "/beam")));
            bnet.peers.remove(bnet.controller());
            for (String builder : List.of("B1", "B2")) {
                bnet.peers.remove(bnet.node(builder));
                bnet.node(builder).perform(Transition.HALT);
            }
            bnet.open("Controller").awaitState("Controller", State.RUNNING);
            bnet.open("B1").awaitText("B1", "Splitter/Output0/CurrentFile", folder + "/beam_3_0001.lmd");
        }
    }

    @Test
    void aRestartedControllerThatIsHaltedAtOnceEndsTheRun() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=2000", "EventsPerSecond=2000")) {
            bnet.awaitText("B1", "RunNumber", "1");
            bnet.peers.remove(bnet.controller());
            bnet.open("Controller").halt();
            assertThat(theOneRecord().get("verdict").asText()).isEqualTo("complete");
            assertClosedFilesMatch(theOneRecord(), 2);
        }
    }

    @Test
    void confirmedEventsThatNoBuilderOfTheRecordReceivedMakeItIncomplete() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=2000", "EventsPerSecond=2000")) {
            bnet.awaitGrowth("B2", "Receiver/EventsReceived", 100);
            // As if they had gone to a builder of which no controller knew.
            bnet.counter("B2", "Receiver/EventsReceived").add(-100);
            bnet.halt();
        }
        assertThat(theOneRecord().get("reasons"))
                .singleElement()
                .asString()
                .contains("from the senders to the builders", "100 events are unaccounted for");
    }

    @Test
    void aRestartedControllerFindsTheFileOfABuilderThatNoRecordKnew() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=2000", "EventsPerSecond=2000")) {
            bnet.awaitText("B1", "RunNumber", "1");
            bnet.peers.remove(bnet.controller());
            // What a builder leaves that died before any controller had asked it.
            Files.createFile(folder.resolve("early.lmd"));
            Files.writeString(folder.resolve(".dabc-files-dead"), """
                    {"path":"early.lmd","format":"lmd","node":"B2","session":"dead","opened":"%s",\
                    "events":0,"bytes":0,"gaps":0,"crc":"00000000"}""".formatted(Instant.now()));
            bnet.open("Controller").awaitState("Controller", State.RUNNING);
            bnet.awaitText("Controller", "RunNumber", "1");
            bnet.halt();
        }
        JsonNode run = theOneRecord();
        assertThat(run.get("verdict").asText()).isEqualTo("incomplete");
        assertThat(run.get("reasons")).singleElement().asString().contains("B2: it began", "early.lmd");
        assertThat(run.get("files").findValuesAsText("path")).hasSize(3).contains("early.lmd");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRunThatIsTakenOverWithoutARecordIsCompleteOnlyWithAllItsWorkers(boolean all) throws Exception {
        // Without a file the first controller writes no record.
        try (Bnet bnet = new Bnet(
                        folder,
                        "NumEventsCombine=10",
                        worker("R", MBS, "EventsPerSecond=2000" + READER),
                        worker("B1", MBS, "IsReceiver=true"),
                        worker("B2", MBS, "IsReceiver=true"))
                .open("Controller", "R", "B1", "B2")
                .start()) {
            bnet.peers.remove(bnet.controller());
            if (!all) {
                bnet.peers.remove(bnet.node("B2"));
                bnet.node("B2").perform(Transition.HALT);
            }
            bnet.open("Controller").awaitState("Controller", State.RUNNING);
            bnet.controller().execute("App", "StartFiles", Values.from(Map.of("FileBase", folder + "/run")));
            bnet.awaitText("Controller", "RunNumber", "1");
            bnet.halt();
            assertThat(theOneRecord().get("reasons").toString())
                    .matches(all ? "\\[]" : "\\[\"B2: it may have died with data before the run had a record.*");
        }
    }

    @Test
    void aBuilderThatDiesAndReturnsAndARestartedControllerShareIt() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=2000", "EventsPerSecond=2000")) {
            await().atMost(Bnet.PATIENCE)
                    .until(() -> runs(bnet.controller()).at("/0/files").asInt() == 2);
            bnet.awaitText("B1", "RunNumber", "1");
            // The controller hears nothing of its end.
            bnet.peers.remove(bnet.node("B2"));
            bnet.node("B2").perform(Transition.HALT);
            bnet.open("B2").awaitGrowth("B2", "Builder/EventsBuilt", 100);
            bnet.awaitText("B2", "RunNumber", "1");

            bnet.peers.remove(bnet.controller());
            bnet.open("Controller").awaitState("Controller", State.RUNNING);
            bnet.awaitText("Controller", "RunNumber", "1");
            bnet.halt();
        }
        // By now the first controller has halted too, and must have left the record alone.
        JsonNode run = theOneRecord();
        assertThat(run.get("verdict").asText()).isEqualTo("incomplete");
        assertThat(run.get("reasons")).singleElement().asString().contains("B2: it died or was cut off");
        assertThat(nodes(run))
                .hasSize(7)
                .containsSubsequence("Controller aborted", "B2 aborted", "B2 complete", "Controller complete");
        assertThat(run.get("files")).hasSize(3);
        assertClosedFilesMatch(run, 2);
    }
}
