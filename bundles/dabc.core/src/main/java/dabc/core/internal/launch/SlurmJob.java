package dabc.core.internal.launch;

import dabc.core.DabcException;
import dabc.core.internal.launch.SlurmTools.Job;
import dabc.core.internal.log.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A setup as one Slurm job, with a task for each context on the node that its host names. */
final class SlurmJob {
    private static final Duration ENDING = Duration.ofMinutes(1);
    private static final long POLL_MS = 250;

    /** A node has threads for its modules, its network and its files, and the JVM has its own. */
    private static final int WANTED_CPUS_PER_TASK = 4;

    /** Where Slurm does not say how many CPUs a host has. */
    private static final int FALLBACK_CPUS_PER_TASK = 2;

    private final String name;
    private final List<Task> tasks;
    private final boolean allHere;
    private final List<String> options;
    private final SlurmTools slurm;

    /** @param options for sbatch */
    SlurmJob(String setupId, List<Task> tasks, boolean allHere, List<String> options) {
        this.name = "dabc-" + setupId;
        this.tasks = tasks;
        this.allHere = allHere;
        this.options = options;
        this.slurm = new SlurmTools(options);
    }

    int start() throws InterruptedException, IOException {
        List<Job> present = slurm.jobs(name);
        if (!present.isEmpty()) {
            Terminal.info(
                    "The setup runs already, as the Slurm job " + present.get(0).id());
            return 0;
        }
        Shell.Result answer = submit("--parsable");
        answer.errors().lines().forEach(Terminal::error);
        // The id may be followed by the cluster's name.
        String id = answer.output()
                .lines()
                .filter(line -> line.matches("\\d+(;.*)?"))
                .map(line -> line.split(";", 2)[0])
                .findFirst()
                .orElseThrow(() -> new DabcException("sbatch gave no job id, but: " + answer.everything()));
        Terminal.info("Submitted the Slurm job " + id + " with " + tasks.size() + " tasks");
        return 0;
    }

    int test() throws InterruptedException, IOException {
        Terminal.info(submit("--test-only").everything());
        return 0;
    }

    private Shell.Result submit(String mode) throws InterruptedException, IOException {
        String here = Hosts.ownName().split("\\.", 2)[0];
        List<String> nodes = tasks.stream()
                .map(task -> task.context.host())
                .map(host -> allHere || Hosts.isLoopback(host) ? here : host)
                .toList();
        // The tasks get the limits of their host's slurmd. The submitter's locked-memory limit is too low for RDMA.
        List<String> layout =
                List.of("--ntasks=" + tasks.size(), "--distribution=arbitrary", "--no-kill", "--propagate=NONE");
        StringBuilder each = new StringBuilder("case $SLURM_PROCID in\n");
        for (int i = 0; i < tasks.size(); i++) {
            each.append(i).append(")\n").append(tasks.get(i).becomeTheProcess()).append(";;\n");
        }
        // Every task gets the script on its standard input. The job must outlive a task that dies.
        // Unbound, the tasks on a host share all the CPUs that the job has there.
        String script = String.join(
                "\n",
                "#!/bin/sh",
                "SLURM_HOSTFILE=$(mktemp) || exit 1",
                "export SLURM_HOSTFILE",
                "printf '%s\\n' " + Shell.quote(nodes) + " >\"$SLURM_HOSTFILE\"",
                "printf %s " + Shell.quote(each + "esac\n") + " | srun " + Shell.quote(layout)
                        + " --cpu-bind=none --kill-on-bad-exit=0 --wait=0 --label sh -c "
                        + Shell.quote(Shell.FROM_INPUT),
                "code=$?",
                "rm -f \"$SLURM_HOSTFILE\"",
                "exit $code\n");
        Path hostFile = Files.write(Files.createTempFile("dabc-hosts", ""), nodes);
        try {
            List<String> command = Stream.of(
                            List.of("sbatch", mode, "--no-requeue"),
                            layout,
                            cpuRequest(nodes),
                            options,
                            List.of("--job-name=" + name))
                    .flatMap(List::stream)
                    .toList();
            return slurm.answer(command, Map.of("SLURM_HOSTFILE", hostFile.toString()), script);
        } finally {
            Files.delete(hostFile);
        }
    }

    /** As many CPUs for each task as it can use, but no more than lets all tasks fit on their hosts. */
    private List<String> cpuRequest(List<String> nodes) throws InterruptedException {
        if (options.stream().anyMatch(option -> option.startsWith("--cpus-per-") || option.startsWith("-c"))) {
            return List.of();
        }
        Map<String, Integer> cpus = slurm.cpusOf(new TreeSet<>(nodes));
        int each = WANTED_CPUS_PER_TASK;
        for (String node : nodes) {
            Integer there = cpus.get(node);
            each = Math.min(each, there == null ? FALLBACK_CPUS_PER_TASK : there / Collections.frequency(nodes, node));
        }
        return List.of("--cpus-per-task=" + Math.max(1, each));
    }

    int status() throws InterruptedException {
        List<Job> jobs = slurm.jobs(name);
        if (jobs.isEmpty()) {
            Terminal.error("The setup has no Slurm job");
        }
        jobs.forEach(job -> Terminal.info("The Slurm job " + job.id() + " is " + job.state() + ": " + job.place()));
        return jobs.isEmpty() ? 3 : 0;
    }

    int end(boolean force) throws InterruptedException {
        List<Job> jobs = slurm.jobs(name);
        for (Job job : jobs) {
            slurm.cancel(job, force || !job.state().equals("RUNNING") ? List.of() : List.of("--signal=INT"));
        }
        long deadlineNs = System.nanoTime() + ENDING.toNanos();
        while (!slurm.jobs(name).isEmpty()) {
            if (System.nanoTime() - deadlineNs > 0) {
                throw new DabcException("the Slurm job has not ended; try dabc cluster kill");
            }
            Thread.sleep(POLL_MS);
        }
        Terminal.info(jobs.isEmpty() ? "The setup has no Slurm job" : "The Slurm job has ended");
        return 0;
    }
}
