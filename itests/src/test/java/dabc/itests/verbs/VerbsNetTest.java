package dabc.itests.verbs;

import static dabc.core.control.Transition.CONFIGURE;
import static dabc.core.control.Transition.ENABLE;
import static dabc.core.control.Transition.HALT;
import static dabc.core.control.Transition.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.Counter;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.testing.TestPeers;
import dabc.itests.verbs.probe.Bench;
import dabc.itests.verbs.probe.InProbe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The network tests. They run until enough has been verified, since emulation makes any fixed time too short. */
@InProbe(InProbe.Place.GUEST)
class VerbsNetTest extends Bench {
    private static final String IDENTIFIER = "FF:12:A0:1C:FE:80:00:00:00:00:00:00:33:44:55:66";

    /** Opens a node for each of these texts, which are its own keys. */
    private void openNodes(String common, String... own) throws Exception {
        StringBuilder contexts = new StringBuilder();
        for (int id = 0; id < own.length; id++) {
            contexts.append("<Context host='127.0.0.1' name='N" + id + "'><Application class='NetTestApp'>" + own[id]
                    + "</Application></Context>");
        }
        Path file = Files.writeString(
                newFolder().resolve("net.xml"),
                "<dabc version='1'>" + contexts + "<Defaults><Context name='*'>"
                        + "<Run><lib value='libDabcVerbs.so'/><lib value='libDabcNetTest.so'/></Run>"
                        + "<Application class='NetTestApp'><NetDevice value='verbs::Device'/><Verify value='true'/>"
                        + common + "</Application></Context></Defaults></dabc>");
        TestPeers peers = new TestPeers();
        for (int id = 0; id < own.length; id++) {
            peers.add(open(NodeOptions.of(file).context("N" + id)));
        }
    }

    private static String multicast(String group, int size) {
        return "<Kind value='multicast'/><McastAddr value='" + group + "'/><BufferSize value='" + size + "'/>";
    }

    private List<Counter> counters(String path) {
        return nodes.stream()
                .flatMap(node -> node.parameter(path).stream())
                .map(Counter.class::cast)
                .toList();
    }

    private static long sum(List<Counter> counters) {
        return counters.stream().mapToLong(Counter::get).sum();
    }

    @Test
    void allToAllVerifiesEveryBufferThatWasSent() throws Exception {
        openNodes("<BufferSize value='8003'/><ReceiveBuffers value='16'/>", "", "", "");
        all(CONFIGURE, ENABLE, START);
        List<Counter> sent = counters("Sender/BuffersSent");
        List<Counter> verified = counters("Receiver/BuffersVerified");
        awaitRdmaObjects(" qp 13 ");
        until(() -> verified.stream().allMatch(counter -> counter.get() > 200));
        all(HALT);
        assertThat(verified).hasSize(3);
        assertThat(sum(verified)).isEqualTo(sum(sent));
    }

    @Test
    void multicastToASixteenByteGroupIsVerifiedAndWhatAReceiverMissesIsCounted() throws Exception {
        openNodes(multicast(IDENTIFIER, 4003) + "<McastPort value='112233'/>", "", "", "");
        all(CONFIGURE, ENABLE);
        Node slow = nodes.get(2);
        slow.execute("MM", "ChangeSleepTime", Values.from(Map.of("SleepTime", 1_000_000)));
        all(START);
        until(() -> count(slow, "MM/BuffersVerified") > 0);
        long begun = count(nodes.get(0), "MM/BuffersSent");
        until(() -> count(nodes.get(0), "MM/BuffersSent") > begun + 1500);
        slow.execute("MM", "ChangeSleepTime", Values.from(Map.of("SleepTime", 0)));
        List<Counter> lost = counters("MM/Input/DatagramsLost");
        List<Counter> missed = counters("MM/BuffersMissed");
        List<Counter> verified = counters("MM/BuffersVerified");
        until(() -> lost.get(1).get() > 0 && verified.stream().allMatch(counter -> counter.get() > 200));
        all(HALT);
        assertThat(sum(missed)).isEqualTo(sum(lost));
        awaitNoRdmaObjects();
    }

    @Test
    void ofAnIpGroupOnlyItsMembersGetTheDataAndATooSmallBufferSizeIsNamed() throws Exception {
        openNodes(
                multicast("239.1.1.1", 1000),
                "",
                "",
                "<BufferSize value='500'/>",
                "<McastPort value='7000'/>",
                "<McastAddr value='239.1.1.2'/>");
        all(CONFIGURE, ENABLE, START);
        List<Counter> verified = counters("MM/BuffersVerified");
        List<Counter> foreign = counters("MM/Input/DatagramsForeign");
        until(() -> verified.get(0).get() > 200
                && foreign.get(1).get() > 1
                && foreign.get(2).get() > 1);
        all(HALT);
        assertThat(sum(verified.subList(1, 4))
                        + foreign.get(0).get()
                        + foreign.get(3).get())
                .isZero();
        assertThat(String.join("\n", warnings)).contains("BufferSize of 500", "make BufferSize equal");
    }

    @Test
    void aDatagramAboveTheMtuAndABadGroupAreNamed() throws Exception {
        openNodes(multicast(IDENTIFIER, 4004), "", "<McastAddr value='FF:12:A0'/>");
        assertThatThrownBy(() -> nodes.get(0).perform(CONFIGURE))
                .hasMessageContainingAll("BufferSize 4004", "MTU of 4096", "at most 4003");
        assertThatThrownBy(() -> nodes.get(1).perform(CONFIGURE))
                .hasMessageContainingAll("McastAddr is \"FF:12:A0\"", "239.1.1.1");
    }
}
