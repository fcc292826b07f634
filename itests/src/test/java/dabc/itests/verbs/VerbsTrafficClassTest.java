package dabc.itests.verbs;

import static dabc.core.control.Transition.CONFIGURE;
import static dabc.core.control.Transition.ENABLE;
import static dabc.core.control.Transition.START;
import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.NodeOptions;
import dabc.core.testing.TestPeers;
import dabc.itests.verbs.probe.InProbe;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Reads the traffic class from the packets on the guest's dummy interface. Those to its own address never get there. */
@InProbe(InProbe.Place.GUEST)
class VerbsTrafficClassTest extends Pair {
    /** Prints the type-of-service byte of the first RoCE packet to an address. */
    private static final String CAPTURE = """
            $| = 1;
            alarm 90;
            socket(PACKETS, 17, 2, 0x0300) or die $!;
            print "ready\\n";
            while (defined recv(PACKETS, $packet, 64, 0)) {
                ($tos, $to, $port) = unpack("x C x14 a4 x2 n", $packet . "." x 24);
                if ($port == 4791 && join(".", unpack("C4", $to)) eq $ARGV[0]) { print "$tos\\n"; exit }
            }
            """;

    private BufferedReader capture(String address) throws IOException {
        Process perl = new ProcessBuilder("perl", "-e", CAPTURE, address)
                .redirectErrorStream(true)
                .start();
        own(perl::destroy);
        BufferedReader lines = perl.inputReader(StandardCharsets.UTF_8);
        assertThat(lines.readLine()).isEqualTo("ready");
        return lines;
    }

    @Test
    void aConnectionIsAskedForInTheTrafficClass() throws Exception {
        // Without a neighbour's hardware address the call is not sent.
        tool("ip", "link", "set", "roce0", "arp", "on");
        own(() -> tool("ip", "link", "set", "roce0", "arp", "off"));
        tool("ip", "neighbour", "replace", "192.0.2.2", "lladdr", "02:00:00:00:00:02", "dev", "roce0");
        BufferedReader captured = capture("192.0.2.2");
        settings.put("VerbsTrafficClass", 104);
        configureSender(new Flow(1));
        setPeers(sender, "key", "1=192.0.2.2:4000");
        assertThat(captured.readLine()).isEqualTo("104");
    }

    @Test
    void dataFlowsBetweenNodesWithATrafficClass() throws Exception {
        settings.put("VerbsTrafficClass", 104);
        Flow flow = configure(new Flow(20));
        all(ENABLE, START);
        until(() -> flow.sink.received == 20);
    }

    @Test
    void multicastIsSentInTheTrafficClass() throws Exception {
        BufferedReader captured = capture("239.1.1.9");
        Path file = Files.writeString(newFolder().resolve("net.xml"), """
                <dabc version='1'>
                <Context host='127.0.0.1' name='N0'><Application class='NetTestApp'/></Context>
                <Context host='127.0.0.1' name='N1'><Application class='NetTestApp'/></Context>
                <Defaults><Context name='*'><Run><lib value='libDabcVerbs.so'/><lib value='libDabcNetTest.so'/></Run>
                <Application class='NetTestApp'><NetDevice value='verbs::Device'/><Kind value='multicast'/>
                <McastAddr value='239.1.1.9'/><BufferSize value='1000'/><VerbsTrafficClass value='160'/>
                </Application></Context></Defaults></dabc>
                """);
        TestPeers peers = new TestPeers();
        peers.add(open(NodeOptions.of(file).context("N0")));
        peers.add(open(NodeOptions.of(file).context("N1")));
        all(CONFIGURE, ENABLE, START);
        assertThat(captured.readLine()).isEqualTo("160");
    }
}
