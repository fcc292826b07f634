package dabc.dim;

import static dabc.dim.testing.Rig.PATIENCE;
import static dabc.dim.testing.Rig.eventually;
import static dabc.dim.testing.Rig.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.Update;
import dabc.dim.testing.RawPeer;
import dabc.dim.testing.Rig;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CommandsTest {
    private static final DimValue ONE = DimValue.of("I", 1);

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<DimCommand> received = new CopyOnWriteArrayList<>();
    private final List<Integer> exits = new CopyOnWriteArrayList<>();
    private final BlockingQueue<CompletableFuture<DimValue>> slowCalls = new LinkedBlockingQueue<>();
    private volatile Predicate<DimCommand> filter = command -> true;
    private volatile Predicate<DimCommand> nameServerFilter = command -> true;
    private DimNameServer nameServer;
    private DimServer server;
    private DimClient client;

    @BeforeEach
    void start() throws IOException {
        nameServer = rig.nameServer(rig.settings().withCommandFilter(command -> nameServerFilter.test(command)));
        server = rig.own(DimServer.open("S", rig.settings().withCommandFilter(command -> filter.test(command))));
        server.onExit(exits::add);
        server.addCommand("S/a", "I", received::add);
        server.addCommand("S/b", "S:1;D:1", received::add);
        server.addRpc(
                "S/negate",
                "I",
                "I",
                command -> CompletableFuture.completedFuture(
                        DimValue.of("I", -command.value().data().getInt())));
        server.addRpc("S/slow", "I", "I", command -> {
            CompletableFuture<DimValue> answer = new CompletableFuture<>();
            slowCalls.add(answer);
            return answer;
        });
        result(server.register());
        client = rig.client();
    }

    @Test
    void aKnownCommandDoesNotOvertakeOneThatIsBeingLookedUp() {
        result(client.send("S/a", ONE, PATIENCE));
        client.send("S/b", DimValue.of("S:1;D:1", 2, 0.5), PATIENCE);
        CompletableFuture<Void> unknown = client.send("S/none", ONE, PATIENCE);
        client.send("S/a", ONE, PATIENCE);
        eventually(() -> assertThat(received).map(DimCommand::name).containsExactly("S/a", "S/b", "S/a"));
        assertThat(received.get(1).value().fields()).containsExactly((short) 2, 0.5);
        assertThatThrownBy(() -> result(unknown)).hasMessageContaining("S/none: not known");
    }

    @Test
    void aSentCommandOutlivesItsClient() {
        result(client.send("S/a", DimValue.ofBytes("I", ByteBuffer.allocate(3 << 20)), PATIENCE));
        client.close();
        eventually(() -> assertThat(received.size()).isOne());
        assertThat(received.get(0).value().data().remaining()).isEqualTo(3 << 20);
    }

    @Test
    void theHandlerLearnsTheSenderAndGetsBigEndianDataSwapped() throws IOException {
        Socket socket =
                new Socket(server.address().getAddress(), server.address().getPort());
        ByteBuffer data =
                ByteBuffer.allocate(10).putShort((short) 2).putDouble(0.5).flip();
        rig.own(new RawPeer(socket)).send(new Request("S/b", 1, Request.COMMAND, 0, 0x22, data).encode());
        InetSocketAddress sender = (InetSocketAddress) socket.getLocalSocketAddress();
        eventually(() ->
                assertThat(received).containsExactly(new DimCommand("S/b", DimValue.of("S:1;D:1", 2, 0.5), sender)));
    }

    @Test
    void usersOfARemovedCommandAreTold() throws IOException {
        DimHandle command = server.addCommand("S/brief", "I", received::add);
        Rig.awaitName(client, "S/brief");
        RawPeer peer = rig.connect(server.address())
                .send(Request.command("S/brief", 7, ONE.data()).encode());
        eventually(() -> assertThat(received).hasSize(1));
        command.close();
        assertThat(peer.update()).isEqualTo(Update.removal(7));
    }

    @Test
    void concurrentCallsGetTheirOwnAnswers() throws IOException {
        List<DimClient> callers = List.of(client, rig.client());
        List<CompletableFuture<DimValue>> answers = IntStream.range(0, 200)
                .mapToObj(i -> callers.get(i % 2).call("S/negate", DimValue.of("I", i), PATIENCE))
                .toList();
        for (int i = 0; i < answers.size(); i++) {
            assertThat(result(answers.get(i)).fields()).containsExactly(-i);
        }
    }

    @Test
    void aLateAnswerIsNotTakenForTheNextCall() throws InterruptedException {
        CompletableFuture<DimValue> late = null;
        while (late == null) {
            assertThatThrownBy(() -> result(client.call("S/slow", ONE, Duration.ofMillis(200))))
                    .hasCauseInstanceOf(SocketTimeoutException.class);
            late = slowCalls.poll();
        }
        CompletableFuture<DimValue> next = client.call("S/slow", ONE, PATIENCE);
        late.complete(DimValue.of("I", -1));
        eventually(() -> {
            slowCalls.forEach(call -> call.complete(DimValue.of("I", 2)));
            assertThat(next).isDone();
        });
        assertThat(result(next).fields()).containsExactly(2);
    }

    @Test
    void aFailedCallCostsOnlyItself() throws InterruptedException {
        CompletableFuture<DimValue> failing = client.call("S/slow", ONE, PATIENCE);
        CompletableFuture<DimValue> next = client.call("S/slow", ONE, PATIENCE);
        slowCalls.take().completeExceptionally(new IllegalStateException("no beam"));
        slowCalls.take().complete(ONE);
        assertThatThrownBy(() -> result(failing)).hasMessageContaining("S/slow: the call was refused, failed");
        assertThat(result(next).fields()).containsExactly(1);
        rig.awaitLog("no beam");
        assertThatThrownBy(() -> result(client.call("S/none", ONE, PATIENCE))).hasMessageContaining("not known");
    }

    @Test
    void throwingHandlersAndListenersAreLogged() {
        server.addCommand("S/broken", "I", command -> Integer.parseInt("in the handler"));
        Rig.awaitName(client, "S/broken");
        client.subscribe("S/VERSION_NUMBER", value -> Integer.parseInt("in the listener"));
        client.send("S/broken", ONE, PATIENCE);
        client.send("S/a", ONE, PATIENCE);
        eventually(() -> assertThat(received).hasSize(1));
        rig.awaitLog("in the handler");
        rig.awaitLog("in the listener");
    }

    @Test
    void exitAndKillServersReachTheHandlers() {
        client.send("S/EXIT", DimValue.of("I", 5), PATIENCE);
        eventually(() -> assertThat(exits).containsExactly(5));
        client.send("DIS_DNS/KILL_SERVERS", DimValue.of("I", 6), PATIENCE);
        client.send("DIS_DNS/KILL_SERVERS", DimValue.of(""), PATIENCE);
        eventually(() -> assertThat(exits).containsExactly(5, 6, 4));
        client.send("DIS_DNS/EXIT", ONE, PATIENCE);
        rig.awaitLog("ignored DIS_DNS/EXIT");
        nameServer.onExit(exits::add);
        client.send("DIS_DNS/EXIT", ONE, PATIENCE);
        eventually(() -> assertThat(exits).containsExactly(5, 6, 4, 1));
    }

    @Test
    void aLeavingClientIsReportedIfItAsked() {
        server.onClientExit(exits::add);
        result(client.send("S/SET_EXIT_HANDLER", DimValue.of("I", 9), PATIENCE));
        client.close();
        eventually(() -> assertThat(exits).containsExactly(9));
    }

    @Test
    void aServerRefusesByAddress() {
        filter = command -> !command.sender().getAddress().isLoopbackAddress();
        for (String name : List.of("S/a", "S/EXIT", "DIS_DNS/KILL_SERVERS")) {
            client.send(name, ONE, PATIENCE);
            rig.awaitLog("DIM server S: refused " + name + " from 127.0.0.1:");
        }
        assertThatThrownBy(() -> result(client.call("S/negate", ONE, PATIENCE))).hasMessageContaining("refused");
        assertThat(received).isEmpty();
        assertThat(exits).isEmpty();
    }

    @Test
    void aNameServerWhoseFilterThrowsRefusesButIsStillBrowsed() {
        nameServerFilter = command -> Integer.parseInt("broken") > 0;
        client.send("DIS_DNS/KILL_SERVERS", ONE, PATIENCE);
        rig.awaitLog("DIM name server: refused DIS_DNS/KILL_SERVERS");
        assertThat(result(client.browse("S/ne*", PATIENCE)))
                .containsExactly(new DimEntry("S/negate", "I,I", DimEntry.Kind.RPC));
        assertThat(exits).isEmpty();
    }
}
