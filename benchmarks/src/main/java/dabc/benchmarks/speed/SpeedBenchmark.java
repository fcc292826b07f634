package dabc.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Comparison;
import dabc.core.DabcException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The workloads of docs/performance.md. */
@CommandLine.Command(
        name = "benchmarks/run Speed",
        description = {
            "Run each workload for us and for the reference programs, and print Markdown tables.",
            "It exits with 1 if a contender fails or its data is wrong; a missed target is only marked."
        })
public final class SpeedBenchmark implements Callable<Integer> {
    private static final Map<String, BiFunction<Options, Bench, Comparison>> WORKLOADS = new LinkedHashMap<>();

    static {
        WORKLOADS.put("combiner-small", (options, scratch) -> new SocketWorkloads(options).fullRate(32));
        WORKLOADS.put("combiner-large", (options, scratch) -> new SocketWorkloads(options).fullRate(4096));
        WORKLOADS.put("generators-small", (options, scratch) -> new ProcessWorkloads(options).generators(32, 20));
        WORKLOADS.put("generators-large", (options, scratch) -> new ProcessWorkloads(options).generators(4096, 1.5));
        WORKLOADS.put("chain-one", (options, scratch) -> new ProcessWorkloads(options).chainOnOneThread());
        WORKLOADS.put("chain-two", (options, scratch) -> new ProcessWorkloads(options).chainAcrossThreads());
        WORKLOADS.put("lmd-write", (options, scratch) -> new FileWorkloads(options, scratch).write());
        WORKLOADS.put("lmd-read", (options, scratch) -> new FileWorkloads(options, scratch).read());
        WORKLOADS.put("lmd-cached", (options, scratch) -> new FileWorkloads(options, scratch).readCached());
        WORKLOADS.put("lmd-copy", (options, scratch) -> new FileWorkloads(options, scratch).copy());
        WORKLOADS.put("inputs", (options, scratch) -> new ProcessWorkloads(options).inputs());
        WORKLOADS.put("start", (options, scratch) -> new SocketWorkloads(options).start());
        WORKLOADS.put("delay", (options, scratch) -> new SocketWorkloads(options).delay());
        WORKLOADS.put("idle", (options, scratch) -> new SocketWorkloads(options).idle());
    }

    @Parameters(
            paramLabel = "WORKLOAD",
            completionCandidates = Names.class,
            description = "Names, or how they begin; all by default: ${COMPLETION-CANDIDATES}.")
    private List<String> wanted = new ArrayList<>();

    @Mixin
    private final Options options = new Options();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this.")
    boolean help;

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return WORKLOADS.keySet().iterator();
        }
    }

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new SpeedBenchmark()).execute(arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        for (String name : wanted) {
            if (WORKLOADS.keySet().stream().noneMatch(known -> known.startsWith(name))) {
                System.err.println("There is no workload " + name + "; there are " + WORKLOADS.keySet());
                return 2;
            }
        }
        if (options.rounds < 1 || options.seconds < 0.1 || options.warmUp < 0) {
            System.err.println("--rounds takes 1 or more, --seconds 0.1 or more, and --warm-up 0 or more");
            return 2;
        }
        System.out.printf(
                Locale.ROOT,
                "Median (lowest to highest) of %d rounds of %s s, on %d cores with JDK %d.%n%n",
                options.rounds,
                options.seconds,
                Runtime.getRuntime().availableProcessors(),
                Runtime.version().feature());
        boolean sound = true;
        for (String name : WORKLOADS.keySet()) {
            if (wanted.isEmpty() || wanted.stream().anyMatch(name::startsWith)) {
                sound &= run(name);
            }
        }
        return sound ? 0 : 1;
    }

    private boolean run(String name) throws InterruptedException {
        long startNs = System.nanoTime();
        try (Bench scratch = new Bench()) {
            requireNonNull(WORKLOADS.get(name)).apply(options, scratch).run(options.rounds);
            System.err.printf(Locale.ROOT, "%s took %.0f s%n", name, Bench.secondsSince(startNs));
            return true;
        } catch (IOException | DabcException e) {
            System.err.println(name + " FAILED for " + e.getMessage());
            return false;
        }
    }
}
