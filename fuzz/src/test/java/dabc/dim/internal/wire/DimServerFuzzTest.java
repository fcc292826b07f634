package dabc.dim.internal.wire;

import static dabc.fuzz.Fuzzing.join;
import static dabc.fuzz.Fuzzing.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.dim.DimServer;
import dabc.dim.DimValue;
import dabc.fuzz.Fuzzing;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever a client sends, a running server has no fault, forgets that client, and serves the next. */
class DimServerFuzzTest {
    private static final List<String> FAULTS = new CopyOnWriteArrayList<>();
    private static DimServer server;

    @BeforeAll
    static void open() throws IOException {
        // It never registers, so it contacts no name server.
        server = DimServer.open("S", Visitor.settings(FAULTS).withNameServers("127.0.0.1"));
        server.addService("S/n", DimValue.of("I:1", 1));
        server.addCommand("S/do", "S:1;C:4;D", command -> command.value().fields());
        server.addRpc("S/echo", "C", "C", command -> CompletableFuture.completedFuture(command.value()));
    }

    @AfterAll
    static void close() {
        server.close();
    }

    static Stream<byte[]> seeds() {
        return Stream.of(
                Visitor.seed(
                        join(new Greeting("localhost", "1").encode()),
                        join(Request.of("S/n", 1, Request.MONITORED | Request.STAMPED, 1)
                                .encode()),
                        join(Request.of("S/n", 1, Request.DELETE, 0).encode()),
                        join(Request.of("S/SERVICE_LIST", 2, Request.ONCE, 0).encode())),
                Visitor.seed(
                        join(Request.of("S/echo/RpcOut", 1, Request.MONITOR_FIRST, 0)
                                .encode()),
                        join(Request.command("S/echo/RpcIn", 2, words(1)).encode())),
                Visitor.seed(
                        join(Request.command("S/do", 1, words(1, 2, 3, 4)).encode()),
                        join(Request.command("S/SET_EXIT_HANDLER", 2, words(1)).encode()),
                        join(Request.command("S/EXIT", 3, words(1)).encode())));
    }

    @MethodSource("seeds")
    @FuzzTest
    void serve(byte[] input) throws IOException {
        try (Visitor visitor = new Visitor(server.address())) {
            for (byte[] body : Fuzzing.packets(input)) {
                visitor.sendBody(body);
            }
        }

        try (Visitor next = new Visitor(server.address())) {
            Update clients = Update.decode(
                    next.ask(Request.of("S/CLIENT_LIST", 1, Request.ONCE, 0).encode()), false);
            assertThat(DimValue.ofBytes("C", clients.data()).text()).isEqualTo("0@127.0.0.1");
        }
        assertThat(FAULTS).isEmpty();
    }
}
