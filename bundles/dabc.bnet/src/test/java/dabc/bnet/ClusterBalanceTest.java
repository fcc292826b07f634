package dabc.bnet;

import static dabc.bnet.Bnet.worker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which a cluster's run pauses and ends, and where its events are then. */
class ClusterBalanceTest {
    private static final String MBS = "bnet::MbsWorker";

    @TempDir
    Path folder;

    private Bnet start(String reader, String builder) throws Exception {
        Bnet bnet = new Bnet(
                        folder,
                        "NumEventsCombine=10 FileBase="
                                + Files.createDirectory(folder.resolve("data")).resolve("run"),
                        worker("R", MBS, "IsSender=true IsGenerator=true NumReadouts=1 Go4Random=false " + reader),
                        worker("B", MBS, "IsReceiver=true" + builder))
                .open("Controller", "R", "B");
        bnet.controller().set("rundir", folder.toString());
        return bnet.start();
    }

    /** Leaves events queued in front of the builder, and no file open. */
    private Bnet startAndStopWithEventsQueued() throws Exception {
        Bnet bnet = start("EventsPerSecond=5000", "");
        bnet.awaitGrowth("B", "Builder/EventsBuilt", 100);
        bnet.node("B").perform(Transition.STOP);
        bnet.awaitGrowth("R", "Sender/EventsTaken", 100);
        bnet.controller().perform(Transition.STOP);
        return bnet;
    }

    private JsonNode record() throws IOException {
        return new ObjectMapper().readTree(folder.resolve("dabc-run-0001.json").toFile());
    }

    private static long total(JsonNode run, String place, String term) {
        return StreamSupport.stream(run.at("/balance/rows").spliterator(), false)
                .filter(row -> row.get("place").asText().startsWith(place))
                .mapToLong(row -> row.path(term).asLong())
                .sum();
    }

    private void assertCompleteWithAllOnDisk() throws IOException {
        JsonNode run = record();
        assertThat(run.get("reasons")).isEmpty();
        assertThat(run.get("events").asLong()).isPositive().isEqualTo(total(run, "Readout", "taken"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"halt the controller", "halt the workers", "start the workers"})
    void eventsThatDoStopLeftQueuedReachAFile(String way) throws Exception {
        try (Bnet bnet = startAndStopWithEventsQueued()) {
            if (way.startsWith("start")) {
                bnet.node("B").perform(Transition.START);
                bnet.node("R").perform(Transition.START);
            }
            if (way.endsWith("workers")) {
                var builder = bnet.node("B").request(Transition.HALT);
                bnet.node("R").perform(Transition.HALT);
                builder.join();
            }
            bnet.halt();
        }
        assertCompleteWithAllOnDisk();
    }

    @Test
    void workersThatWereStoppedOneByOneAreNotTakenForTheEndOfTheData() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=5000", "")) {
            bnet.node("B").perform(Transition.STOP);
            bnet.awaitGrowth("R", "Sender/EventsTaken", 100);
            bnet.node("R").perform(Transition.STOP);
            bnet.awaitState("Controller", State.READY);
            bnet.halt();
        }
        assertCompleteWithAllOnDisk();
    }

    @Test
    void queuedEventsWhoseFolderHasGoneAreNamedAsLost() throws Exception {
        try (Bnet bnet = startAndStopWithEventsQueued()) {
            Files.move(folder.resolve("data"), folder.resolve("moved"));
            bnet.controller().perform(Transition.HALT);
        }
        JsonNode run = record();
        long queued = total(run, "Readout", "taken") - run.get("events").asLong();
        assertThat(queued).isGreaterThanOrEqualTo(100);
        assertThat(run.get("verdict").asText()).isEqualTo("incomplete");
        assertThat(run.get("reasons").toString())
                .contains("B: " + queued + " events are lost at", "because no file was open", "moved or deleted");
    }

    @Test
    void queuedEventsAreNotRecordedAfterStopFiles() throws Exception {
        try (Bnet bnet = startAndStopWithEventsQueued()) {
            bnet.controller().execute("App", "StopFiles", Values.NONE);
            bnet.halt();
        }
        JsonNode run = record();
        assertThat(run.get("reasons")).isEmpty();
        assertThat(total(run, "", "notRecorded"))
                .isGreaterThanOrEqualTo(100)
                .isEqualTo(total(run, "Readout", "taken") - run.get("events").asLong());
    }

    @Test
    void theFileOfABuilderThatLeftEarlyIsCheckedAtTheEnd() throws Exception {
        try (Bnet bnet = start("NumEvents=1000", "")) {
            bnet.awaitState("Controller", State.READY);
            bnet.node("B").perform(Transition.HALT);
            await().atMost(Bnet.PATIENCE)
                    .ignoreExceptions()
                    .until(() ->
                            record().get("nodes").findValuesAsText("verdict").contains("complete"));
            Files.delete(folder.resolve("data/run_2_0000.lmd"));
            bnet.controller().perform(Transition.HALT);
        }
        assertThat(record().get("verdict").asText()).isEqualTo("incomplete");
        assertThat(record().get("reasons").toString())
                .contains("run_2_0000.lmd, with 1000 events, has been moved, deleted or changed");
    }

    private static void replaceBuilder(Bnet bnet, String outcome) throws InterruptedException {
        bnet.node("B").close();
        bnet.peers.remove(bnet.node("B"));
        bnet.open("B");
        await().atMost(Bnet.PATIENCE)
                .untilAsserted(() -> assertThat(bnet.warnings).anyMatch(line -> line.contains(outcome)));
    }

    @Test
    void aBuilderThatJoinsAStoppedRunWritesWhatIsQueued() throws Exception {
        try (Bnet bnet = startAndStopWithEventsQueued()) {
            replaceBuilder(bnet, "has joined");
            bnet.halt();
        }
        assertCompleteWithAllOnDisk();
    }

    @Test
    void aRefusedStartFilesDoesNotKeepTheNextBuilderOut() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=5000", "")) {
            Values nowhere = Values.from(Map.of("FileBase", folder + "/setup.xml/run"));
            assertThatThrownBy(() -> bnet.controller().execute("App", "StartFiles", nowhere))
                    .hasMessageContaining("cannot create");
            replaceBuilder(bnet, "has joined");
            bnet.awaitGrowth("B", "Builder/EventsBuilt", 100);
            bnet.halt();
        }
        assertCompleteWithAllOnDisk();
    }

    @Test
    void aBuilderThatCannotBeginItsFileIsHaltedBeforeItGetsEvents() throws Exception {
        try (Bnet bnet = start("NumEvents=10 EventsPerSecond=0.001", "")) {
            Files.move(folder.resolve("data"), folder.resolve("moved"));
            replaceBuilder(bnet, "could not join");
            assertThat(bnet.node("B").state()).isEqualTo(State.HALTED);
            Files.move(folder.resolve("moved"), folder.resolve("data"));
            replaceBuilder(bnet, "has joined");
        }
    }

    @Test
    void theSuccessorOfTheOnlyReaderJoins() throws Exception {
        try (Bnet bnet = start("EventsPerSecond=5000", "")) {
            bnet.awaitGrowth("B", "Builder/EventsBuilt", 100);
            bnet.node("R").perform(Transition.HALT);
            bnet.awaitState("Controller", State.READY);
            bnet.peers.remove(bnet.node("R"));
            bnet.open("R");
            await().atMost(Bnet.PATIENCE)
                    .untilAsserted(() -> assertThat(bnet.warnings).anyMatch(line -> line.contains("has joined")));
            bnet.controller().perform(Transition.START);
            bnet.awaitGrowth("B", "Builder/EventsBuilt", 100);
            bnet.halt();
        }
        assertCompleteWithAllOnDisk();
    }

    @Test
    void atTheDiskReserveTheControllerIsReadyForDoStart() throws Exception {
        try (Bnet bnet = start("NumEvents=1000", " MbsDiskReserve=1e12")) {
            bnet.awaitState("Controller", State.READY);
            assertThat(bnet.controller().problem()).contains("B (node 2)", "MbsDiskReserve");
            String reserve = bnet.node("B").parameters().keySet().stream()
                    .filter(path -> path.endsWith("/MbsDiskReserve"))
                    .findFirst()
                    .orElseThrow();
            bnet.node("B").set(reserve, "0");
            bnet.controller().perform(Transition.START);
            bnet.awaitState("Controller", State.READY);
            bnet.halt();
        }
        assertThat(record().get("events").asLong()).isEqualTo(1000);
    }
}
