package dabc.benchmarks.combiner;

import dabc.benchmarks.Bench;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** How long a combiner node takes to reach Running, how much memory it holds at full rate, and what it costs idle. */
public final class FootprintBenchmark {
    private static final int STARTS = 7;
    private static final long SETTLE_MS = 10_000;
    private static final long IDLE_WINDOW_MS = 20_000;

    private FootprintBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<Double> seconds = new ArrayList<>();
        for (int i = 0; i < STARTS; i++) {
            try (Bench bench = new Bench()) {
                long startNs = System.nanoTime();
                run(bench, List.of(Bench.freePort(), Bench.freePort(), 0));
                seconds.add((System.nanoTime() - startNs) / 1e9);
            }
        }
        System.out.println("Start to Running: " + Bench.spread(seconds, "%.2f") + " s");
        try (Bench bench = new Bench();
                Load load = new Load(32)) {
            Process node = run(bench, load.ports());
            Thread.sleep(SETTLE_MS);
            System.out.println("Most resident memory, pools included, after " + load.built() + " events: "
                    + peakResidentKb(node) / 1000 + " MB");
        }
        idle();
    }

    /** The sources are connected and have greeted, but there is no beam. */
    private static void idle() throws IOException, InterruptedException {
        try (Bench bench = new Bench();
                ServerSocket sources = new ServerSocket(0, 2, InetAddress.getLoopbackAddress())) {
            Process node = run(bench, List.of(sources.getLocalPort(), sources.getLocalPort(), 0));
            try (Socket first = sources.accept();
                    Socket second = sources.accept()) {
                byte[] hello = ByteBuffer.allocate(16)
                        .putInt(1)
                        .putInt(Load.BUFFER_BYTES)
                        .putInt(1)
                        .array();
                first.getOutputStream().write(hello);
                second.getOutputStream().write(hello);
                Thread.sleep(SETTLE_MS);
                Duration before = Bench.cpuTime(node);
                Thread.sleep(IDLE_WINDOW_MS);
                System.out.printf(
                        Locale.ROOT,
                        "Idle: %.2f %% of one core%n",
                        100.0 * Bench.cpuTime(node).minus(before).toMillis() / IDLE_WINDOW_MS);
            }
        }
    }

    private static Process run(Bench bench, List<Integer> ports) throws IOException {
        Process node = bench.start(
                "log",
                List.of(
                        Bench.DABC,
                        "run",
                        bench.write("combiner.xml", CombinerBenchmark.setup(ports))
                                .toString()));
        bench.awaitLog("log", "\\d Running$", 1);
        return node;
    }

    private static long peakResidentKb(Process process) throws IOException {
        return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
                .filter(line -> line.startsWith("VmHWM:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }
}
