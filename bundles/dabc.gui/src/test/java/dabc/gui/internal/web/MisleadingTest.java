package dabc.gui.internal.web;

import static dabc.gui.internal.web.Served.NODE;
import static dabc.gui.internal.web.Served.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.core.Color;
import dabc.core.Reading;
import dabc.dim.DimServer;
import dabc.dim.DimService;
import dabc.dim.DimValue;
import dabc.dim.node.DabcNames;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import dabc.gui.internal.board.Topic;
import dabc.gui.internal.model.NodeView;
import dabc.gui.internal.model.Room;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What could make the control room tell the past as the present, hide a fault, or mistake one node for another. */
class MisleadingTest {
    private static final Duration PATIENCE = Duration.ofSeconds(1);
    private static final String SERVER = "DABC/lx:0";

    @TempDir
    Path folder;

    private Served served;

    @BeforeEach
    void serve() throws Exception {
        served = new Served(folder, null, false, PATIENCE);
        served.state.update(Served.text("Running"));
        served.awaitStates("Running");
    }

    @AfterEach
    void close() throws Exception {
        served.close();
    }

    private JsonNode get(String path) throws IOException {
        return served.ask("GET " + path, "").json();
    }

    private void awaitAll(String path, String field, String... values) {
        eventually(() -> assertThat(get(path).findValuesAsText(field)).containsExactly(values));
    }

    /** Makes the node one of ours, which refuses every command and gives no digest. Gives its pulse. */
    private DimService becomeOurs() {
        DimService pulse = served.node.addService(SERVER + DabcNames.PULSE, DimValue.ofText("Running"));
        served.node.addRpc(
                SERVER + DabcNames.CALL,
                "C",
                "C",
                call -> CompletableFuture.completedFuture(DimValue.ofText("version=1&error=refused")));
        awaitAll("/api/nodes", "kind", "dabc");
        return pulse;
    }

    @Test
    void theValuesOfASilentNodeAreMarkedUntilItSpeaksAgain() throws IOException {
        DimService pulse = becomeOurs();

        awaitAll("/api/parameters", "linked", "false", "false");
        assertThat(served.ask("GET /metrics", "").text()).doesNotContain("dabc_parameter");
        eventually(() -> assertThat(served.room.experiment.texts("/CoreState")).containsValue(Optional.empty()));

        eventually(() -> {
            pulse.update(DimValue.ofText("Running"));
            assertThat(get("/api/parameters").findValuesAsText("linked")).containsExactly("true", "true");
        });
    }

    @Test
    void aNodeThatLivesButGivesNoDigestIsAnAlarm() {
        DimService pulse = becomeOurs();

        eventually(() -> {
            pulse.update(DimValue.ofText("Running"));
            assertThat(get("/api/alarms").findValuesAsText("source")).containsExactly("Digest");
            assertThat(get("/api/status").get("verdict").asText()).isEqualTo("unknown");
        });
    }

    @Test
    void aRunWithoutMetersIsNotSaidToLackData() {
        awaitAll("/api/status", "headline", "Running, at an unknown rate");
    }

    @Test
    void aNodeThatIsListedButNeverAnswersIsLost() throws IOException {
        CompletableFuture<Void> released = new CompletableFuture<>();
        CompletableFuture<Void> stuck = new CompletableFuture<>();
        served.node.addCommand(NODE + "Hang", "C", command -> {
            stuck.complete(null);
            released.join();
        });
        eventually(() -> assertThat(
                        served.ask("POST /api/nodes/Old/commands/Hang", "").status())
                .isEqualTo(200));
        stuck.join();

        try (Room late = new Room(served.settings, Token.NONE, line -> {}, PATIENCE)) {
            eventually(() -> assertThat(late.board.items(Topic.NODES, NodeView.class))
                    .extracting(NodeView::state)
                    .containsExactly("Lost"));
        } finally {
            released.complete(null);
        }
    }

    @Test
    void aLossAfterARefusedShutdownIsStillAnAlarm() throws IOException {
        served.node.addCommand(NODE + "Shutdown", "C", command -> {});
        becomeOurs();
        eventually(() -> assertThat(served.ask("POST /api/nodes/Old/commands/Shutdown", "")
                        .json()
                        .path("error")
                        .asText())
                .isEqualTo("refused"));

        served.node.close();

        eventually(() -> assertThat(get("/api/servers")).isEmpty());
        served.awaitStates("Lost");
    }

    @Test
    void aWarningThatBecomesAnErrorMustBeSeenAnew() throws IOException {
        DimService cooling = served.node.addService(
                NODE + "Cooling", Records.encode(new Reading.OfStatus("warm", Color.YELLOW, 2), false));
        awaitAll("/api/alarms", "severity", "warning");
        served.ask("POST /api/alarms/acknowledge", "{\"id\": \"lx:0/Cooling\"}");

        cooling.update(Records.encode(new Reading.OfStatus("hot", Color.RED, 3), false));

        awaitAll("/api/alarms", "severity", "error");
        assertThat(get("/api/alarms").at("/0/acknowledgedBy").asText()).isEmpty();
        assertThat(served.recorded).anyMatch(line -> line.endsWith("Alarm: Old Cooling: hot"));
    }

    @Test
    void aCommandUnderAnotherPrefixDoesNotGoToTheNode() throws IOException {
        becomeOurs();
        List<String> received = new CopyOnWriteArrayList<>();
        try (DimServer other = DimServer.open("SLOW/lx:0", served.settings)) {
            other.addCommand("SLOW/lx:0/Magnet/DoHalt", "C", command -> received.add("DoHalt"));
            other.register().join();
            eventually(() -> assertThat(get("/api/commands").findValuesAsText("application"))
                    .contains("Magnet"));

            served.ask("POST /api/commands", "{\"names\": [\"SLOW/lx:0/Magnet/DoHalt\"]}");

            eventually(() -> assertThat(received).containsExactly("DoHalt"));
        }
    }

    @Test
    void aContextThatHasMovedIsFoundByItsName() throws IOException {
        served.node.close();
        try (DimServer moved = DimServer.open("DABC/ly:0", served.settings)) {
            moved.addService("DABC/ly:0/Old/CoreState", Served.text("Halted"));
            moved.register().join();
            served.awaitStates("Lost", "Halted");

            assertThat(get("/api/nodes/Old").path("id").asText()).isEqualTo("ly:0");
        }
    }

    @Test
    void aModelThatIsStuckSaysSoAndCommandsAreStillAnswered() throws IOException {
        CompletableFuture<Void> released = new CompletableFuture<>();
        served.room.addDuty(released::join);
        try {
            assertThat(served.ask("POST /api/nodes/Old/commands/Say", "").status())
                    .isEqualTo(200);
            awaitAll("/api/status", "headline", "The display has a fault");
        } finally {
            released.complete(null);
        }
        awaitAll("/api/status", "headline", "Running, at an unknown rate");
    }
}
