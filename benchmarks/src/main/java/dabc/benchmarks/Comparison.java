package dabc.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Measures contenders in turn, round after round, and prints their figures and ratios as Markdown tables. */
public final class Comparison {
    public record Column(String heading, String format) {}

    /** One measurement of one contender, which starts afresh. */
    public interface Trial {
        Map<Column, Double> run() throws IOException, InterruptedException;
    }

    public interface RateTrial {
        double of(String contender) throws IOException, InterruptedException;
    }

    public record Target(String words, DoublePredicate isMet) {
        public static final Target NONE = new Target("", value -> true);

        public static Target atLeast(double limit) {
            return new Target("at least " + plain(limit), value -> value >= limit);
        }

        public static Target atMost(double limit) {
            return new Target("at most " + plain(limit), value -> value <= limit);
        }

        private static String plain(double limit) {
            return BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString();
        }
    }

    private final String title;
    private final List<Column> columns;
    private final Map<String, Trial> trials = new LinkedHashMap<>();
    private final Map<String, List<Map<Column, Double>>> results = new LinkedHashMap<>();
    private final List<Supplier<List<String>>> verdicts = new ArrayList<>();

    public Comparison(String title, Column... columns) {
        this.title = title;
        this.columns = List.of(columns);
    }

    /** Sets the first contender against each of the others, by one figure. */
    public static Comparison ofRates(String title, Column rate, List<String> contenders, RateTrial trial) {
        Comparison comparison = new Comparison(title, rate);
        contenders.forEach(name -> comparison.add(name, () -> Map.of(rate, trial.of(name))));
        contenders.stream().skip(1).forEach(name -> comparison.ratio(rate, contenders.get(0), name, Target.NONE));
        return comparison;
    }

    public Comparison add(String contender, Trial trial) {
        trials.put(contender, trial);
        return this;
    }

    /**
     * Divides within each round.
     *
     * @param against how the other's name begins; of several that fit, the one with the highest median counts
     */
    public Comparison ratio(Column column, String contender, String against, Target target) {
        verdicts.add(() -> {
            Optional<String> best = results.keySet().stream()
                    .filter(name -> name.startsWith(against))
                    .max(Comparator.comparingDouble(name -> Bench.median(values(name, column))));
            String what = column.heading() + ": " + contender + " / " + best.orElse(against);
            if (best.isEmpty()) {
                return List.of(what, "not measured", target.words(), "");
            }
            List<Double> own = values(contender, column);
            List<Double> other = values(best.get(), column);
            return verdict(
                    what,
                    IntStream.range(0, own.size())
                            .mapToObj(i -> own.get(i) / other.get(i))
                            .toList(),
                    target);
        });
        return this;
    }

    public Comparison limit(Column column, String contender, Target target) {
        verdicts.add(() -> verdict(column.heading() + ": " + contender, values(contender, column), target));
        return this;
    }

    private static List<String> verdict(String what, List<Double> values, Target target) {
        String met = target.isMet().test(Bench.median(values)) ? "yes" : "**no**";
        return List.of(
                what,
                Bench.spread(values, "%.2f"),
                target.words(),
                target.words().isEmpty() ? "" : met);
    }

    public void run(int rounds) throws IOException, InterruptedException {
        List<String> order = new ArrayList<>(trials.keySet());
        for (int round = 0; round < rounds; round++) {
            for (String name : order) {
                try {
                    results.computeIfAbsent(name, unused -> new ArrayList<>())
                            .add(requireNonNull(trials.get(name)).run());
                } catch (IOException e) {
                    throw new IOException(name + ": " + e.getMessage(), e);
                }
            }
            // Nobody always follows the same neighbour, or always has the machine at its freshest.
            Collections.reverse(order);
        }
        print();
    }

    private List<Double> values(String contender, Column column) {
        return requireNonNull(results.get(contender)).stream()
                .filter(round -> round.containsKey(column))
                .map(round -> requireNonNull(round.get(column)))
                .toList();
    }

    private void print() {
        System.out.println("### " + title + "\n");
        printRow("Contender", columns.stream().map(Column::heading).toList());
        System.out.println("|---|" + "--:|".repeat(columns.size()));
        for (String name : results.keySet()) {
            printRow(
                    name,
                    columns.stream()
                            .map(column -> values(name, column).isEmpty()
                                    ? ""
                                    : Bench.spread(values(name, column), column.format()))
                            .toList());
        }
        if (!verdicts.isEmpty()) {
            System.out.println("\n| Figure | Measured | Target | Met |\n|---|--:|---|---|");
            verdicts.stream().map(Supplier::get).forEach(row -> printRow(row.get(0), row.subList(1, row.size())));
        }
        System.out.println();
    }

    private static void printRow(String first, List<String> others) {
        System.out.println("| " + first + " | " + String.join(" | ", others) + " |");
    }
}
