package dabc.benchmarks.cluster;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Comparison;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Four nodes that all send 64 KiB buffers to each other: ours, iperf3 with two streams and, if DABC_REF_211 names its
 * dabc_exe and DABC_REF_211_NETTEST its libDabcNetTest.so, today's DABC. All are measured alike, by the bytes that pass
 * the loopback interface, so nothing else should use it. The argument is the number of rounds.
 */
public final class AllToAllBenchmark {
    private static final String OURS = "dabc run";
    private static final String IPERF = "iperf3";
    private static final String REFERENCE = "DABC 2.11";
    private static final int NODES = 4;
    private static final long FLOWING_BYTES = 1L << 30;
    private static final long WARM_UP_MS = 5000;
    private static final long WINDOW_MS = 3000;
    private static final long PATIENCE_S = 60;

    private AllToAllBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> contenders = new ArrayList<>(List.of(OURS, IPERF));
        if (System.getenv("DABC_REF_211") != null && System.getenv("DABC_REF_211_NETTEST") != null) {
            contenders.add(REFERENCE);
        }
        Comparison.ofRates("All to all", new Comparison.Column("GB/s", "%.2f"), contenders, AllToAllBenchmark::measure)
                .run(arguments.length == 0 ? 3 : Integer.parseInt(arguments[0]));
    }

    private static double measure(String contender) throws IOException, InterruptedException {
        try (Bench bench = new Bench()) {
            long atFirst = loopbackBytes();
            start(contender, bench);
            long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_S);
            while (loopbackBytes() - atFirst < FLOWING_BYTES) {
                if (System.nanoTime() - deadlineNs > 0) {
                    throw new IOException(contender + " moves no data:\n"
                            + Files.readString(bench.folder().resolve("log0")));
                }
                Thread.sleep(100);
            }
            return Bench.perSecond(AllToAllBenchmark::loopbackBytes, WARM_UP_MS, WINDOW_MS) / 1e9;
        }
    }

    private static void start(String contender, Bench bench) throws IOException {
        if (contender.equals(OURS)) {
            String setup = Path.of(Bench.DABC)
                    .resolveSibling("../examples/net-test.xml")
                    .toString();
            bench.start("log0", List.of(Bench.DABC, "run", setup, "size=65536", "seconds=1000"));
        } else if (contender.equals(IPERF)) {
            String port = Integer.toString(Bench.freePort());
            bench.start("log1", List.of(IPERF, "--server", "--bind", "127.0.0.1", "--port", port, "--forceflush"));
            bench.awaitLog("log1", "listening", 1);
            bench.start(
                    "log0",
                    List.of(IPERF, "--client", "127.0.0.1", "--port", port, "--parallel", "2", "--time", "1000"));
        } else {
            String setup = bench.write("net.xml", referenceSetup()).toString();
            for (int node = 0; node < NODES; node++) {
                bench.start(
                        "log" + node,
                        List.of(
                                requireNonNull(System.getenv("DABC_REF_211")),
                                setup,
                                "-nodeid",
                                Integer.toString(node),
                                "-numnodes",
                                Integer.toString(NODES)));
            }
        }
    }

    /** The pairs are listed, because its own all-to-all also has each node pass buffers to itself, which costs time. */
    private static String referenceSetup() throws IOException {
        StringBuilder contexts = new StringBuilder();
        StringBuilder connections = new StringBuilder();
        int[] ports = new int[NODES];
        for (int node = 0; node < NODES; node++) {
            ports[node] = Bench.freePort();
            contexts.append("<Context name=\"n%d\" host=\"127.0.0.1\" port=\"%d\"/>".formatted(node, ports[node]));
        }
        for (int from = 0; from < NODES; from++) {
            for (int to = 0; to < NODES; to++) {
                if (from != to) {
                    connections.append(
                            "<Connection device=\"Net\" output=\"dabc://127.0.0.1:%d/Sender/Output%d\" input=\"dabc://127.0.0.1:%d/Receiver/Input%d\" pool=\"Pool\"/>%n"
                                    .formatted(
                                            ports[from],
                                            to < from ? to : to - 1,
                                            ports[to],
                                            from < to ? from : from - 1));
                }
            }
        }
        return """
                <?xml version="1.0"?>
                <dabc version="2">
                  %s
                  <Context name="*">
                    <Run><lib value="%s"/><sockethost value="127.0.0.1"/></Run>
                    <MemoryPool name="Pool"><BufferSize value="65536"/><NumBuffers value="100"/></MemoryPool>
                    <Application ConnTimeout="15"/>
                    <Module name="Sender" class="NetTestSenderModule">
                      <NumOutputs value="3"/><Kind value="chaotic"/><OutputPort name="*" queue="5" timeout="12"/>
                    </Module>
                    <Module name="Receiver" class="NetTestReceiverModule">
                      <NumInputs value="3"/><InputPort name="*" queue="10" timeout="12"/>
                    </Module>
                    <Device name="Net" class="dabc::SocketDevice"/>
                    %s
                  </Context>
                </dabc>
                """.formatted(contexts, System.getenv("DABC_REF_211_NETTEST"), connections);
    }

    private static long loopbackBytes() throws IOException {
        String line = Files.readAllLines(Path.of("/proc/net/dev")).stream()
                .map(String::strip)
                .filter(each -> each.startsWith("lo:"))
                .findFirst()
                .orElseThrow();
        return Long.parseLong(line.substring("lo:".length()).strip().split(" ", 2)[0]);
    }
}
