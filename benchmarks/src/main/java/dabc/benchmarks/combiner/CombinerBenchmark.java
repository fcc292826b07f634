package dabc.benchmarks.combiner;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * A combiner between sockets: ours, the bare loop and, if DABC_REF_2009 names its dabc_run, the original, in turn
 * under the same load. The argument is the number of rounds.
 */
public final class CombinerBenchmark {
    private static final String BARE = "bare loop";
    private static final long WARM_UP_MS = 3000;
    private static final long WINDOW_MS = 2000;

    private record Result(double eventsPerSecond, double cpuNsPerEvent) {}

    private CombinerBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int rounds = arguments.length == 0 ? 5 : Integer.parseInt(arguments[0]);
        List<String> contenders = new ArrayList<>(List.of(BARE, "dabc run"));
        if (System.getenv("DABC_REF_2009") != null) {
            contenders.add("DABC 2009");
        }
        for (int payloadBytes : new int[] {32, 4096}) {
            Map<String, List<Result>> results = new LinkedHashMap<>();
            for (int round = 0; round < rounds; round++) {
                for (String contender : contenders) {
                    results.computeIfAbsent(contender, unused -> new ArrayList<>())
                            .add(measure(contender, payloadBytes));
                }
            }
            System.out.println("Subevents of " + payloadBytes + " bytes; median (range) of " + rounds + " rounds");
            results.forEach((name, own) -> report(name, own, requireNonNull(results.get(BARE))));
        }
    }

    private static void report(String name, List<Result> own, List<Result> bare) {
        List<Double> ratios = IntStream.range(0, own.size())
                .mapToObj(i -> own.get(i).eventsPerSecond() / bare.get(i).eventsPerSecond())
                .toList();
        System.out.printf(
                "  %-10s %s k events/s, %s of the bare loop, %s ns CPU per event%n",
                name,
                Bench.spread(
                        own.stream()
                                .map(result -> result.eventsPerSecond() / 1000)
                                .toList(),
                        "%.0f"),
                Bench.spread(ratios, "%.2f"),
                Bench.spread(own.stream().map(Result::cpuNsPerEvent).toList(), "%.0f"));
    }

    private static Result measure(String contender, int payloadBytes) throws IOException, InterruptedException {
        try (Bench bench = new Bench();
                Load load = new Load(payloadBytes)) {
            String setup = bench.write("combiner.xml", setup(load.ports())).toString();
            List<String> command =
                    switch (contender) {
                        case BARE -> Bench.java(BareCombiner.class, load.ports().toArray());
                        case "dabc run" -> List.of(Bench.DABC, "run", setup);
                        default -> List.of(requireNonNull(System.getenv("DABC_REF_2009")), setup);
                    };
            Process process = bench.start("log", command);
            while (load.built() == 0) {
                if (process.waitFor(10, TimeUnit.MILLISECONDS)) {
                    throw new IOException(contender + " ended:\n"
                            + Files.readString(bench.folder().resolve("log")));
                }
            }
            Thread.sleep(WARM_UP_MS);
            long eventsBefore = load.built();
            Duration cpuBefore = Bench.cpuTime(process);
            long startNs = System.nanoTime();
            Thread.sleep(WINDOW_MS);
            double events = (double) (load.built() - eventsBefore);
            return new Result(
                    events * 1e9 / (System.nanoTime() - startNs),
                    Bench.cpuTime(process).minus(cpuBefore).toNanos() / events);
        }
    }

    /** A combiner that reads the first two of these loopback ports and serves on the third. */
    public static String setup(List<Integer> ports) {
        return """
                <?xml version="1.0"?>
                <dabc version="1">
                  <Context name="Bench">
                    <Run><lib value="libDabcMbs.so"/><func value="StartMbsCombiner"/></Run>
                    <Module name="Combiner">
                      <DoServer value="true"/><BufferSize value="65536"/>
                      <Port name="Input0"><MbsServerName value="127.0.0.1"/><MbsServerPort value="%d"/></Port>
                      <Port name="Input1"><MbsServerName value="127.0.0.1"/><MbsServerPort value="%d"/></Port>
                      <Port name="ServerOutput"><MbsServerAddress value="127.0.0.1"/><MbsServerPort value="%d"/></Port>
                    </Module>
                  </Context>
                </dabc>
                """.formatted(ports.get(0), ports.get(1), ports.get(2));
    }
}
