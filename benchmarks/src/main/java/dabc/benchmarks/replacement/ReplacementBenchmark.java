package dabc.benchmarks.replacement;

import dabc.benchmarks.Bench;
import dabc.benchmarks.PluginJar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;

/** How long the data stands still when a filter is replaced at full rate, as the module after it sees it. */
public final class ReplacementBenchmark {
    private static final int REPLACEMENTS = 50;
    private static final int QUIET_SECONDS = 8;
    private static final int WARM_UP_SECONDS = 3;
    private static final String GAP = "gap ([\\d.E-]+)$";

    private ReplacementBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        try (Bench bench = new Bench()) {
            PluginJar.pack(bench.folder(), 1, Modules.GapMeter.class);
            PluginJar.pack(bench.folder(), 1, Modules.Filter.class);
            Path setup = bench.write("setup.xml", """
                    <dabc version="2"><Context name="Bench">
                      <Module name="Source" class="mbs::GeneratorModule" Go4Random="false"/>
                      <Module name="Filter" class="Filter"/>
                      <Module name="Meter" class="GapMeter"/>
                      <Connection output="Source/Output" input="Filter/Input"/>
                      <Connection output="Filter/Output" input="Meter/Input"/>
                    </Context></dabc>""");
            bench.start("log", List.of(Bench.DABC, "run", "--deploy", ".", setup.toString()));
            int quiet = bench.awaitLog("log", GAP, QUIET_SECONDS).size();
            for (int done = 1; done <= REPLACEMENTS; done++) {
                PluginJar.pack(bench.folder(), done + 1, Modules.Filter.class);
                bench.awaitLog("log", "Updated Filter", done);
            }
            List<Double> gaps = numbers(
                    bench.awaitLog("log", GAP, bench.awaitLog("log", GAP, 1).size() + 1));
            System.out.println("Milliseconds; median (range)");
            System.out.println("  Longest gap in a second, undisturbed:      "
                    + Bench.spread(gaps.subList(WARM_UP_SECONDS, quiet), "%.1f"));
            System.out.println("  The same during " + REPLACEMENTS + " replacements:           "
                    + Bench.spread(gaps.subList(quiet, gaps.size()), "%.1f"));
            System.out.println("  The swap itself, as the node logs it:      "
                    + Bench.spread(numbers(bench.awaitLog("log", "pause of ([\\d.]+) ms", REPLACEMENTS)), "%.1f"));
        }
    }

    private static List<Double> numbers(List<MatchResult> matches) {
        return matches.stream().map(match -> Double.parseDouble(match.group(1))).toList();
    }
}
