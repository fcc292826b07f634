package dabc.itests.verbs;

import static dabc.core.control.Transition.ENABLE;
import static dabc.core.control.Transition.HALT;
import static dabc.core.control.Transition.START;
import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Node;
import dabc.core.control.State;
import org.junit.jupiter.api.Test;

/** What holds besides for every device that joins two nodes. */
abstract class NetworkContract extends TransportContract {
    private void awaitProblem(Node node, String port, String regex) {
        until(() -> read(node, port + "/LastProblem").matches(".*" + regex + ".*"));
        System.out.println(read(node, port + "/LastProblem"));
        assertThat(read(node, port + "/Connected")).isEqualTo("false");
    }

    /** A pair that has never connected would wait for that at DoHalt. */
    private void mendAndRun(Flow flow) throws Exception {
        introduce();
        all(ENABLE, START);
        until(() -> nodes.stream().allMatch(node -> node.state() == State.READY));
        all(HALT);
        assertThat(flow.sink.received).isEqualTo(flow.source.made).isPositive();
    }

    @Test
    void unequalBufferSizesAreNamedAtBothEnds() throws Exception {
        configureSender(new Flow(1));
        configureReceiver(new Flow(1, 4096, 1, 1));
        introduce();
        String reason = "BufferSize is 3000 on node 0 and 4096 on node 1, but must be equal";
        awaitProblem(sender, "Source/Output", reason);
        awaitProblem(receiver, "Sink/Input", reason);
        // Halting, they would wait for each other.
        sender.set("halttime", "0.5");
        receiver.set("halttime", "0.5");
    }

    @Test
    void aNodeOfAnotherRunIsRefused() throws Exception {
        Flow flow = new Flow(20);
        configureSender(flow);
        configureReceiver(flow);
        setPeers(sender, "yesterday", "1=" + setPeers(receiver, "today", ""));
        awaitProblem(sender, "Source/Output", "belongs to another run");
        assertThat(count(receiver, "Devices/Net/Strangers")).isPositive();
        mendAndRun(flow);
    }

    @Test
    void aRefusedConnectionIsNamedWithTheRemedyAndTriedAgain() throws Exception {
        Flow flow = new Flow(20);
        configureSender(flow);
        configureReceiver(flow);
        String deaf = setPeers(receiver, "key", "").replaceFirst("\\d+$", "1");
        setPeers(sender, "key", "1=" + deaf);
        awaitProblem(sender, "Source/Output", "refused; check .*\\(at " + deaf + "\\)");
        mendAndRun(flow);
    }
}
