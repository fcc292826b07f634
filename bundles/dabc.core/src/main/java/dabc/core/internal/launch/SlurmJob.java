package dabc.core.internal.launch;

import dabc.core.DabcException;
import dabc.core.internal.log.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A setup as one Slurm job, with a task for each context on the node that its host names. */
final class SlurmJob {
    private static final Duration ANSWER = Duration.ofMinutes(2);
    private static final Duration ENDING = Duration.ofMinutes(1);
    private static final long POLL_MS = 250;

    private final String name;
    private final List<Task> tasks;
    private final boolean allHere;
    private final List<String> options;

    /** @param options for sbatch */
    SlurmJob(String setupId, List<Task> tasks, boolean allHere, List<String> options) {
        this.name = "dabc-" + setupId;
        this.tasks = tasks;
        this.allHere = allHere;
        this.options = options;
    }

    int start() throws InterruptedException, IOException {
        List<String> present = jobs("%i");
        if (!present.isEmpty()) {
            Terminal.info("The setup runs already, as the Slurm job " + present.get(0));
            return 0;
        }
        // Slurm may print warnings before the id.
        String answer = submit("--parsable");
        Terminal.info("Submitted the Slurm job " + answer.substring(answer.lastIndexOf('\n') + 1) + " with "
                + tasks.size() + " tasks");
        return 0;
    }

    int test() throws InterruptedException, IOException {
        Terminal.info(submit("--test-only"));
        return 0;
    }

    private String submit(String mode) throws InterruptedException, IOException {
        String here = Hosts.ownName().split("\\.", 2)[0];
        List<String> nodes = tasks.stream()
                .map(task -> task.context.host())
                .map(host -> allHere || Hosts.isLoopback(host) ? here : host)
                .toList();
        List<String> layout = List.of("--ntasks=" + tasks.size(), "--distribution=arbitrary", "--no-kill");
        StringBuilder each = new StringBuilder("case $SLURM_PROCID in\n");
        for (int i = 0; i < tasks.size(); i++) {
            each.append(i).append(")\n").append(tasks.get(i).becomeTheProcess()).append(";;\n");
        }
        // Every task gets the script on its standard input. The job must outlive a task that dies.
        String script = String.join(
                "\n",
                "#!/bin/sh",
                "SLURM_HOSTFILE=$(mktemp) || exit 1",
                "export SLURM_HOSTFILE",
                "printf '%s\\n' " + Shell.quote(nodes) + " >\"$SLURM_HOSTFILE\"",
                "printf %s " + Shell.quote(each + "esac\n") + " | srun " + Shell.quote(layout)
                        + " --kill-on-bad-exit=0 --wait=0 --label sh -c " + Shell.quote(Shell.FROM_INPUT),
                "code=$?",
                "rm -f \"$SLURM_HOSTFILE\"",
                "exit $code\n");
        Path hostFile = Files.write(Files.createTempFile("dabc-hosts", ""), nodes);
        try {
            List<String> command = Stream.of(
                            List.of("sbatch", mode, "--no-requeue"), layout, options, List.of("--job-name=" + name))
                    .flatMap(List::stream)
                    .toList();
            return call(command, Map.of("SLURM_HOSTFILE", hostFile.toString()), script);
        } finally {
            Files.delete(hostFile);
        }
    }

    int status() throws InterruptedException {
        List<String> lines = jobs("The Slurm job %i is %T: %R");
        if (lines.isEmpty()) {
            Terminal.error("The setup has no Slurm job");
        }
        lines.forEach(Terminal::info);
        return lines.isEmpty() ? 3 : 0;
    }

    int end(boolean force) throws InterruptedException {
        List<String> jobs = jobs("%i %T");
        for (String job : jobs) {
            String id = job.split(" ", 2)[0];
            call(
                    force || !job.endsWith(" RUNNING")
                            ? List.of("scancel", id)
                            : List.of("scancel", "--signal=INT", id),
                    Map.of(),
                    "");
        }
        long deadlineNs = System.nanoTime() + ENDING.toNanos();
        while (!jobs("%i").isEmpty()) {
            if (System.nanoTime() - deadlineNs > 0) {
                throw new DabcException("the Slurm job has not ended; try dabc cluster kill");
            }
            Thread.sleep(POLL_MS);
        }
        Terminal.info(jobs.isEmpty() ? "The setup has no Slurm job" : "The Slurm job has ended");
        return 0;
    }

    private List<String> jobs(String format) throws InterruptedException {
        return call(List.of("squeue", "--me", "--noheader", "--name=" + name, "--format=" + format), Map.of(), "")
                .lines()
                .toList();
    }

    private static String call(List<String> command, Map<String, String> environment, String input)
            throws InterruptedException {
        Shell.Result result = Shell.run(command, environment, input, ANSWER);
        if (result.exitCode() != 0) {
            throw new DabcException(
                    command.get(0) + " failed: " + result.output().replace("\n", "; ")
                            + (command.get(0).equals("sbatch")
                                    ? "; each context's host must be the name of a Slurm node"
                                    : ""));
        }
        return result.output();
    }
}
