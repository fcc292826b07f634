package dabc.itests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.itests.runs.Recorded;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Disks that are slow, fail or hang. strace does that to the system calls on the data file, in the real process. */
class DiskFaultsTest {
    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("run_0000.lmd");
    }

    private Program runWith(String call, String fault) throws Exception {
        String strace = Places.tool("strace");
        assumeTrue(Program.start(folder, Map.of(), strace, "true").awaitExit() == 0, "tracing is not allowed here");
        return Program.start(
                folder,
                Map.of(),
                strace,
                "--follow-forks",
                "--seccomp-bpf",
                "--output=calls",
                "--trace=" + call,
                "--trace-path=" + file(),
                "--inject=" + call + ":" + fault,
                Places.HOME.resolve("bin/dabc"),
                "run",
                "setup.xml");
    }

    private static ProcessHandle nodeOf(Program strace) {
        return strace.process().children().findFirst().orElseThrow();
    }

    private void awaitBytes(long bytes) {
        await().atMost(Program.PATIENCE).until(() -> file().toFile().length() > bytes);
    }

    private static long residentKb(ProcessHandle process) throws IOException {
        return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(line -> line.startsWith("RssAnon"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aSlowDiskHoldsTinyEventsUpInBoundedMemory() throws Exception {
        Recorded.setup(folder, "NumSubevents='1' SubeventSize='4'", "lmd://run");
        try (Program traced = runWith("writev", "delay_enter=20ms")) {
            traced.awaitOutput("DIM name server");
            awaitBytes(1 << 20);
            long beforeKb = residentKb(nodeOf(traced));
            // Over 50 writes, and so a second, in which the generator could make hundreds of MB.
            awaitBytes(file().toFile().length() + (6 << 20));
            assertThat(residentKb(nodeOf(traced)) - beforeKb).isLessThan(50_000);
            nodeOf(traced).destroy();
            traced.expectExit(0);
        }
        JsonNode run = Recorded.record(folder, 1);
        assertThat(run.get("verdict").asText()).isEqualTo("complete");
        assertThat(Files.readString(folder.resolve("calls"))).contains("(DELAYED)");
        Recorded.assertHold(file(), Recorded.count(run, "EventsSent"));
    }

    @Test
    void aSyncThatFailsStopsTheRunAndMarksItsFile() throws Exception {
        Recorded.setup(folder, "EventsPerSecond='20000'", "lmd://run?sync=0.05");
        try (Program traced = runWith("fdatasync", "error=EIO:when=1")) {
            assertThat(traced.expectExit(1).err()).contains("cannot sync run_0000.lmd: Input/output error");
        }
        JsonNode run = Recorded.record(folder, 1);
        assertThat(run.get("verdict").asText()).isEqualTo("aborted");
        assertThat(run.get("reasons").toString()).contains("run_0000.lmd could not be closed");
        Recorded.assertHold(folder.resolve("run_*.lmd"), Recorded.count(run, "EventsSent"));
    }

    @Test
    void sigtermEndsANodeThatIsStuckInASystemCall() throws Exception {
        // Opening a pipe that nobody writes to blocks, and no interrupt ends it.
        Program.start(folder, Map.of(), "mkfifo", "pipe.lmd").expectExit(0);
        Files.writeString(folder.resolve("setup.xml"), """
                <dabc><Context><Run><transitiontimeout value='1'/><halttime value='0.2'/></Run>
                <Module name='A' class='mbs::GeneratorModule'><OutputPort name='Output' url='lmd://run'/></Module>
                <Module name='T' class='mbs::TransmitterModule'><InputPort name='Input' url='lmd://pipe.lmd'/></Module>
                </Context></dabc>""");
        try (Program node = Program.dabc(folder, "run", "setup.xml")) {
            node.awaitOutput("Writing run_0000.lmd|DoConfigure failed");
            node.process().toHandle().destroy();
            assertThat(node.expectExit(1).output()).contains("took longer", "Halted");
        }
    }
}
