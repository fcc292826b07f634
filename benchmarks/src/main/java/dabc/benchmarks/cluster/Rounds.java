package dabc.benchmarks.cluster;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Measures contenders in turn, and sets the first against each of the others within the same round. */
final class Rounds {
    interface Measurement {
        double of(String contender) throws IOException, InterruptedException;
    }

    interface Total {
        long get() throws IOException;
    }

    private Rounds() {}

    /** @param arguments the program's, of which the first is the number of rounds */
    static void compare(List<String> contenders, String[] arguments, String unit, Measurement measurement)
            throws IOException, InterruptedException {
        int rounds = arguments.length == 0 ? 3 : Integer.parseInt(arguments[0]);
        Map<String, List<Double>> results = new LinkedHashMap<>();
        for (int round = 0; round < rounds; round++) {
            for (String contender : contenders) {
                results.computeIfAbsent(contender, unused -> new ArrayList<>()).add(measurement.of(contender));
            }
        }
        List<Double> ours = requireNonNull(results.get(contenders.get(0)));
        results.forEach((name, own) -> {
            List<Double> ratios = IntStream.range(0, rounds)
                    .mapToObj(i -> ours.get(i) / own.get(i))
                    .toList();
            System.out.printf(
                    "  %-10s %s %s%s%n",
                    name,
                    Bench.spread(own, "%.2f"),
                    unit,
                    name.equals(contenders.get(0)) ? "" : "; ours is " + Bench.spread(ratios, "%.2f") + " times that");
        });
    }

    static double perSecond(Total total, long warmUpMs, long windowMs) throws IOException, InterruptedException {
        Thread.sleep(warmUpMs);
        long before = total.get();
        long startNs = System.nanoTime();
        Thread.sleep(windowMs);
        return (total.get() - before) * 1e9 / (System.nanoTime() - startNs);
    }
}
