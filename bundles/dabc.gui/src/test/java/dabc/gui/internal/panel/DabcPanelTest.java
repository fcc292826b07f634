package dabc.gui.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.DabcException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DabcPanelTest extends Bench {
    private static final CompletableFuture<Void> SENT = CompletableFuture.completedFuture(null);

    @Test
    void commandsABnetThroughItsControllerWithoutAnyForm() {
        experiment.bnet("Halted");
        assertThat(enabled("dabc")).containsExactly("configure", "exit", "save");
        press("dabc", "configure");
        assertThat(enabled("dabc")).containsExactly("start", "halt", "exit", "save");
        assertThat(view("dabc").progress())
                .isEqualTo(new Progress(
                        "configure",
                        "anna",
                        "done",
                        List.of(
                                new Step("Configure the nodes", "done", "3 of 3 Configured"),
                                new Step("Enable the nodes", "done", "3 of 3 Ready")),
                        ""));
        press("dabc", "start");
        assertThat(enabled("dabc")).containsExactly("stop", "halt", "exit", "save");
        press("dabc", "stop");
        press("dabc", "halt");
        assertThat(experiment.sent)
                .containsExactly(
                        "Controller DoConfigure",
                        "Controller DoEnable",
                        "Controller DoStart",
                        "Controller DoStop",
                        "Controller DoHalt");
    }

    @Test
    void commandsEachIndependentNodeAsFarAsItNeeds() {
        experiment.node("A", "Halted").node("B", "Configured").node("C", "Running");
        press("dabc", "configure");
        press("dabc", "start");
        assertThat(experiment.sent)
                .containsExactly("A DoConfigure", "A DoEnable", "B DoEnable", "A DoStart", "B DoStart");
    }

    @Test
    void theMasterNameChoosesOneNode() {
        experiment.node("EventBuilder", "Ready").node("Builder", "Ready");
        panels().edit("dabc", Map.of("DabcName", "Builder:41"));
        press("dabc", "start");
        assertThat(experiment.sent).containsExactly("Builder DoStart");
        panels().edit("dabc", Map.of("DabcName", "Nobody"));
        assertThat(whyNot("dabc", "stop")).contains("Nobody", "EventBuilder, Builder");
    }

    @Test
    void nothingSucceedsWithoutNodes() {
        assertThat(failure("dabc", "configure")).isEqualTo("Configure is not possible: no DABC node is up");
        assertThat(failure("mbs", "start")).isEqualTo("Start is not possible: no MBS node is up");
        assertThat(failure("dabc", "dance")).contains("no button dance");
        assertThat(failure("other", "start")).contains("no control panel other");
    }

    @Test
    void aWorkersFailureEndsTheWaitWithItsName() {
        experiment.bnet("Halted").behaviour = (node, command) -> {
            experiment.set("Builder", "Failure");
            return SENT;
        };
        assertThat(failure("dabc", "configure")).startsWith("Builder went to Failure at DoConfigure");
        assertThat(view("dabc").progress().steps()).extracting(Step::status).containsExactly("failed", "skipped");
    }

    @Test
    void aReplyGivesTheReason() {
        experiment.node("A", "Halted").replying().behaviour = (node, command) -> {
            experiment.set(node, "Failure");
            return CompletableFuture.failedFuture(new DabcException("port 6000 is taken"));
        };
        assertThat(failure("dabc", "configure")).isEqualTo("A failed at DoConfigure: port 6000 is taken");
        assertThat(whyNot("dabc", "configure")).isEqualTo("A is in Failure; halt first");
    }

    @Test
    void aLossEndsTheWaitWithItsName() {
        experiment.bnet("Ready").behaviour = (node, command) -> {
            experiment.set("Reader", "");
            return new CompletableFuture<>();
        };
        assertThat(failure("dabc", "start")).isEqualTo("Reader is lost");
    }

    @Test
    void aDeadlineNamesThoseThatAreBehind() {
        patience = Duration.ofMillis(50);
        experiment.node("A", "Ready").node("B", "Ready");
        experiment.behaviour = (node, command) -> node.equals("A") ? experiment.obey(node, command) : SENT;
        assertThat(failure("dabc", "start")).endsWith("B is Ready");
        assertThat(view("dabc").progress().steps().get(0).detail()).isEqualTo("1 of 2 Running");
    }

    @Test
    void aRunThatIsOverBeforeItIsSeenHasStarted() {
        experiment.node("A", "Ready").replying().behaviour = (node, command) -> SENT;
        press("dabc", "start");
        assertThat(view("dabc").progress().message()).isEqualTo("A is Ready");
    }

    @Test
    void aBnetWithALostAndAFailedWorkerStillStopsAndHalts() {
        experiment.bnet("Running").set("Reader", "");
        experiment.set("Builder", "Failure");
        press("dabc", "stop");
        assertThat(view("dabc").progress().message()).isEqualTo("Reader is lost; Builder is in Failure");
        assertThat(view("dabc").problems()).containsExactly("Reader is lost");
        press("dabc", "halt");
        assertThat(experiment.sent).containsExactly("Controller DoStop", "Controller DoHalt", "Builder DoHalt");
    }

    @Test
    void workersWithoutTheirControllerAreHaltedOneByOne() {
        experiment.bnet("Running").set("Controller", "");
        panels().edit("dabc", Map.of("DabcName", "Controller"));
        press("dabc", "halt");
        assertThat(experiment.sent).containsExactly("Reader DoHalt", "Builder DoHalt");
    }

    @Test
    void haltCancelsAButtonThatHangs() {
        experiment.node("A", "Halted").behaviour =
                (node, command) -> command.equals("DoHalt") ? SENT : new CompletableFuture<>();
        CompletableFuture<Void> hanging = panels().press("dabc", "configure", "ben");
        until(() -> !experiment.sent.isEmpty());
        assertThat(enabled("dabc")).containsExactly("halt");
        assertThat(whyNot("dabs", "configure")).isEqualTo("Configure is under way, pressed by ben");
        assertThat(enabled("mbs")).contains("save");
        press("dabc", "halt");
        assertThatThrownBy(hanging::join).hasRootCauseMessage("cancelled by anna with Halt");
        assertThat(experiment.sent).containsExactly("A DoConfigure", "A DoHalt");
    }

    @Test
    void cancelTakesNoFurtherStep() {
        experiment.node("A", "Halted").behaviour = (node, command) -> SENT;
        CompletableFuture<Void> hanging = panels().press("dabc", "configure", "ben");
        until(() -> !experiment.sent.isEmpty());
        panels().cancel("dabc", "anna");
        assertThatThrownBy(hanging::join).hasRootCauseMessage("cancelled by anna");
        assertThat(view("dabc").progress().status()).isEqualTo("cancelled");
        assertThat(experiment.sent).containsExactly("A DoConfigure");
    }

    @Test
    void exitWithoutASetupHaltsInOrderAndSendsShutdown() {
        experiment.bnet("Running");
        press("dabc", "exit");
        assertThat(experiment.sent)
                .containsExactly("Controller DoHalt", "Controller Shutdown", "Reader Shutdown", "Builder Shutdown");
        assertThat(experiment.departures).hasValue(1);
        assertThat(whyNot("dabc", "kill")).isEqualTo("the form names no setup file");
    }
}
