package dabc.dim;

import static dabc.dim.testing.Rig.PATIENCE;
import static dabc.dim.testing.Rig.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.dim.internal.dns.NameServer;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.net.Timing;
import dabc.dim.internal.server.Server;
import dabc.dim.internal.wire.Location;
import dabc.dim.internal.wire.Lookup;
import dabc.dim.internal.wire.Order;
import dabc.dim.internal.wire.Registration;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.ServerInfo;
import dabc.dim.testing.RawPeer;
import dabc.dim.testing.Recorder;
import dabc.dim.testing.Rig;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class NameServerTest {
    private static final ServerInfo RAW = ServerInfo.ours("localhost", "RAW", Hosts.LOOPBACK, 1);
    private static final String PID = Long.toString(ProcessHandle.current().pid());

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void anEmbeddedOneTakesAFreePortOnLoopback() throws IOException {
        DimNameServer nameServer =
                rig.own(DimNameServer.open(DimSettings.defaults().withNameServerPort(0)));
        assertThat(nameServer.address().getAddress()).isEqualTo(Hosts.LOOPBACK);
        DimClient client = rig.own(DimClient.open(
                rig.settings().withNameServerPort(nameServer.address().getPort())));
        assertThat(Rig.names(client, "*")).hasSize(13).contains("DIS_DNS/EXIT", "DIS_DNS/SERVICE_INFO");
        assertThat(Rig.names(client, "nothing*")).isEmpty();
    }

    @Test
    void aSecondServerOfOneNameIsAClearErrorAndTakesOverLater() throws IOException {
        rig.nameServer();
        DimServer first = rig.server("S");
        DimServer second = rig.unregistered("S");
        second.addService("S/second", DimValue.of("I", 2));
        assertThatThrownBy(() -> result(second.register()))
                .hasMessageContaining("the server name S is already registered")
                .hasMessageContaining(
                        "S(" + PID + ")@localhost:" + first.address().getPort());
        DimClient client = rig.client();
        assertThat(Rig.names(client, "S/second")).isEmpty();
        first.close();
        Rig.awaitName(client, "S/second");
        assertThat(rig.log).filteredOn(line -> line.startsWith("ERROR")).hasSize(1);
    }

    @Test
    void theFirstOwnerKeepsAServiceName() throws IOException {
        rig.nameServer();
        rig.server("A").addService("shared", DimValue.of("I", 1));
        DimClient client = rig.client();
        Rig.awaitName(client, "shared");
        DimServer other = rig.server("B");
        DimService refused = other.addService("shared", DimValue.of("I", 2));
        rig.awaitLog("ERROR DIM server B: clients cannot find our shared: already registered by A(");
        refused.close();
        other.addService("B/own", DimValue.of("I", 3));
        Rig.awaitName(client, "B/own");
        assertThat(result(client.get("shared", PATIENCE)).fields()).containsExactly(1);
    }

    @Test
    void aServerThatReconnectsReplacesItsOldConnection() throws IOException {
        InetSocketAddress address = rig.nameServer().address();
        RawPeer old = rig.connect(address).register(RAW, "RAW/VERSION_NUMBER", "RAW/old");
        DimClient client = rig.client();
        Rig.awaitName(client, "RAW/old");
        rig.connect(address).register(RAW, "RAW/VERSION_NUMBER", "RAW/new", Registration.END_OF_BATCH, "RAW/a|b");
        assertThat(old.isHungUp()).isTrue();
        assertThat(Rig.names(client, "*"))
                .filteredOn(name -> !name.startsWith("DIS_DNS"))
                .containsExactly("RAW/VERSION_NUMBER", "RAW/new");
    }

    @Test
    void serversAreListedInFullAsTheyComeAndGo() throws Exception {
        rig.nameServer();
        DimClient client = rig.client();
        Recorder list = Recorder.watch(client, "DIS_DNS/SERVER_LIST");
        Recorder details = Recorder.watch(client, "DIS_DNS/SERVER_INFO");
        assertThat(whole(list.value())).isEqualTo("DIS_DNS@localhost\0" + PID + "\0");
        assertThat(details.value().data().remaining()).isZero();
        assertThat(details.value().data().remaining()).isEqualTo(88 + 14 * 144);
        String name = "LONG".repeat(12);
        DimServer server = rig.server(name);
        assertThat(whole(list.value())).isEqualTo("+" + name + "@localhost\0" + PID + "\0");
        assertThat(details.value().data().getInt(84)).isEqualTo(5);
        server.close();
        assertThat(whole(list.value())).isEqualTo("-" + name + "@localhost\0" + PID + "\0");
        assertThat(details.value().data().getInt(84)).isZero();
    }

    @Test
    void aBrowserMayAskBeforeItSubscribes() throws IOException {
        int port = rig.connect(rig.nameServer().address())
                .lookUp("DIS_DNS/SERVICE_INFO/RpcIn", 1)
                .server()
                .port();
        RawPeer browser = rig.connect(new InetSocketAddress(Hosts.LOOPBACK, port))
                .send(Request.command(
                                "DIS_DNS/SERVICE_INFO/RpcIn",
                                3,
                                DimValue.ofText("*/EXIT").data())
                        .encode())
                .request("DIS_DNS/SERVICE_INFO/RpcOut", 1, Request.STAMPED);
        assertThat(browser.update().data())
                .isEqualTo(DimValue.ofText("DIS_DNS/EXIT|L:1|CMD\n").data());
    }

    @Test
    void onlyLookupsThatStillWaitAreAnsweredLater() throws IOException {
        InetSocketAddress address = rig.nameServer().address();
        RawPeer peer = rig.connect(address);
        assertThat(List.of(peer.lookUp("a", 1), peer.lookUp("b", 2))).noneMatch(Location::isKnown);
        peer.send(new Lookup("a", 1).cancel().encode(), new Lookup("b", -1).encode())
                .lookUp("c", 3);
        rig.connect(address).register(RAW, "a", "b", "c");
        assertThat(Location.decode(peer.body())).isEqualTo(new Location(3, "I", RAW));
    }

    @Test
    void aSilentServerIsAskedThenHiddenUntilItRegistersAgain() throws Exception {
        Timing timing = Rig.timing(PATIENCE, Duration.ofMillis(100), PATIENCE);
        InetSocketAddress address =
                rig.own(NameServer.open(rig.settings(), timing)).address();
        DimClient client = rig.client();
        Recorder list = Recorder.watch(client, "DIS_DNS/SERVER_LIST");
        list.value();
        RawPeer server = rig.connect(address).register(RAW, "RAW/x");
        assertThat(server.order().code()).isEqualTo(Order.REGISTER_AGAIN);
        assertThat(List.of(list.value().text(), list.value().text()))
                .containsExactly("+RAW@localhost", "!RAW@localhost");
        assertThat(server.register(RAW).order().code()).isEqualTo(Order.REGISTER_AGAIN);
        assertThat(Rig.names(client, "RAW/*")).isEmpty();
        server.register(RAW, "RAW/x");
        assertThat(list.value().text()).isEqualTo("+RAW@localhost");
    }

    @Test
    void aServerSendsHeartbeatsAndRegistersAgainWhenAsked() throws IOException {
        ServerSocket listener = rig.own(new ServerSocket(rig.port, 5, Hosts.LOOPBACK));
        rig.own(Server.open("S", rig.settings(), Rig.timing(Duration.ofMillis(20), PATIENCE, PATIENCE)))
                .register();
        RawPeer nameServer = rig.own(new RawPeer(listener.accept()));
        Registration first = Registration.decode(nameServer.body());
        assertThat(first.entries()).hasSize(5);
        assertThat(Registration.decode(nameServer.body()).entries()).isEmpty();
        nameServer.send(Order.bare(Order.REGISTER_AGAIN).encode());
        Registration next = Registration.decode(nameServer.body());
        while (next.entries().isEmpty()) {
            next = Registration.decode(nameServer.body());
        }
        assertThat(next).isEqualTo(first);
    }

    @Test
    void nodesThatAreNotAcceptedAreTold() throws IOException {
        rig.nameServer(
                rig.settings().withAcceptedNodes(List.of("local", "127.")).withAcceptedDomains(List.of("127.")));
        assertThatThrownBy(() -> rig.server("S")).hasMessageContaining("does not accept the node localhost");
        rig.server("T", rig.settings().withNodeName("127.0.0.1"));
        assertThat(Rig.names(rig.client(), "*/EXIT")).containsExactly("DIS_DNS/EXIT", "T/EXIT");
        DimClient stranger = rig.own(DimClient.open(rig.settings().withNodeName("stranger")));
        assertThatThrownBy(() -> Rig.names(stranger, "*")).hasMessageContaining("does not accept the node stranger");
    }

    private static String whole(DimValue value) {
        return StandardCharsets.ISO_8859_1.decode(value.data()).toString();
    }
}
