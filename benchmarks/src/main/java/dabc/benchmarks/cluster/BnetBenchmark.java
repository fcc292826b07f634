package dabc.benchmarks.cluster;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Comparison;
import dabc.benchmarks.combiner.Load;
import dabc.mbs.Mbs;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Two readers and two builders between MBS transport servers and clients: ours and, if DABC_REF_2009 names its dabc_run,
 * the original, on one setup file. The arguments are the number of rounds, and then values of NumEventsCombine.
 */
public final class BnetBenchmark {
    private static final String OURS = "dabc run";
    private static final int PAYLOAD_BYTES = 32;
    private static final int BUILT_EVENT_BYTES =
            Mbs.EVENT_HEADER_BYTES + 4 * (Mbs.SUBEVENT_HEADER_BYTES + PAYLOAD_BYTES);
    private static final int HELLO_BYTES = 16;
    private static final int HEADER_BYTES = 48;
    private static final int USED_WORDS = 40;
    private static final int NODES = 5;

    // Together they stay within the first run of RunTestBnet, which lasts 10 s.
    private static final long WARM_UP_MS = 6000;
    private static final long WINDOW_MS = 2500;

    private BnetBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> contenders = System.getenv("DABC_REF_2009") == null ? List.of(OURS) : List.of(OURS, "DABC 2009");
        for (String perPacket :
                arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : List.of("1", "100")) {
            Comparison.ofRates(
                            "NumEventsCombine " + perPacket,
                            new Comparison.Column("k events/s", "%.0f"),
                            contenders,
                            contender -> measure(contender, perPacket))
                    .run(arguments.length == 0 ? 3 : Integer.parseInt(arguments[0]));
        }
    }

    private static double measure(String contender, String perPacket) throws IOException, InterruptedException {
        try (Bench bench = new Bench();
                Load load = new Load(PAYLOAD_BYTES)) {
            List<Integer> outputs = List.of(Bench.freePort(), Bench.freePort());
            String setup = bench.write("bnet.xml", setup(perPacket, load.ports(), outputs))
                    .toString();
            if (contender.equals(OURS)) {
                bench.start("log0", List.of(Bench.DABC, "run", setup));
            } else {
                startReference(bench, setup);
            }
            AtomicLong events = new AtomicLong();
            List<CompletableFuture<Void>> clients = new ArrayList<>();
            for (int port : outputs) {
                SocketChannel builder = connect(port, bench);
                clients.add(CompletableFuture.runAsync(() -> count(builder, events), task -> new Thread(task).start()));
            }
            Bench.Total total = () -> {
                clients.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
                return events.get();
            };
            while (total.get() == 0) {
                Thread.sleep(10);
            }
            return Bench.perSecond(total, WARM_UP_MS, WINDOW_MS) / 1000;
        }
    }

    private static void startReference(Bench bench, String setup) throws IOException, InterruptedException {
        Path address = bench.folder().resolve("address");
        for (int node = 0; node < NODES; node++) {
            String connection =
                    node == 0 ? address.toString() : Files.readString(address).strip();
            bench.start(
                    "log" + node,
                    List.of(
                            requireNonNull(System.getenv("DABC_REF_2009")),
                            setup,
                            "-cfgid",
                            Integer.toString(node),
                            "-conn",
                            connection));
            // It refuses workers that call at the same moment.
            Thread.sleep(1000);
        }
    }

    private static SocketChannel connect(int port, Bench bench) throws IOException, InterruptedException {
        for (int attempt = 0; ; attempt++) {
            try {
                return SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            } catch (IOException e) {
                if (attempt == 1000) {
                    throw new IOException(
                            "no builder serves:\n"
                                    + Files.readString(bench.folder().resolve("log0")),
                            e);
                }
                Thread.sleep(30);
            }
        }
    }

    /** Counts the events that have all four subevents, with both sources' data for their own number. */
    private static void count(SocketChannel builder, AtomicLong events) {
        ByteBuffer data = ByteBuffer.allocateDirect(1 << 22)
                .order(ByteOrder.LITTLE_ENDIAN)
                .limit(0);
        int lastOfFirstSource = (BUILT_EVENT_BYTES + Mbs.EVENT_HEADER_BYTES) / 2 - Integer.BYTES;
        try (builder) {
            require(builder, data, HELLO_BYTES).position(data.position() + HELLO_BYTES);
            while (builder.isOpen()) {
                int bytes = 2 * require(builder, data, HEADER_BYTES).getInt(data.position() + USED_WORDS);
                int start = require(builder, data, HEADER_BYTES + bytes).position() + HEADER_BYTES;
                for (int at = start; at < start + bytes; at += BUILT_EVENT_BYTES) {
                    int number = data.getInt(at + 12);
                    if (8 + 2 * data.getInt(at) != BUILT_EVENT_BYTES
                            || data.getInt(at + lastOfFirstSource) != number
                            || data.getInt(at + BUILT_EVENT_BYTES - Integer.BYTES) != number) {
                        throw new IOException("event " + number + " is wrong");
                    }
                }
                data.position(start + bytes);
                events.addAndGet(bytes / BUILT_EVENT_BYTES);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static ByteBuffer require(SocketChannel from, ByteBuffer data, int bytes) throws IOException {
        while (data.remaining() < bytes) {
            if (from.read(data.compact()) < 0) {
                throw new EOFException("a builder has closed its server");
            }
            data.flip();
        }
        return data;
    }

    /** The manual's setup 6.2, with servers on the builders. Without Defaults, which the original of August 2009 misreads. */
    private static String setup(String perPacket, List<Integer> sources, List<Integer> outputs) {
        String context = """
                <Context host="127.0.0.1" name="%s">
                  <Run>
                    <lib value="libDabcBnet.so"/><lib value="libDabcMbs.so"/><lib value="libBnetMbs.so"/>
                    <sockethost value="127.0.0.1"/>%s
                  </Run>
                  <Application class="bnet::%s">%s</Application>
                  %s
                </Context>
                """;
        StringBuilder text = new StringBuilder("<?xml version=\"1.0\"?>\n<dabc version=\"1\">\n");
        text.append(context.formatted(
                "Controller",
                "<runfunc value=\"RunTestBnet\"/>",
                "Cluster",
                tags("TransportBuffer", 65_536, "NumEventsCombine", perPacket),
                ""));
        for (int i = 0; i < 2; i++) {
            String input = "<Module name=\"Combiner\"><Port name=\"Input0\">" + tags("MbsServerPort", sources.get(i))
                    + "</Port></Module>";
            text.append(context.formatted(
                    "Read" + i,
                    "",
                    "MbsWorker",
                    tags("IsSender", true, "NumReadouts", 1, "Input0Cfg", "127.0.0.1", "ReadoutBuffer", 65_536),
                    input));
        }
        for (int i = 0; i < 2; i++) {
            String output = "<Module name=\"Splitter\"><Port name=\"Output1\">"
                    + tags("MbsServerAddress", "127.0.0.1", "MbsServerPort", outputs.get(i)) + "</Port></Module>";
            text.append(context.formatted(
                    "Build" + i,
                    "",
                    "MbsWorker",
                    tags("IsReceiver", true, "EventBuffer", 65_536, "DoServer", "Transport"),
                    output));
        }
        return text.append("</dabc>\n").toString();
    }

    private static String tags(Object... namesAndValues) {
        return IntStream.range(0, namesAndValues.length / 2)
                .mapToObj(i -> "<" + namesAndValues[2 * i] + " value=\"" + namesAndValues[2 * i + 1] + "\"/>")
                .collect(Collectors.joining());
    }
}
