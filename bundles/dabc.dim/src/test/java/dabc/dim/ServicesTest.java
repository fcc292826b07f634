package dabc.dim;

import static dabc.dim.testing.Rig.PATIENCE;
import static dabc.dim.testing.Rig.eventually;
import static dabc.dim.testing.Rig.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.Update;
import dabc.dim.testing.RawPeer;
import dabc.dim.testing.Recorder;
import dabc.dim.testing.Rig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServicesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private DimServer server;
    private DimClient client;
    private DimService number;

    @BeforeEach
    void start() throws IOException {
        rig.nameServer();
        server = rig.unregistered("S");
        number = server.addService("S/n", DimValue.of("I", 1).withQuality(0x60000));
        result(server.register());
        client = rig.client();
    }

    @Test
    void deliversQualityAndStampFromTheFirstValueOn() throws InterruptedException {
        Recorder values = Recorder.watch(client, "S/n");
        DimValue first = values.value();
        assertThat(first.quality()).isEqualTo(0x60000);
        assertThat(first.time()).isPresent();
        DimValue next = DimValue.of("I", 2).withQuality(-2).withTime(Instant.ofEpochMilli(4_000_000_000_123L));
        number.update(next);
        assertThat(values.value()).isEqualTo(next);
        assertThat(result(client.get("S/n", PATIENCE))).isEqualTo(next);
    }

    @Test
    void aHundredSubscribersGetEveryUpdateInOrder() throws Exception {
        List<RawPeer> peers = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            peers.add(rig.connect(server.address()).request("S/n", 1, Request.MONITORED));
            peers.get(i).update();
        }
        IntStream.range(0, 200).forEach(i -> number.update(DimValue.of("I", i)));
        for (RawPeer peer : peers) {
            for (int i = 0; i < 200; i++) {
                assertThat(peer.update().data().getInt()).isEqualTo(i);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0x001,1", "0x002,1 2", "0x004,1 2", "0x020,2", "0x040,2", "0x080,1", "0x100,1 2", "0,1 2", "0x200,1 2"
    })
    void eachKindOfRequestGetsItsValues(int kind, String expected) throws IOException {
        RawPeer peer = rig.connect(server.address()).request("S/n", 1, kind);
        List<String> seen = valuesSoFar(peer);
        number.update(DimValue.of("I", 2));
        eventually(
                () -> assertThat(result(client.get("S/n", PATIENCE)).fields()).containsExactly(2));
        seen.addAll(valuesSoFar(peer));
        assertThat(String.join(" ", seen)).isEqualTo(expected);
    }

    @Test
    void onlyPeriodicKindsRepeat() throws IOException {
        RawPeer peer = rig.connect(server.address())
                .send(IntStream.of(0x001, 0x020, 0x100, 0x002, 0x004, 0x040, 0x080)
                        .mapToObj(kind -> Request.of("S/n", kind, kind, 1).encode()[0])
                        .toArray(ByteBuffer[]::new));
        List<Integer> ids = new ArrayList<>();
        while (Collections.frequency(ids, 0x080) < 2) {
            ids.add(peer.update().id());
        }
        assertThat(ids).containsExactly(0x001, 0x100, 0x002, 0x004, 0x080, 0x002, 0x004, 0x040, 0x080);
    }

    @Test
    void theClientChoosesTheKind() throws InterruptedException {
        Recorder changes = new Recorder();
        Recorder periodic = new Recorder();
        client.subscribe("S/n", DimUpdates.CHANGES, Duration.ZERO, changes);
        client.subscribe("S/n", DimUpdates.CURRENT, Duration.ofMillis(1), periodic);
        assertThat(List.of(periodic.number(), periodic.number())).containsExactly(1, 1);
        number.update(DimValue.of("I", 2));
        assertThat(changes.number()).isEqualTo(2);
    }

    @Test
    void aDeletedSubscriptionGetsNothing() throws IOException {
        RawPeer peer = rig.connect(server.address())
                .request("S/n", 1, Request.MONITORED)
                .request("", 1, Request.DELETE);
        assertThat(valuesSoFar(peer)).containsExactly("1");
        number.update(DimValue.of("I", 2));
        eventually(
                () -> assertThat(result(client.get("S/n", PATIENCE)).fields()).containsExactly(2));
        assertThat(valuesSoFar(peer)).isEmpty();
    }

    @Test
    void aClosedSubscriptionIsSilentAndItsConnectionGoes() throws Exception {
        RawPeer clients = rig.connect(server.address()).request("S/CLIENT_LIST", 1, Request.MONITORED);
        assertThat(text(clients.update())).isEqualTo("0@127.0.0.1");
        Recorder values = new Recorder();
        DimHandle subscription = client.subscribe("S/n", values);
        values.value();
        subscription.close();
        number.update(DimValue.of("I", 2));
        String label = ProcessHandle.current().pid() + "@localhost";
        assertThat(List.of(text(clients.update()), text(clients.update()))).containsExactly("+" + label, "-" + label);
        assertThat(values.isEmpty()).isTrue();
    }

    @Test
    void subscriptionsFollowAServiceThatComesAndGoes() throws InterruptedException {
        Recorder values = Recorder.watch(client, "S/late");
        assertThat(values.outage()).contains("not known");
        DimService late = server.addService("S/late", DimValue.of("I", 5));
        assertThat(values.number()).isEqualTo(5);
        late.close();
        assertThat(values.outage()).contains("withdrawn");
        server.addService("S/late", DimValue.ofText("now text"));
        late.close();
        assertThat(values.value().fields()).containsExactly("now text");
    }

    @Test
    void theServiceListFollowsChanges() throws InterruptedException {
        Recorder list = Recorder.watch(client, "S/SERVICE_LIST");
        assertThat(list.value().text().lines())
                .containsExactlyInAnyOrder(
                        "S/VERSION_NUMBER|L|",
                        "S/CLIENT_LIST|C|",
                        "S/SERVICE_LIST|C|",
                        "S/SET_EXIT_HANDLER|L:1|CMD",
                        "S/EXIT|L:1|CMD",
                        "S/n|I|");
        server.addRpc("S/r", "I", "D", command -> new CompletableFuture<>()).close();
        assertThat(List.of(list.value().text(), list.value().text()))
                .containsExactly("+S/r|I,D|RPC\n", "-S/r|I,D|RPC\n");
        assertThat(result(client.get("S/VERSION_NUMBER", PATIENCE)).fields()).containsExactly(2030);
        assertThat(result(client.get("S/EXIT", PATIENCE)).text()).isEqualTo("This is a COMMAND Service");
    }

    @Test
    void tenThousandServicesComeAndGo() {
        List<DimService> services = IntStream.range(0, 10_000)
                .mapToObj(i -> server.addService("S/many/" + i, DimValue.of("I", i)))
                .toList();
        Set<Object> seen = ConcurrentHashMap.newKeySet();
        IntStream.range(0, 10_000).forEach(i -> client.subscribe("S/many/" + i, value -> seen.addAll(value.fields())));
        eventually(() -> assertThat(seen.size()).isEqualTo(10_000));
        assertThat(Rig.names(client, "S/many/*")).hasSize(10_000);
        services.forEach(DimService::close);
        eventually(() -> assertThat(Rig.names(client, "S/many/*").size()).isZero());
    }

    @Test
    void largeEmptyAndOverlongValuesTravel() throws InterruptedException {
        byte[] bytes = new byte[3 << 20];
        new Random(1).nextBytes(bytes);
        DimService blob = server.addService("S/blob", DimValue.ofBytes("", ByteBuffer.wrap(bytes)));
        Recorder values = Recorder.watch(client, "S/blob");
        assertThat(values.value().data()).isEqualTo(ByteBuffer.wrap(bytes));
        blob.update(DimValue.of(""));
        assertThat(values.value().data().remaining()).isZero();
        server.addService("S/cut", DimValue.ofBytes("I:1", RawPeer.words(1, 2)));
        assertThat(Recorder.watch(client, "S/cut").value().data()).isEqualTo(RawPeer.words(1));
    }

    @Test
    void anOwnerThatOutrunsTheLoopKeepsItsLatestValue() throws InterruptedException {
        Recorder values = Recorder.watch(client, "S/n");
        values.value();
        // On the loop itself, which therefore cannot catch up meanwhile.
        server.addCommand(
                "S/burst",
                "",
                command -> IntStream.rangeClosed(2, 200_000).forEach(i -> number.update(DimValue.of("I", i))));
        Rig.awaitName(client, "S/burst");
        client.send("S/burst", DimValue.of(""), PATIENCE);
        List<Integer> seen = new ArrayList<>(List.of(1));
        while (seen.get(seen.size() - 1) < 200_000) {
            seen.add(values.number());
        }
        assertThat(seen).isSorted().hasSizeBetween(10_000, 50_000);
    }

    @Test
    void mistakesOfTheOwnerAreThrownAtOnce() {
        DimValue value = DimValue.of("I", 1);
        assertThatThrownBy(() -> server.addService("S/n", value)).hasMessageContaining("in use");
        assertThatThrownBy(() -> server.addService("S/EXIT", value)).hasMessageContaining("in use");
        assertThatThrownBy(() -> server.addService("a|b", value)).hasMessageContaining("not a DIM name");
        assertThatThrownBy(() -> client.get("x".repeat(132), PATIENCE)).hasMessageContaining("not a DIM name");
        assertThatThrownBy(() -> number.update(DimValue.ofText("1"))).hasMessageContaining("has format 'I'");
        assertThatThrownBy(() -> number.update(DimValue.ofBytes("I", ByteBuffer.allocate(17 << 20))))
                .hasMessageContaining("over the limit");
    }

    /** The numbers that arrive before the answer to a request sent now. */
    private static List<String> valuesSoFar(RawPeer peer) throws IOException {
        peer.request("S/VERSION_NUMBER", 99, Request.ONCE);
        List<String> seen = new ArrayList<>();
        for (Update update = peer.update(); update.id() != 99; update = peer.update()) {
            assertThat(update.time()).isNull();
            seen.add(Integer.toString(update.data().getInt()));
        }
        return seen;
    }

    private static String text(Update update) {
        return DimValue.ofBytes("C", update.data()).text();
    }
}
