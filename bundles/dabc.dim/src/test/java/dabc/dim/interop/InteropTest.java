package dabc.dim.interop;

import static dabc.dim.testing.Rig.PATIENCE;
import static dabc.dim.testing.Rig.eventually;
import static dabc.dim.testing.Rig.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.dim.DimClient;
import dabc.dim.DimServer;
import dabc.dim.DimValue;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.wire.Greeting;
import dabc.dim.internal.wire.Location;
import dabc.dim.internal.wire.Lookup;
import dabc.dim.testing.RawPeer;
import dabc.dim.testing.Rig;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class InteropTest {
    private static final String STAMP = " quality 7 at 1250000000.250";

    @RegisterExtension
    final Rig rig = new Rig();

    /** Name server, server and client, of which at least one is ours. */
    static Stream<Arguments> mixes() {
        List<Implementation> all = List.of(Implementation.values());
        return IntStream.range(0, 27)
                .mapToObj(i -> List.of(all.get(i / 9), all.get(i / 3 % 3), all.get(i % 3)))
                .filter(mix -> mix.contains(Implementation.JAVA))
                .map(mix -> Arguments.of(mix.toArray()));
    }

    @ParameterizedTest(name = "name server {0}, server {1}, client {2}")
    @MethodSource("mixes")
    void subscribeCommandCallAndBrowse(Implementation nameServer, Implementation server, Implementation user)
            throws IOException {
        List.of(nameServer, server, user).forEach(Implementation::assumeInstalled);
        nameServer.nameServer(rig);
        server.server(rig);
        ScriptedClient client = user.client(rig);
        client.order("watch", "DEMO/number", 0);
        client.expect("DEMO/number 42" + STAMP);
        client.order("watch", "DEMO/record", 0);
        client.expect("DEMO/record [1, 2.5, 3, abc]");
        client.order("send", "DEMO/setNumber", 43);
        client.expect("DEMO/number 43" + STAMP);
        client.order("sendRecord", "DEMO/setRecord", 7);
        client.expect("DEMO/record [7, 8.5, 9, xyz]");
        for (int term : new int[] {20, 30}) {
            client.order("call", "DEMO/add", term);
            client.expect("answer " + (term + 22));
        }
        client.order("browse", "DEMO/*d*", 0);
        client.expect("found DEMO/add=RPC DEMO/record=SERVICE DEMO/setRecord=COMMAND");
        client.order("servers", "-", 0);
        client.expect("server DEMO");

        client.order("watch", "DEMO/extra5", 0);
        client.expect("DEMO/extra5 unavailable");
        client.order("send", "DEMO/setExtras", 250);
        eventually(() -> assertThat(client.lines()).anyMatch(line -> line.matches("DEMO/extra5 \\d+ .*")));
        client.insist("browse", "DEMO/extra249", 0, "found DEMO/extra249=SERVICE");
        client.order("send", "DEMO/setExtras", 1);
        client.expect("DEMO/extra5 unavailable");
        client.insist("browse", "DEMO/extra*", 0, "found DEMO/extra0=SERVICE");
    }

    @ParameterizedTest(name = "name server {0}, server {1}, client {2}")
    @CsvSource({
        "JAVA,V20,V18",
        "JAVA,V18,V20",
        "V20,JAVA,JAVA",
        "V18,JAVA,JAVA",
        "JAVA,JAVA,V20",
        "JAVA,JAVA,V18",
        "JAVA,V20,JAVA",
        "JAVA,V18,JAVA"
    })
    void everyoneRecoversFromRestarts(Implementation nameServer, Implementation server, Implementation user)
            throws Exception {
        List.of(nameServer, server, user).forEach(Implementation::assumeInstalled);
        AutoCloseable firstNameServer = nameServer.nameServer(rig);
        AutoCloseable firstServer = server.server(rig);
        ScriptedClient client = user.client(rig);
        client.order("watch", "DEMO/number", 0);
        client.expect("DEMO/number 42" + STAMP);
        firstNameServer.close();
        nameServer.nameServer(rig);
        client.order("watch", "DEMO/record", 0);
        client.expect("DEMO/record [1, 2.5, 3, abc]");
        client.lines().clear();
        firstServer.close();
        client.expect("DEMO/number unavailable");
        server.server(rig);
        client.expect("DEMO/number 42" + STAMP);
    }

    @ParameterizedTest
    @EnumSource(names = {"V20", "V18"})
    void theirNameServerRefusesOurDuplicate(Implementation theirs) throws IOException {
        theirs.nameServer(rig);
        rig.server("DEMO");
        assertThatThrownBy(() -> rig.server("DEMO"))
                .hasMessageContaining("DEMO")
                .hasMessageContaining("already registered");
    }

    @ParameterizedTest
    @EnumSource(names = {"V20", "V18"})
    void ourNameServerEndsTheirDuplicate(Implementation theirs) throws IOException {
        rig.nameServer();
        rig.server("DEMO");
        assertThat(theirs.program(rig, "server").exitCode()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({
        "V20,DIS_DNS/KILL_SERVERS,,4",
        "V18,DIS_DNS/KILL_SERVERS,,4",
        "V20,DIS_DNS/KILL_SERVERS,9,9",
        "V20,DEMO/EXIT,9,9",
        "V18,DEMO/EXIT,9,9"
    })
    void theirServerExitsOnOurOrder(Implementation theirs, String command, @Nullable Integer code, int expected)
            throws IOException {
        rig.nameServer();
        Program server = theirs.program(rig, "server");
        DimClient client = rig.client();
        Rig.awaitName(client, "DEMO/EXIT");
        client.send(command, code == null ? DimValue.of("I") : DimValue.of("I", code), PATIENCE);
        assertThat(server.exitCode()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"V20,9", "V18,4"})
    void theirKillServersReachesOurHandler(Implementation theirs, int expected) throws IOException {
        theirs.nameServer(rig);
        CompletableFuture<Integer> code = new CompletableFuture<>();
        rig.server("S").onExit(code::complete);
        rig.client().send("DIS_DNS/KILL_SERVERS", DimValue.of("I", 9), PATIENCE);
        assertThat(result(code)).isEqualTo(expected);
    }

    @ParameterizedTest
    @EnumSource
    void cancelledLookupsMayCrossTheirAnswers(Implementation nameServer) throws IOException {
        nameServer.nameServer(rig);
        DimServer server = rig.server("S");
        RawPeer asker = rig.connect(new InetSocketAddress(Hosts.LOOPBACK, rig.port))
                .send(Greeting.from("localhost").encode());
        for (int id = 1; id <= 100; id++) {
            assertThat(asker.lookUp("S/" + id, id).isKnown()).isFalse();
            server.addService("S/" + id, DimValue.of("I", id));
            assertThat(Location.decode(asker.body()).isKnown()).isTrue();
            asker.send(
                    new Lookup("S/" + id, id).cancel().encode(),
                    new Lookup("none", id).cancel().encode());
        }
        assertThat(Rig.names(rig.client(), "S/100")).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource
    void patternsMeanTheSameWithEveryNameServer(Implementation nameServer) throws IOException {
        nameServer.nameServer(rig);
        DimServer server = rig.unregistered("S");
        List.of("S/10", "S/100", "S/101").forEach(name -> server.addService(name, DimValue.of("I", 1)));
        server.addRpc("S/call", "I", "I", command -> new CompletableFuture<>());
        result(server.register());
        DimClient client = rig.client();
        assertThat(Rig.names(client, "S/*0")).containsExactly("S/10", "S/100");
        assertThat(Rig.names(client, "S/10")).containsExactly("S/10");
        assertThat(Rig.names(client, "S/call")).containsExactly("S/call");
    }

    @ParameterizedTest
    @EnumSource
    void tenThousandServicesAreThereOnceRegistered(Implementation nameServer) throws IOException {
        nameServer.nameServer(rig);
        DimServer server = rig.unregistered("S");
        IntStream.range(0, 10_000).forEach(i -> server.addService("S/many/" + i, DimValue.of("I", i)));
        result(server.register());
        assertThat(Rig.names(rig.client(), "S/many/*").size()).isEqualTo(10_000);
    }
}
