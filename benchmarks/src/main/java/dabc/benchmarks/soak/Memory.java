package dabc.benchmarks.soak;

import dabc.benchmarks.Bench;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The memory of one process that lives through the whole soak. */
final class Memory {
    private static final String JCMD =
            Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();

    /** Before this sample the process still loads classes and touches its pools for the first time. */
    private static final int EARLY = 1;

    // Compiled code and the run's record, with its list of files, do grow a little.
    private static final double HEAP_ALLOWANCE_MB = 2;
    private static final double RESIDENT_ALLOWANCE_MB = 15;

    private final String name;
    private final Process process;
    private final List<Double> resident = new ArrayList<>();
    private final List<Double> heap = new ArrayList<>();

    Memory(String name, Process process) {
        this.name = name;
        this.process = process;
    }

    void sample(Bench bench) throws IOException, InterruptedException {
        // It collects the garbage first.
        bench.run(JCMD, Long.toString(process.pid()), "GC.class_histogram");
        heap.add(Long.parseLong(bench.awaitLog("command.log", "^Total +\\d+ +(\\d+)", 1)
                        .get(0)
                        .group(1))
                / 1e6);
        resident.add(Bench.megabytes(process, "VmRSS"));
    }

    void check(Findings findings) {
        check(findings, "heap after GC", heap, HEAP_ALLOWANCE_MB);
        check(findings, "resident", resident, RESIDENT_ALLOWANCE_MB);
    }

    private void check(Findings findings, String what, List<Double> samples, double allowance) {
        double growth = samples.get(samples.size() - 1) - samples.get(EARLY);
        String series = samples.stream()
                .map(each -> String.format(Locale.ROOT, "%.1f", each))
                .collect(Collectors.joining(", "));
        findings.expect(
                growth <= allowance,
                String.format(
                        Locale.ROOT,
                        "%s, %s: %s MB; %+.1f from the second to the last, of %.0f allowed",
                        name,
                        what,
                        series,
                        growth,
                        allowance));
    }
}
