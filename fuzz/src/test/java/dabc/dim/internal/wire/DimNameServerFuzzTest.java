package dabc.dim.internal.wire;

import static dabc.fuzz.Fuzzing.join;
import static dabc.fuzz.Fuzzing.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.dim.DimNameServer;
import dabc.dim.DimValue;
import dabc.fuzz.Fuzzing;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two peers and a browser take turns. Whatever they send, a running name server has no fault, and once they have left
 * it lists its own names alone. No client runs, so nothing connects to the hosts that the input names.
 */
class DimNameServerFuzzTest {
    private static final List<String> FAULTS = new CopyOnWriteArrayList<>();
    private static DimNameServer nameServer;
    private static InetSocketAddress services;
    private static String ownNames;

    @BeforeAll
    static void open() throws IOException {
        nameServer = DimNameServer.open(Visitor.settings(FAULTS).withNameServerPort(0));
    }

    /** Not before all: Jazzer allows a connection only once it is running. */
    private static void findServices() throws IOException {
        try (Visitor client = new Visitor(nameServer.address())) {
            Location location = Location.decode(client.ask(new Lookup(Names.BROWSE + Names.RPC_IN, 1).encode()));
            services = new InetSocketAddress(
                    nameServer.address().getAddress(), location.server().port());
        }
        ownNames = allNames();
    }

    @AfterAll
    static void close() {
        nameServer.close();
    }

    static Stream<byte[]> seeds() {
        Entry version = Entry.of("S" + Names.VERSION_NUMBER, 1, false, "L");
        Entry command = Entry.of("S/a", 2, true, "I");
        byte[] details =
                join(Request.of("DIS_DNS/SERVER_INFO", 1, Request.MONITORED, 0).encode());
        byte[] kill = join(Request.command(Names.KILL_SERVERS, 1, words(1)).encode());
        return Stream.of(
                Visitor.seed(register("S", 1, version), register("S", 2, version), details),
                Visitor.seed(register("S", 1, command), register("T", 1, command), join(browse("S/*"))),
                Visitor.seed(
                        join(new Lookup("S/a", 1).encode()),
                        register("S", 1, command),
                        kill,
                        join(new Lookup("S/a", 1).cancel().encode()),
                        register("S", 1, command.removal())));
    }

    private static byte[] register(String name, int port, Entry entry) {
        ServerInfo server = new ServerInfo("localhost", name, 0x7F00_0001, 1, port, Format.OUR_HOST);
        return join(new Registration(server, List.of(entry)).encode());
    }

    private static ByteBuffer[] browse(String pattern) {
        return Request.command(
                        Names.BROWSE + Names.RPC_IN, 1, Text.toValue(pattern).data())
                .encode();
    }

    @MethodSource("seeds")
    @FuzzTest
    void serve(byte[] input) throws IOException {
        if (services == null) {
            findServices();
        }
        try (Visitor first = new Visitor(nameServer.address());
                Visitor second = new Visitor(nameServer.address());
                Visitor browser = new Visitor(services)) {
            List<Visitor> turns = List.of(first, second, browser);
            List<byte[]> bodies = Fuzzing.packets(input);
            for (int i = 0; i < bodies.size(); i++) {
                turns.get(i % turns.size()).sendBody(bodies.get(i));
            }
        }

        assertThat(allNames()).contains(Names.KILL_SERVERS).isEqualTo(ownNames);
        assertThat(FAULTS).isEmpty();
    }

    private static String allNames() throws IOException {
        try (Visitor browser = new Visitor(services)) {
            ByteBuffer answer = browser.ask(
                    ByteBuffer.wrap(join(browse("*"))),
                    ByteBuffer.wrap(join(Request.of(Names.BROWSE + Names.RPC_OUT, 1, Request.ONCE, 0)
                            .encode())));
            return DimValue.ofBytes("C", Update.decode(answer, false).data()).text();
        }
    }
}
