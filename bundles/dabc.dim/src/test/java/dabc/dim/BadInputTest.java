package dabc.dim;

import static dabc.dim.testing.Rig.PATIENCE;
import static dabc.dim.testing.Rig.result;
import static org.assertj.core.api.Assertions.assertThat;

import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.net.Timing;
import dabc.dim.internal.server.Server;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Lookup;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.ServerInfo;
import dabc.dim.internal.wire.Update;
import dabc.dim.testing.RawPeer;
import dabc.dim.testing.Recorder;
import dabc.dim.testing.Rig;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BadInputTest {
    private static final int DATA = 0xFEADFEAD;

    @RegisterExtension
    final Rig rig = new Rig();

    private DimNameServer nameServer;
    private DimServer server;
    private DimService service;
    private Recorder bystander;

    static Stream<ByteBuffer> badFrames() {
        return Stream.of(
                StandardCharsets.US_ASCII.encode("GET / HTTP/1.1\r\n\r\n"),
                RawPeer.words(13, 0, DATA),
                RawPeer.words(12, 0, 0x12345678),
                RawPeer.words(12, Integer.MAX_VALUE, DATA),
                RawPeer.words(12, -1, DATA),
                RawPeer.words(12, 0, DATA),
                RawPeer.words(12, 8, DATA, 1 << 30, 1),
                RawPeer.words(12, 8, DATA, -8, 2));
    }

    @ParameterizedTest
    @MethodSource("badFrames")
    void aBadFrameCostsItsConnectionOnly(ByteBuffer frame) throws Exception {
        start(rig.settings(), Rig.QUICK);
        assertThat(rig.connect(server.address()).send(frame).isHungUp()).isTrue();
        assertThat(rig.connect(nameServer.address()).send(frame).isHungUp()).isTrue();
        assertThat(rig.log)
                .filteredOn(line -> line.contains("dropped 127.0.0.1:"))
                .hasSize(2);
        assertOthersAreServed();
    }

    @ParameterizedTest
    @MethodSource("badFrames")
    void aClientSurvivesABadServer(ByteBuffer frame) throws Exception {
        ServerSocket listener = fakeServer(0x21);
        Recorder values = Recorder.watch(rig.client(), "FAKE/n");
        assertThat(rig.own(new RawPeer(listener.accept())).send(frame).isHungUp())
                .isTrue();
        answer(listener, RawPeer.words(5));
        assertThat(values.number()).isEqualTo(5);
    }

    @Test
    void aBigEndianServerIsUnderstoodAndItsSilenceNoticed() throws Exception {
        ServerSocket listener = fakeServer(0x22);
        Recorder values = new Recorder();
        rig.client().subscribe("FAKE/n", DimUpdates.CURRENT, Duration.ofSeconds(1), values);
        answer(listener, ByteBuffer.allocate(4).putInt(0, 5));
        assertThat(values.number()).isEqualTo(5);
        assertThat(values.outage()).contains("sent nothing");
    }

    @Test
    void aGarblingNameServerIsLeftAndTriedAgain() throws Exception {
        try (ServerSocket listener = new ServerSocket(rig.port, 5, Hosts.LOOPBACK)) {
            rig.unregistered("S").register();
            assertThat(rig.own(new RawPeer(listener.accept()))
                            .send(RawPeer.words(12, 4, DATA, 8))
                            .isHungUp())
                    .isTrue();
        }
        rig.nameServer();
        Rig.awaitName(rig.client(), "S/EXIT");
    }

    @Test
    void aCutFrameCostsItsConnectionOnly() throws Exception {
        start(rig.settings(), Rig.timing(PATIENCE, PATIENCE, Duration.ofMillis(300)));
        assertThat(rig.connect(server.address())
                        .send(RawPeer.words(12, 152, DATA, 152))
                        .isHungUp())
                .isTrue();
        rig.awaitLog("it stopped inside a frame");
        rig.connect(nameServer.address()).send(RawPeer.words(12, 144)).close();
        rig.awaitLog("the connection ended inside a frame");
        assertOthersAreServed();
    }

    @Test
    void incompleteFramesShareOneBudget() throws Exception {
        start(rig.settings().withMaxValueBytes(64 << 10), Rig.QUICK);
        for (int i = 0; i < 20; i++) {
            rig.connect(server.address()).send(RawPeer.words(12, 64 << 10, DATA), ByteBuffer.allocate(63 << 10));
        }
        rig.awaitLog("incomplete frames take more than");
        assertOthersAreServed();
    }

    @Test
    void aSubscriberThatFallsFarBehindIsDroppedWhileOthersGetEverything() throws Exception {
        start(rig.settings(), Rig.QUICK);
        RawPeer deaf = rig.connect(server.address()).request("S/n", 1, Request.MONITORED);
        deaf.update();
        for (int i = 0; i < 64; i++) {
            service.update(DimValue.ofBytes("I", ByteBuffer.allocate(1 << 20)).withQuality(i));
            assertThat(bystander.value().quality()).isEqualTo(i);
        }
        rig.awaitLog("bytes behind");
        assertThat(deaf.isHungUp()).isTrue();
    }

    @Test
    void subscribersThatFallBehindShareOneBudget() throws Exception {
        start(rig.settings(), Rig.QUICK);
        for (int i = 0; i < 16; i++) {
            rig.connect(server.address()).request("S/n", 1, Request.MONITORED).update();
        }
        for (int i = 0; i < 28; i++) {
            service.update(DimValue.ofBytes("I", ByteBuffer.allocate(1 << 20)).withQuality(i));
            assertThat(bystander.value().quality()).isEqualTo(i);
        }
        rig.awaitLog("unread frames take more than");
    }

    @Test
    void aPeerThatStopsReadingIsDropped() throws Exception {
        start(rig.settings().withWriteTimeout(Duration.ofSeconds(1)), Rig.QUICK);
        server.addService("S/big", DimValue.ofBytes("", ByteBuffer.allocate(16 << 20)));
        Rig.awaitName(rig.client(), "S/big");
        rig.connect(server.address()).request("S/big", 1, Request.ONCE);
        rig.awaitLog("it has not read for 1 s");
        assertOthersAreServed();
    }

    @Test
    void subscriptionsAndWaitingLookupsAreLimited() throws Exception {
        start(rig.settings(), Rig.QUICK);
        RawPeer subscriber = rig.connect(server.address());
        RawPeer asker = rig.connect(nameServer.address());
        subscriber.send(
                oneTooMany(id -> Request.of("S/n", id, Request.MONITOR_ONLY, 0).encode()[0]));
        asker.send(oneTooMany(id -> new Lookup("none", id).encode()));
        rig.awaitLog("more than 100000 subscriptions");
        rig.awaitLog("too many waiting lookups");
        assertOthersAreServed();
    }

    @Test
    void aNoisyPeerDoesNotHideAFailedCommand() throws Exception {
        start(rig.settings(), Rig.QUICK);
        server.addCommand("S/do", "", command -> {
            throw new IllegalStateException("broken");
        });
        Rig.awaitName(rig.client(), "S/do");
        RawPeer peer = rig.connect(server.address());
        for (int i = 0; i < 100; i++) {
            peer.request("S/n", 1, Request.COMMAND);
        }
        peer.request("S/do", 2, Request.COMMAND);

        rig.awaitLog("the command S/do failed");
    }

    @Test
    void anUnknownNameIsAnsweredAsWithdrawn() throws Exception {
        start(rig.settings(), Rig.QUICK);
        RawPeer peer = rig.connect(server.address())
                .request("S/none", 4, Request.MONITORED)
                .request("S/n", 5, Request.ONCE);
        assertThat(peer.update()).isEqualTo(Update.removal(4));
        assertThat(peer.update().id()).isEqualTo(5);
    }

    private void start(DimSettings settings, Timing timing) throws Exception {
        nameServer = rig.nameServer();
        server = rig.own(Server.open("S", settings, timing));
        service = server.addService("S/n", DimValue.of("I", 1));
        bystander = Recorder.watch(rig.client(), "S/n");
        result(server.register());
        bystander.value();
    }

    private void assertOthersAreServed() throws Exception {
        assertThat(bystander.isEmpty()).isTrue();
        service.update(DimValue.of("I", 2));
        assertThat(bystander.number()).isEqualTo(2);
        assertThat(result(rig.client().get("S/n", PATIENCE)).fields()).containsExactly(2);
    }

    private ServerSocket fakeServer(int hostFormat) throws IOException {
        ServerSocket listener = rig.own(new ServerSocket(0, 5, Hosts.LOOPBACK));
        ServerInfo info = new ServerInfo("localhost", "FAKE", 0x7F000001, 1, listener.getLocalPort(), hostFormat);
        rig.connect(rig.nameServer().address()).register(info, "FAKE/n");
        return listener;
    }

    private void answer(ServerSocket listener, ByteBuffer data) throws IOException {
        RawPeer peer = rig.own(new RawPeer(listener.accept()));
        peer.send(new Update(Request.decode(peer.body()).id(), null, 0, data).encode());
    }

    private static ByteBuffer[] oneTooMany(Function<Integer, ByteBuffer> frame) {
        return IntStream.rangeClosed(1, Limits.NAMES_PER_PEER + 1)
                .boxed()
                .map(frame)
                .toArray(ByteBuffer[]::new);
    }
}
