package dabc.itests.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.itests.runs.Recorded;
import dabc.itests.support.Program;
import dabc.itests.verdict.Steps.Step;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** One case: a random setup, and one or two runs of random steps. The seed decides all but the timing. */
final class Trial {
    enum Kind {
        NODE,
        BNET,
        NODE_PROCESS,
        BNET_PROCESSES
    }

    private static final int MAX_STEPS = 14;

    private final Kind kind;
    private final Random random;
    private final List<String> history = new ArrayList<>();
    private final List<String> verdicts = new ArrayList<>();

    Trial(Kind kind, long seed) {
        this.kind = kind;
        // Neighbouring seeds would give Random the same first numbers.
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    /** Gives the verdict of each run, or throws with all that was done and logged. */
    List<String> run(Path folder) throws Exception {
        boolean bnet = kind == Kind.BNET || kind == Kind.BNET_PROCESSES;
        Setup setup = bnet ? Setup.drawBnet(random) : Setup.drawNode(random);
        boolean asProcesses = kind == Kind.NODE_PROCESS || kind == Kind.BNET_PROCESSES;
        try (Experiment experiment = new Experiment(setup, folder, asProcesses, random)) {
            try {
                for (String name : setup.names()) {
                    experiment.nodes.open(name);
                }
                if (!asProcesses && random.nextInt(8) == 0) {
                    play(experiment, 0);
                }
                play(experiment, random.nextBoolean() ? 0 : random.nextInt(1, 3));
                return verdicts;
            } catch (Exception | AssertionError e) {
                throw new AssertionError(
                        "%s\n%s\n%s\n%s".formatted(e, setup, String.join(", ", history), experiment.nodes.log()), e);
            }
        }
    }

    private void play(Experiment experiment, int faults) throws Exception {
        Steps steps = new Steps(experiment);
        List<Step> plan = new ArrayList<>();
        for (int i = random.nextInt(MAX_STEPS); i > 0; i--) {
            plan.add(Steps.pick(steps.harmless(), random));
        }
        List<Step> faulty = new ArrayList<>();
        for (int i = 0; i < faults; i++) {
            faulty.add(Steps.pick(steps.faults(), random));
            plan.add(random.nextInt(plan.size() + 1), faulty.get(i));
        }
        experiment.beginRun();
        // A source that misses the first triggers would only have started late.
        experiment.detector.fire(random.nextInt(10, 200), false);
        for (Step step : plan) {
            history.add(step.name());
            if (faulty.contains(step)) {
                experiment.expected.disturb();
            }
            step.action().run(new Random(random.nextLong()));
        }
        int due = end(experiment);
        JsonNode record = record(experiment);
        verdicts.add(record.get("verdict").asText());
        experiment.expected.check(record, experiment.data.events(), due, experiment.countInLog("written twice") > 0);
    }

    /** Gives the number of triggers that the sources had sent before. */
    private int end(Experiment experiment) throws Exception {
        experiment.detector.awaitIdle();
        int due = experiment.detector.triggers();
        // Without a file, the events that DoHalt still takes could not be counted.
        if (random.nextInt(3) == 0 && experiment.expected.isRecording()) {
            history.add("the sources send on");
            experiment.detector.fireEndlessly();
        }
        List<String> ways = experiment.nodes instanceof NodeProcesses
                ? List.of("DoHalt", "INT", "TERM", "KILL")
                : List.of("DoHalt");
        String way = Steps.pick(ways, random);
        history.add(way);
        if (experiment.nodes instanceof NodeProcesses processes && !way.equals("DoHalt")) {
            signal(experiment, processes, way);
        } else {
            experiment.transition(way);
        }
        experiment.detector.awaitIdle();
        return due;
    }

    /** The workers get it too, as from a batch system, or are left to their controller. */
    private void signal(Experiment experiment, NodeProcesses processes, String signal) throws Exception {
        boolean kills = signal.equals("KILL");
        List<String> names =
                random.nextBoolean() || kills ? experiment.setup.names() : List.of(experiment.setup.head());
        history.add("to " + names);
        if (kills) {
            experiment.expected.disturb();
            experiment.awaitRecord();
        }
        for (String name : names) {
            processes.program(name).signal(signal);
        }
        for (String name : names) {
            int exitCode = processes.program(name).awaitExit();
            assertThat(exitCode == 0 || experiment.expected.isDisturbed())
                    .as("%s exits with %d", name, exitCode)
                    .isTrue();
        }
    }

    private JsonNode record(Experiment experiment) throws Exception {
        int number = verdicts.size() + 1;
        if (experiment.nodes instanceof NodesInProcess) {
            return Recorded.record(experiment.folder, number);
        }
        // After a death the command completes the record, which must then have every file that holds events.
        JsonNode record = Recorded.JSON.readTree(Program.dabc(experiment.folder, "runs", "show", "--json", number)
                .expectExit(0)
                .out());
        List<String> listed = record.get("files").findValuesAsText("path");
        for (Path file : experiment.data.files()) {
            if (!DataFolder.eventsIn(file).isEmpty()) {
                assertThat(listed).contains(experiment.folder.relativize(file).toString());
            }
        }
        return record;
    }
}
