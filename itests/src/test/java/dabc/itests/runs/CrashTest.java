package dabc.itests.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import dabc.mbs.internal.cli.Figures;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** kill -9 of a single node, and what the tools make of what it leaves. */
class CrashTest {
    private static final int KILLS = Integer.getInteger("dabc.kills", 2);

    @TempDir
    Path folder;

    private Program dabc(Object... arguments) {
        return Program.dabc(folder, arguments);
    }

    @Test
    void killedRunsAreAbortedKeepTheirNumbersAndVerifyAfterRecovery() throws Exception {
        Path setup = Recorded.setup(folder, "EventsPerSecond='100000'", "lmd://${name}?maxsize=1");
        Random random = new Random();
        for (int run = 1; run <= KILLS; run++) {
            try (Program node = dabc("run", setup, "name=killed" + run)) {
                node.awaitOutput("Run " + run + " is recorded");
                if (run == 1) {
                    assertIsSeenToRun(node);
                }
                int delayMs = random.nextInt(400);
                System.out.println("Run " + run + " is killed after " + delayMs + " ms");
                Thread.sleep(delayMs);
                node.signal("KILL").awaitExit();
            }
        }
        JsonNode runs = Recorded.JSON.readTree(
                dabc("runs", "list", "--json").expectExit(0).out());
        assertThat(runs.findValuesAsText("verdict")).hasSize(KILLS).containsOnly("aborted");

        System.out.print(dabc("lmd", "recover", "killed*.lmd").expectExit(0).out());
        for (JsonNode run : runs) {
            Path files = folder.resolve("killed" + run.get("number") + "_*.lmd");
            long events = Figures.of(List.of(files.toString())).events();
            assertThat(events).isGreaterThanOrEqualTo(run.get("events").asLong());
            if (events > 0) {
                Recorded.assertHold(files, events);
            }
            assertThat(dabc("runs", "verify", run.get("number")).expectExit(0).out())
                    .contains("is aborted", "died");
        }
    }

    /** From other processes, which have only the lock to go by, and over DIM. */
    private void assertIsSeenToRun(Program node) throws Exception {
        await().atMost(Program.PATIENCE).until(() -> Files.exists(folder.resolve("dabc-run-0001.json")));
        assertThat(dabc("runs", "show").expectExit(0).out()).startsWith("Run 1 is running");
        String nameServer = node.awaitOutput("DIM name server: (\\S+)");
        assertThat(dabc("dim", "send", "--dim", nameServer, "--timeout", 100, "*/Solo/Runs")
                        .expectExit(0)
                        .out())
                .contains("[{\"number\":1,", "\"verdict\":\"running\"");
    }

    @Test
    void verifyFindsAChangedByteAndAMissingFileInAFolderThatWasMoved() throws Exception {
        Path data = Files.createDirectory(folder.resolve("data"));
        dabc("run", Recorded.setup(folder, "NumEvents='2500'", "lmd://data/run?maxsize=0.1"))
                .expectExit(0);
        Path moved = Files.move(data, folder.resolve("moved"));
        Files.delete(moved.resolve("run_0002.lmd"));
        try (RandomAccessFile file =
                new RandomAccessFile(moved.resolve("run_0001.lmd").toFile(), "rw")) {
            file.seek(48 + 40);
            file.write(0x55);
        }

        assertThat(dabc("runs", "verify", "moved").expectExit(1).out())
                .containsPattern("OK .*run_0000.lmd: 942 events")
                .containsPattern("FAILED .*run_0001.lmd: it has 942 events .* but the record has")
                .containsPattern("FAILED .*run_0002.lmd: missing")
                .contains("1 of 3 files match");
        assertThat(Recorded.record(moved, 1)
                        .at("/nodes/0/bundles")
                        .get("dabc.mbs")
                        .asText())
                .isEqualTo(System.getProperty("dabc.version"));
    }

    @Test
    void go4ReadsARecoveredFile() throws Exception {
        String go4 = Places.reference("DABC_REF_GO4");
        dabc("run", Recorded.setup(folder, "NumEvents='100'", "lmd://run")).expectExit(0);
        try (RandomAccessFile file =
                new RandomAccessFile(folder.resolve("run_0000.lmd").toFile(), "rw")) {
            file.setLength(file.length() - 50);
            file.seek(16);
            file.writeInt(0);
        }
        dabc("lmd", "recover", "run_0000.lmd").expectExit(0);

        Map<String, Object> ours = Figures.of(List.of(folder + "/run_0000.lmd")).byName();
        assertThat(Program.start(folder, Map.of(), go4, "file", "run_0000.lmd")
                        .expectExit(0)
                        .out())
                .startsWith("events=99 ")
                .contains(Stream.of("bytes", "last", "crc")
                        .map(name -> name + "=" + ours.get(name))
                        .toList());
    }
}
