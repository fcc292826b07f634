package dabc.dim;

import static dabc.dim.testing.Rig.PATIENCE;
import static dabc.dim.testing.Rig.eventually;
import static dabc.dim.testing.Rig.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.wire.Request;
import dabc.dim.testing.RawPeer;
import dabc.dim.testing.Recorder;
import dabc.dim.testing.Rig;
import java.io.IOException;
import java.net.ConnectException;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LifecycleTest {
    private static final DimValue ONE = DimValue.of("I", 1);

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void partiesStartInAnyOrderAndAMissingNameServerIsLoggedOnce() throws Exception {
        DimServer server = rig.unregistered("S");
        server.addService("S/n", ONE);
        CompletableFuture<Void> registered = server.register();
        DimClient client = rig.client();
        Recorder values = Recorder.watch(client, "S/n");
        assertThat(values.outage()).contains("cannot reach name server 127.0.0.1:" + rig.port);
        // Each of these waits for another attempt to fail.
        for (int i = 0; i < 3; i++) {
            assertThatThrownBy(() -> result(client.get("S/n", PATIENCE))).hasMessageContaining("cannot reach");
        }
        rig.awaitLog("DIM server S: cannot reach");
        assertThat(registered).isNotDone();
        assertThat(values.isEmpty()).isTrue();
        rig.nameServer();
        result(registered);
        assertThat(values.number()).isOne();
        assertThat(rig.log).filteredOn(line -> line.startsWith("WARNING")).hasSize(2);
    }

    @Test
    void dataFlowsWhileTheNameServerRestarts() throws Exception {
        DimNameServer nameServer = rig.nameServer();
        DimServer server = rig.unregistered("S");
        DimService number = server.addService("S/n", ONE);
        DimService dropped = server.addService("S/dropped", ONE);
        server.addCommand("S/set", "I", command -> number.update(command.value()));
        result(server.register());
        DimClient client = rig.client();
        Recorder values = Recorder.watch(client, "S/n");
        values.value();
        result(client.send("S/set", DimValue.of("I", 2), PATIENCE));
        nameServer.close();
        rig.awaitLog("DIM server S: lost name server");
        result(client.send("S/set", DimValue.of("I", 3), PATIENCE));
        assertThat(List.of(values.number(), values.number())).containsExactly(2, 3);
        dropped.close();
        server.addService("S/added", ONE);
        Recorder added = Recorder.watch(client, "S/added");
        rig.nameServer();
        assertThat(added.number()).isOne();
        eventually(() -> assertThat(Rig.names(client, "S/*d")).containsExactly("S/added"));
        assertThat(values.isEmpty()).isTrue();
    }

    @Test
    void subscriptionsAndCommandsFindARestartedServer() throws Exception {
        rig.nameServer();
        DimClient client = rig.client();
        Recorder values = Recorder.watch(client, "S/n");
        for (int run = 1; run <= 3; run++) {
            DimServer server = rig.server("S");
            DimService number = server.addService("S/n", DimValue.of("I", run));
            server.addCommand("S/set", "I", command -> number.update(command.value()));
            assertThat(values.number()).isEqualTo(run);
            Rig.awaitName(client, "S/set");
            client.send("S/set", DimValue.of("I", -run), PATIENCE);
            assertThat(values.number()).isEqualTo(-run);
            server.close();
            assertThat(values.outage()).contains("no link to server S");
        }
    }

    @Test
    void theNextNameServerOfTheListIsTried() throws IOException {
        rig.nameServer();
        rig.server("S", rig.settings().withNameServers("127.0.0.1:" + Rig.freePort() + ",localhost"));
        assertThat(Rig.names(rig.client(), "S/EXIT")).hasSize(1);
        assertThat(rig.log).isEmpty();
    }

    @Test
    void closeLeavesNoThreadAndNoSocket() throws Exception {
        DimNameServer nameServer = rig.nameServer();
        DimServer server = rig.server("S");
        DimClient client = rig.client();
        server.addRpc("S/never", "I", "I", command -> new CompletableFuture<>());
        Rig.awaitName(client, "S/never");
        CompletableFuture<DimValue> pending = client.call("S/never", ONE, PATIENCE);
        RawPeer peer = rig.connect(server.address()).request("S/VERSION_NUMBER", 1, Request.MONITORED);
        peer.update();
        assertThat(dimThreads()).hasSize(3);
        client.close();
        server.close();
        nameServer.close();
        assertThat(dimThreads()).isEmpty();
        assertThat(peer.isHungUp()).isTrue();
        assertThatThrownBy(() -> rig.connect(nameServer.address())).isInstanceOf(ConnectException.class);
        assertThatThrownBy(() -> result(pending)).hasMessageContaining("closed");
        assertThatThrownBy(() -> result(client.get("S/n", PATIENCE))).hasMessageContaining("closed");
    }

    @Test
    void aServerMayCloseItselfFromAHandler() throws IOException {
        rig.nameServer();
        DimServer server = rig.server("S");
        server.onExit(code -> server.close());
        DimClient client = rig.client();
        client.send("S/EXIT", ONE, PATIENCE);
        eventually(() -> assertThat(Rig.names(client, "S/*")).isEmpty());
    }

    @Test
    void aPortInUseIsNamedAndLeavesNothingOpen() throws IOException {
        int taken = rig.own(new ServerSocket(0, 1, Hosts.LOOPBACK)).getLocalPort();
        assertThatThrownBy(() -> rig.nameServer(rig.settings().withPort(taken)))
                .hasMessageContaining("cannot listen on 127.0.0.1:" + taken);
        assertThat(dimThreads()).isEmpty();
        assertThat(rig.nameServer().address().getPort()).isEqualTo(rig.port);
    }

    private static List<String> dimThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("DIM "))
                .toList();
    }
}
