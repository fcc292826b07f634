package dabc.core.internal.launch;

import dabc.core.DabcException;
import dabc.core.internal.log.Terminal;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Calls Slurm's commands, so that neither a site's messages nor the user's defaults change what they answer. */
final class SlurmTools {
    record Job(String id, String state, String place) {}

    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    /** Begins each row that was asked for. A site's wrapper may print other lines, on either stream. */
    private static final String ROW = "dabc-row|";

    private final List<String> clusters;
    private final Set<String> warningsShown = new HashSet<>();

    /** @param sbatchOptions a cluster that these name is also the one that is asked */
    SlurmTools(List<String> sbatchOptions) {
        clusters = sbatchOptions.stream()
                .filter(option -> option.matches("--clusters?=.+|-M.+"))
                .toList();
    }

    /** The user's jobs of this name that have not ended, also in hidden partitions. */
    List<Job> jobs(String name) throws InterruptedException {
        return rows("%i|%T|%R", "squeue", "--me", "--name=" + name).stream()
                .map(row -> new Job(row.get(0), row.get(1), row.get(2)))
                .toList();
    }

    /** How many CPUs these nodes have. Those that Slurm does not show are left out. */
    Map<String, Integer> cpusOf(Set<String> nodes) throws InterruptedException {
        Map<String, Integer> cpus = new HashMap<>();
        try {
            rows("%N|%c", "sinfo", "--Node", "--nodes=" + String.join(",", nodes)).stream()
                    .filter(row -> row.get(1).matches("\\d{1,9}"))
                    .forEach(row -> cpus.put(row.get(0), Integer.valueOf(row.get(1))));
        } catch (DabcException e) {
            // A site may keep its nodes private, and still take jobs.
            warn(DabcException.describe(e));
        }
        return cpus;
    }

    private List<List<String>> rows(String format, String... query) throws InterruptedException {
        List<String> command = Stream.of(
                        List.of(query), clusters, List.of("--all", "--noheader", "--format=" + ROW + format))
                .flatMap(List::stream)
                .toList();
        int columns = format.split("\\|", -1).length;
        return call(command)
                .lines()
                .filter(line -> line.contains(ROW))
                .map(line -> List.of(
                        line.substring(line.indexOf(ROW) + ROW.length()).strip().split("\\|", columns)))
                .toList();
    }

    void cancel(Job job, List<String> options) throws InterruptedException {
        call(Stream.of(List.of("scancel"), clusters, options, List.of(job.id()))
                .flatMap(List::stream)
                .toList());
    }

    /** Gives the standard output. What a command that succeeds says on standard error is passed on, once. */
    private String call(List<String> command) throws InterruptedException {
        Shell.Result result = answer(command, Map.of(), "");
        result.errors().lines().forEach(this::warn);
        return result.output();
    }

    /** Throws unless the command succeeds. */
    Shell.Result answer(List<String> command, Map<String, String> environment, String input)
            throws InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command);
        // Defaults such as SQUEUE_PARTITION or SCANCEL_STATE would hide the job.
        builder.environment().keySet().removeIf(name -> name.matches("(SQUEUE|SCANCEL|SINFO)_.*"));
        builder.environment().putAll(environment);
        Shell.Result result = Shell.run(builder, input, TIMEOUT, line -> {});
        if (result.exitCode() != 0) {
            throw new DabcException(command.get(0) + " failed: "
                    + result.everything().replace("\n", "; ")
                    + (command.get(0).equals("sbatch")
                            ? "; each context's host must be the name of a Slurm node"
                            : ""));
        }
        return result;
    }

    private void warn(String line) {
        if (warningsShown.add(line)) {
            Terminal.error(line);
        }
    }
}
