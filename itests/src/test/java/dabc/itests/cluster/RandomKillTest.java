package dabc.itests.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.support.Program;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each role of a BNET gets kill -9. {@code -Ddabc.seed=N} chooses other nodes, another order and other moments. */
class RandomKillTest {
    /** Minutes at the paced rate, so that the sources outlast the kills on any machine. */
    private static final int EVENTS = 400_000;

    private static final List<String> READERS = List.of("Reader1", "Reader2");

    @TempDir
    Path folder;

    private final Random random = new Random(Long.getLong("dabc.seed", 2009));
    private final Map<String, Program> nodes = new HashMap<>();
    private final List<Program> programs = new ArrayList<>();
    private String nameServer;

    @AfterEach
    void endAll() {
        programs.forEach(Program::close);
        programs.forEach(program -> System.out.println("---\n" + program.output()));
    }

    private Program dabc(Object... arguments) {
        Program program = Program.dabc(folder, arguments);
        programs.add(program);
        return program;
    }

    private void start(String name, int rate) {
        nodes.put(
                name,
                dabc("run", "--context", name, "--dim", nameServer, "bnet.xml", "rate=" + rate, "events=" + EVENTS));
    }

    /** @param clusterKeys further settings of the controller */
    private void startCluster(String clusterKeys) throws Exception {
        Path setup = Example.copyTo(folder.resolve("bnet.xml"), "");
        // The generators fill only two words, and a returned reader must give the same data again.
        Files.writeString(
                setup,
                Files.readString(setup)
                        .replace("<Go4Random ", "<SubeventSize value=\"8\"/><Go4Random ")
                        .replace("<FileBase ", clusterKeys + "<FileBase "));
        nameServer = "127.0.0.1:" + dabc("dns", "--port", 0).awaitOutput("DIM name server: .*:(\\d+)$");
        nodes.put("Controller", dabc("run", "--context", "Controller", "--dim", nameServer, "--run", "bnet.xml"));
        Example.CONTEXTS.stream().skip(1).forEach(name -> start(name, 1500));
        Path record = Path.of(nodes.get("Controller").awaitOutput("Run 1 is recorded in (.*)$"));
        await().atMost(Program.PATIENCE)
                .untilAsserted(() -> assertThat(record)
                        .content()
                        .contains(Example.CONTEXTS.stream()
                                .map(name -> "\"name\": \"" + name)
                                .toList()));
        await().atMost(Program.PATIENCE)
                .until(() -> Stream.of(folder.toFile().listFiles((parent, name) -> name.endsWith(".lmd")))
                                .mapToLong(File::length)
                                .sum()
                        > 50_000);
    }

    private void killAtSomeMoment(String name) throws Exception {
        Thread.sleep(random.nextInt(1000));
        nodes.remove(name).signal("KILL").awaitExit();
    }

    /** The readers give the rest of their events at once. */
    private void finish() throws Exception {
        for (String reader : READERS) {
            if (nodes.containsKey(reader)) {
                send("*/" + reader + "*/SetParameter*", "EventsPerSecond.Readout0=0");
            }
        }
        nodes.get("Controller").awaitOutput("(?s)\\d Running$.*\\d Ready$");
        send("*/Controller*/DoHalt*");
    }

    private void send(Object... arguments) throws InterruptedException {
        dabc(Stream.concat(Stream.of("dim", "send", "--dim", nameServer, "--timeout", 100), Stream.of(arguments))
                        .toArray())
                .expectExit(0);
    }

    private String recoverAndVerify() throws InterruptedException {
        dabc("lmd", "recover", "run_*.lmd").expectExit(0);
        return dabc("runs", "verify").expectExit(0).out();
    }

    @Test
    void whenEachReturnsEveryEventIsWhole() throws Exception {
        startCluster("");
        List<String> victims = new ArrayList<>(
                List.of("Controller", READERS.get(random.nextInt(2)), "Builder" + random.nextInt(1, 4)));
        Collections.shuffle(victims, random);
        System.out.println("The victims are " + victims);
        // The next is killed whether or not this one is back.
        for (String victim : victims) {
            killAtSomeMoment(victim);
            start(victim, 0);
        }
        victims.forEach(victim -> nodes.get(victim).awaitState("Running"));
        finish();

        assertThat(recoverAndVerify()).contains("Run 1 is incomplete");
        Example.assertWhole(folder, EVENTS);
    }

    @Test
    void whenASenderStaysAwayTheOtherLosesNothingAndTheRecordCountsWhatIsMissing() throws Exception {
        startCluster("<SenderTimeout value=\"1\"/>");
        String victim = READERS.get(random.nextInt(2));
        killAtSomeMoment(victim);
        finish();

        String verdict = recoverAndVerify();
        assertThat(verdict).contains("Run 1 is incomplete", victim + ": it died");
        long lacking = Pattern.compile("FragmentsLost is (\\d+)")
                .matcher(verdict)
                .results()
                .mapToLong(count -> Long.parseLong(count.group(1)))
                .sum();
        assertThat(Example.merge(folder))
                .containsEntry("events", Integer.toString(EVENTS))
                .containsEntry("subevents", Long.toString(4L * EVENTS - 2 * lacking));
    }
}
