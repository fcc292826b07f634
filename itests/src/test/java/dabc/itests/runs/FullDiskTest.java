package dabc.itests.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node fills a real file system of 16 MB, which is mounted in a namespace of its own. */
class FullDiskTest {
    private static final String MOUNT = "mount -t tmpfs -o size=16m small disk";

    @TempDir
    Path folder;

    private Program inNamespace(String script) {
        return Program.start(
                folder,
                Map.of(),
                Places.tool("unshare"),
                "--mount",
                "sh",
                "-c",
                script,
                Places.HOME.resolve("bin/dabc"));
    }

    /** Gives what the node complained of. What was on the disk is in {@code kept} afterwards. */
    private String fill(String options) throws Exception {
        Files.createDirectory(folder.resolve("disk"));
        assumeTrue(inNamespace(MOUNT).awaitExit() == 0, "mounting needs root");
        Recorded.setup(folder, "EventsPerSecond='150000'", "lmd://disk/run?maxsize=5" + options);
        return inNamespace(MOUNT + " && \"$0\" run setup.xml; code=$?; cp -a disk kept; exit $code")
                .expectExit(1)
                .err();
    }

    @Test
    void theAlarmComesFirstAndTheReserveTakesAllThatWasUnderWay() throws Exception {
        assertThat(fill("")).containsSubsequence("is filling up", "the disk is full but for the MbsDiskReserve");

        JsonNode run = Recorded.record(folder.resolve("kept"), 1);
        assertThat(run.get("verdict").asText()).isEqualTo("aborted");
        assertThat(run.get("reasons")).singleElement().asString().contains("the disk is full");
        Recorded.assertHold(folder.resolve("kept/run_*.lmd"), Recorded.count(run, "EventsSent"));
    }

    @Test
    void withoutAReserveTheFilesStayWholeAndTheRecordCountsWhatFoundNoRoom() throws Exception {
        String complaints = fill("&reserve=0");

        JsonNode run = Recorded.record(folder.resolve("kept"), 1);
        assertThat(run.get("verdict").asText()).isEqualTo("aborted");
        assertThat(complaints).contains("is filling up", "No space left on device");
        long named = Pattern.compile("(\\d+) events")
                .matcher(run.get("reasons").toString())
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
        Recorded.assertHold(folder.resolve("kept/run_*.lmd"), Recorded.count(run, "EventsSent") - named);
        Program.dabc(folder, "runs", "verify", "kept").expectExit(0);
    }
}
