package dabc.gui.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What goes wrong; the simulator's tests have what goes well. */
class MbsPanelTest extends Bench {
    private static final CompletableFuture<Void> SENT = CompletableFuture.completedFuture(null);

    @BeforeEach
    void prompterWithTwoNodes() {
        experiment.commands.add("DABC/R1/PRM/MbsCommand");
        experiment.services.put("DABC/R1/PRM/NodeList", Optional.of("R1 R2"));
        for (String node : List.of("R1", "R2")) {
            experiment.services.put("DABC/" + node + "/MSG/TaskList", Optional.of("Dispatch Msg_log Daq_rate "));
        }
    }

    @Test
    void aWaitWithoutItsServicesFails() {
        patience = Duration.ofMillis(50);
        experiment.behaviour = (node, command) -> SENT;
        assertThat(failure("mbs", "start")).endsWith("R1, R2 are not Running");
        assertThat(experiment.sent).containsExactly("*::Start acquisition");
    }

    @Test
    void aLossEndsTheWaitWithItsName() {
        experiment.behaviour = (node, command) -> {
            experiment.services.put("DABC/R2/MSG/TaskList", Optional.empty());
            return SENT;
        };
        panels().edit("mbs", Map.of("MbsShutdown", "end.scom"));
        assertThat(failure("mbs", "halt")).isEqualTo("R2 is lost");
        assertThat(experiment.sent).containsExactly("@end.scom");
    }

    @Test
    void dabcIsHaltedThoughMbsDoesNotStop() {
        patience = Duration.ofMillis(100);
        experiment.services.put("DABC/R1/Acquisition/State", Optional.of("Running"));
        experiment.node("Builder", "Running").behaviour =
                (node, command) -> node.equals("PRM") ? SENT : experiment.obey(node, command);
        assertThat(failure("dabs", "halt")).contains("not Stopped");
        assertThat(experiment.sent).containsExactly("*::Stop acquisition", "Builder DoHalt", "@shutdown.scom");
    }

    @Test
    void ofTwoSystemsTheMasterMustNameOne() {
        experiment.commands.add("DABC/LOCALHOST/PRM/MbsCommand");
        assertThat(MbsNodes.of(experiment, "localhost").commands()).containsExactly("DABC/LOCALHOST/PRM/MbsCommand");
        experiment.services.put("DABC/LOCALHOST/PRM/NodeList", Optional.of("LOCALHOST"));
        assertThat(MbsNodes.of(experiment, "other").absence()).startsWith("several MBS systems");
    }
}
