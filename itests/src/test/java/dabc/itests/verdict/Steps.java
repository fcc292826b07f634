package dabc.itests.verdict;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.itests.support.Program;
import dabc.itests.verdict.Detector.NumberFault;
import dabc.itests.verdict.Experiment.Action;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** What can happen during a run. A step that does not fit the present state does nothing. */
final class Steps {
    /** @param action gets random numbers of its own, so that timing does not change the later steps */
    record Step(String name, RandomAction action) {}

    interface RandomAction {
        void run(Random random) throws Exception;
    }

    /** Enough sound triggers after a fault that it is not taken for the ragged end of the run. */
    private static final int TRIGGERS_AFTER_FAULT = 30;

    private final Experiment experiment;
    private final Setup setup;
    private final Detector detector;
    private final Nodes nodes;

    /** Steps that wait for a node to notice something need data that flows. */
    private boolean mayBeBlocked;

    Steps(Experiment experiment) {
        this.experiment = experiment;
        setup = experiment.setup;
        detector = experiment.detector;
        nodes = experiment.nodes;
    }

    /** After these the run must be complete. A step that is listed several times is drawn more often. */
    List<Step> harmless() {
        List<Step> steps = new ArrayList<>();
        add(steps, 5, "triggers", random -> detector.fire(random.nextInt(1, 600), random.nextBoolean()));
        add(steps, 3, "pause", random -> Thread.sleep(random.nextInt(60)));
        add(steps, 2, "DoStop", random -> experiment.transition("DoStop"));
        add(steps, 3, "DoStart", random -> experiment.transition("DoStart"));
        add(steps, 2, "StartFile", random -> experiment.startFile("other" + random.nextInt(2)));
        add(steps, 1, "StopFile", random -> experiment.stopFile());
        add(steps, 1, "refused commands", random -> giveBadCommands());
        add(steps, 1, "a source is late", random -> detector.fireWithOneLate(200, random.nextInt(setup.sources())));
        add(steps, 1, "the acquisition is restarted", this::restartAcquisition);
        if (setup.isBnet()) {
            add(steps, 1, "DoStop to each worker", this::stopWorkers);
            add(steps, 1, "a builder is replaced", random -> replace(pick(setup.writerNames(), random)));
        }
        if (setup.readersMayLeave()) {
            add(steps, 1, "a reader is replaced", random -> replace(pick(setup.readerNames(), random)));
        }
        if (nodes instanceof NodeProcesses processes) {
            add(steps, 2, "SIGSTOP and SIGCONT", random -> suspend(processes.program(pick(setup.names(), random))));
        }
        return steps;
    }

    List<Step> faults() {
        List<Step> steps = new ArrayList<>();
        // A source that is alone has nothing to be compared with.
        for (NumberFault fault : setup.sources() > 1 ? List.of(NumberFault.values()) : List.<NumberFault>of()) {
            add(steps, 1, fault.name(), random -> {
                detector.fireWith(fault, random.nextInt(setup.sources()));
                detector.fire(TRIGGERS_AFTER_FAULT, false);
            });
        }
        add(steps, 1, "a source reconnects", random -> breakSource(random, Source::disconnect));
        add(steps, 1, "a source sends garbage", random -> breakSource(random, Steps::sendGarbage));
        add(steps, 1, "a source goes away", this::loseSource);
        add(steps, 1, "a file is deleted", random -> damageFile(random, Files::delete));
        add(steps, 1, "a file is cut", random -> damageFile(random, Steps::cutInHalf));
        add(steps, 1, "a file is replaced", random -> damageFile(random, Steps::replaceWithZeros));
        add(steps, 1, "the data folder is moved", this::moveFolder);
        add(steps, 1, "the disk is at its reserve", this::reachReserve);
        if (setup.isBnet() && !setup.readersMayLeave()) {
            add(steps, 1, "a reader leaves within a packet", this::replaceReaderWithinPacket);
        }
        add(steps, 1, "DoError", random -> fail(pick(setup.names(), random)));
        if (nodes instanceof NodeProcesses processes) {
            add(steps, 2, "writes fail", random -> failWrites(processes.program(pick(setup.writerNames(), random))));
            if (setup.isBnet()) {
                add(steps, 12, "kill -9", random -> kill(processes, pick(setup.names(), random)));
            }
        }
        return steps;
    }

    private static void add(List<Step> steps, int weight, String name, RandomAction action) {
        steps.addAll(Collections.nCopies(weight, new Step(name, action)));
    }

    static <T> T pick(List<T> some, Random random) {
        return some.get(random.nextInt(some.size()));
    }

    private boolean flows() throws Exception {
        return !mayBeBlocked && experiment.state() == State.RUNNING;
    }

    private void giveBadCommands() throws Exception {
        if (!experiment.expected.isDisturbed()) {
            assertThatThrownBy(() -> nodes.execute(setup.head(), "", "DoConfigure", Values.NONE))
                    .isInstanceOf(DabcException.class);
            // Without an open file the refusal would cost the events that were to be recorded.
            if (experiment.expected.isRecording()) {
                assertThatThrownBy(() -> experiment.orderFile(experiment.folder.resolve("setup.xml/run")))
                        .isInstanceOf(DabcException.class);
            }
        }
    }

    private void restartAcquisition(Random random) throws Exception {
        detector.fireSpecial(Detector.STOP_TRIGGER);
        if (random.nextBoolean()) {
            detector.countFromOne();
        }
        if (random.nextBoolean() && flows()) {
            experiment.reconnecting(detector.sources(), () -> detector.sources().forEach(Source::disconnect));
        }
        detector.fireSpecial(Detector.START_TRIGGER);
        detector.fire(TRIGGERS_AFTER_FAULT, false);
    }

    /** The controller follows by itself. */
    private void stopWorkers(Random random) throws Exception {
        if (flows() && !experiment.expected.isDisturbed()) {
            List<String> workers = new ArrayList<>(setup.names());
            workers.remove(setup.head());
            Collections.shuffle(workers, random);
            for (String worker : workers) {
                nodes.execute(worker, "", "DoStop", Values.NONE);
            }
            Experiment.awaitThat("the controller has stopped", () -> experiment.state() == State.READY);
        }
    }

    private void replace(String worker) throws Exception {
        // A reader can hand over what it holds only to builders that run.
        if (!experiment.expected.isDisturbed()
                && (flows() || setup.writerNames().contains(worker))) {
            experiment.replaceWorker(worker, () -> {
                nodes.end(worker);
                if (setup.readerNames().equals(List.of(worker))) {
                    Experiment.awaitThat("the data has ended", () -> experiment.state() == State.READY);
                }
            });
        }
    }

    private void replaceReaderWithinPacket(Random random) throws Exception {
        if (flows()) {
            String reader = pick(setup.readerNames(), random);
            experiment.replaceWorker(reader, () -> {
                detector.fireEndlessly();
                nodes.end(reader);
            });
            detector.awaitIdle();
        }
    }

    private static void suspend(Program node) throws Exception {
        node.signal("STOP");
        Thread.sleep(200);
        node.signal("CONT");
    }

    private interface SourceAction {
        void run(Source source) throws Exception;
    }

    private static void sendGarbage(Source source) {
        byte[] garbage = new byte[100];
        Arrays.fill(garbage, (byte) 0x5A);
        source.send(garbage);
    }

    private void breakSource(Random random, SourceAction fault) throws Exception {
        if (flows()) {
            int id = random.nextInt(setup.sources());
            Source source = detector.sources().get(id);
            experiment.reconnecting(List.of(source), () -> fault.run(source));
            detector.fireWith(NumberFault.SKIP, id);
            detector.fire(TRIGGERS_AFTER_FAULT, false);
        }
    }

    private void loseSource(Random random) throws Exception {
        if (flows()) {
            mayBeBlocked = true;
            Source source = pick(detector.sources(), random);
            String alarm = "No data from the MBS server at \\S+:" + source.port();
            detector.awaitIdle();
            long before = experiment.countInLog(alarm);
            source.goAway();
            Experiment.awaitThat("an alarm names the source", () -> experiment.countInLog(alarm) > before);
            detector.fire(random.nextInt(1, 100), false);
        }
    }

    private interface FileAction {
        void run(Path file) throws Exception;
    }

    private void damageFile(Random random, FileAction damage) throws Exception {
        mayBeBlocked = true;
        Thread.sleep(random.nextInt(100));
        List<Path> files = experiment.data.files();
        if (!files.isEmpty()) {
            try {
                damage.run(pick(files, random));
            } catch (NoSuchFileException removedAsEmpty) {
                // Its writer was faster.
            }
        }
    }

    private static void cutInHalf(Path file) throws Exception {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(channel.size() / 2);
        }
    }

    private static void replaceWithZeros(Path file) throws Exception {
        byte[] zeros = new byte[(int) Files.size(file) / 2];
        Files.delete(file);
        Files.write(file, zeros);
    }

    private void moveFolder(Random random) throws Exception {
        mayBeBlocked = true;
        Path data = experiment.data.path();
        if (Files.exists(data)) {
            Path away = Files.move(data, experiment.folder.resolve("moved" + random.nextInt()));
            detector.fire(random.nextInt(1, 600), true);
            Thread.sleep(random.nextInt(100));
            if (random.nextBoolean() && !Files.exists(data)) {
                Files.move(away, data);
            }
        }
    }

    private void reachReserve(Random random) throws Exception {
        mayBeBlocked = true;
        String writer = pick(setup.writerNames(), random);
        String reserve = setup.filePort() + "/MbsDiskReserve";
        experiment.attempt(() -> nodes.set(writer, reserve, "1e12"));
        detector.fire(random.nextInt(1, 600), true);
        Thread.sleep(random.nextInt(1200));
        if (random.nextBoolean()) {
            experiment.attempt(() -> nodes.set(writer, reserve, "0"));
        }
    }

    private void fail(String node) throws Exception {
        mayBeBlocked = true;
        experiment.attempt(() -> nodes.execute(node, "", "DoError", Values.NONE));
    }

    /** For a while the kernel refuses every write beyond the first bytes of a file. */
    private void failWrites(Program node) throws Exception {
        mayBeBlocked = true;
        limitFileSize(node, "100");
        detector.fire(300, true);
        Thread.sleep(300);
        limitFileSize(node, "unlimited");
    }

    private void limitFileSize(Program node, String bytes) throws InterruptedException {
        Program.start(
                        experiment.folder,
                        Map.of(),
                        "prlimit",
                        "--pid",
                        node.process().pid(),
                        "--fsize=" + bytes + ":")
                .expectExit(0);
    }

    private void kill(NodeProcesses processes, String name) throws Exception {
        if (!flows()) {
            return;
        }
        experiment.awaitRecord();
        detector.fire(500, true);
        Action killing = () -> processes.program(name).signal("KILL").awaitExit();
        if (name.equals(setup.head())) {
            killing.run();
            processes.open(name);
            Experiment.awaitThat("the controller has taken over", () -> experiment.state() == State.RUNNING);
        } else {
            Thread.sleep(20);
            killing.run();
            experiment.replaceWorker(name, () -> {});
        }
    }
}
