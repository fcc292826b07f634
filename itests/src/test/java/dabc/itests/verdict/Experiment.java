package dabc.itests.verdict;

import static org.awaitility.Awaitility.await;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.itests.support.Program;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/** A detector, its nodes and their folders, and the operator's commands with what each does to the expectation. */
final class Experiment implements AutoCloseable {
    interface Action {
        void run() throws Exception;
    }

    final Setup setup;
    final Path folder;
    final DataFolder data;
    final Detector detector;
    final Nodes nodes;
    Expectation expected;

    Experiment(Setup setup, Path folder, boolean asProcesses, Random random) throws IOException {
        this.setup = setup;
        this.folder = folder;
        data = new DataFolder(Files.createDirectory(folder.resolve("data")));
        // A quarter of the cases pass the wrap of the event number.
        int firstNumber = random.nextInt(4) == 0 ? -random.nextInt(1, 500) : 1;
        detector = new Detector(setup.sources(), firstNumber, random.nextLong());
        Path file = Files.writeString(
                folder.resolve("setup.xml"), setup.toXml(folder, data.path(), detector.sources(), random));
        nodes = asProcesses ? new NodeProcesses(file, setup.names()) : new NodesInProcess(file);
    }

    void beginRun() throws Exception {
        expected = new Expectation(setup.sources(), detector.triggers(), setup.withFile());
        reconnecting(detector.sources(), () -> {
            transition("DoConfigure");
            transition("DoEnable");
            transition("DoStart");
        });
    }

    /** Does something after which these sources get new clients, and waits for those. */
    void reconnecting(List<Source> sources, Action action) throws Exception {
        detector.awaitIdle();
        List<Socket> old = new ArrayList<>();
        sources.forEach(source -> old.add(source.client()));
        action.run();
        for (int i = 0; i < sources.size(); i++) {
            sources.get(i).awaitClientOtherThan(old.get(i));
        }
    }

    State state() throws Exception {
        return nodes.state(setup.head());
    }

    void transition(String command) throws Exception {
        boolean starts = command.equals("DoStart") && state() == State.READY;
        boolean done = attempt(() -> nodes.execute(setup.head(), "", command, Values.NONE));
        // With a FileBase, DoStart begins files even after StopFiles.
        if (done && starts && setup.isBnet() && setup.withFile()) {
            expected.fileStarted(detector.triggers());
        }
    }

    /** Says whether it was done. A refusal is an error unless something has gone wrong before. */
    boolean attempt(Action command) throws Exception {
        try {
            command.run();
            return true;
        } catch (DabcException refused) {
            if (!expected.isDisturbed()) {
                throw refused;
            }
            return false;
        }
    }

    void orderFile(Path file) throws Exception {
        if (setup.isBnet()) {
            nodes.execute(setup.head(), "App", "StartFiles", Values.from(Map.of("FileBase", file.toString())));
        } else {
            nodes.execute(setup.head(), "Combiner", "StartFile", Values.from(Map.of("FileName", file.toString())));
        }
    }

    void startFile(String name) throws Exception {
        if (attempt(() -> orderFile(data.path().resolve(name)))) {
            expected.fileStarted(detector.triggers());
        }
    }

    void stopFile() throws Exception {
        expected.fileStopped(data.events(), detector.triggers());
        String path = setup.isBnet() ? "App" : "Combiner";
        attempt(() -> nodes.execute(setup.head(), path, setup.isBnet() ? "StopFiles" : "StopFile", Values.NONE));
    }

    /** Ends a worker in the given way, starts its successor and waits until the controller has dealt with it. */
    void replaceWorker(String name, Action ending) throws Exception {
        String outcome = Pattern.quote(name) + " \\(node \\d+\\) (has joined the run|could not join)";
        long before = countInLog(outcome);
        reconnecting(setup.ofReader(name, detector.sources()), () -> {
            ending.run();
            nodes.open(name);
            awaitThat(name + " has joined", () -> countInLog(outcome) > before);
        });
    }

    /** A process that dies before this leaves only a record without nodes and files. */
    void awaitRecord() {
        awaitThat("the run has a record", () -> Files.exists(folder.resolve("dabc-run-0001.json")));
    }

    long countInLog(String regex) {
        return Pattern.compile(regex).matcher(nodes.log()).results().count();
    }

    static void awaitThat(String what, Callable<Boolean> condition) {
        await(what)
                .atMost(Program.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(10))
                .dontCatchUncaughtExceptions()
                .until(condition);
    }

    @Override
    public void close() throws IOException {
        try (detector) {
            nodes.close();
        }
    }
}
