package dabc.itests.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.runs.Recorded;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the launchers take from a host: its coreutils and its systemd. */
class HostToolsTest {
    @TempDir
    Path folder;

    /** Puts a script of this name in front of the real tools, and gives the PATH for that. */
    static String fakeTool(Path folder, String name, String script) throws IOException {
        Path tools = Files.createDirectories(folder.resolve("tools"));
        Files.setPosixFilePermissions(
                Files.writeString(tools.resolve(name), "#!/bin/sh\n" + script + "\n"),
                PosixFilePermissions.fromString("rwxr-xr-x"));
        return tools + ":" + System.getenv("PATH");
    }

    /** A fake env that lacks the option, as that of coreutils 8.30 does. */
    private Map<String, String> oldCoreutils() throws IOException {
        return Map.of("PATH", fakeTool(folder, "env", """
                case $1 in --default-signal*) echo "env: unrecognized option '$1'" >&2; exit 125 ;; esac
                exec /usr/bin/env "$@"
                """));
    }

    private void awaitRecord() {
        await().atMost(Program.PATIENCE).until(() -> Files.exists(folder.resolve("dabc-run-0001.json")));
    }

    @Test
    void stopHaltsInOrderOnAHostWithOldCoreutilsAndNoPerl() throws Exception {
        Map<String, String> host = oldCoreutils();
        fakeTool(folder, "perl", "exit 127");
        Path setup = Recorded.setup(folder, "EventsPerSecond='1000'", "lmd://run");
        try {
            Program.start(folder, host, Example.DABC, "cluster", "start", setup).expectExit(0);
            awaitRecord();
            assertThat(Program.start(folder, host, Example.DABC, "cluster", "stop", setup)
                            .expectExit(0)
                            .out())
                    .contains("stopped");
        } finally {
            Program.dabc(folder, "cluster", "kill", setup).awaitExit();
        }
        assertThat(Recorded.record(folder, 1).get("verdict").asText()).isEqualTo("complete");
    }

    @Test
    void sigintHaltsAScriptsBackgroundJobWithOldCoreutils() throws Exception {
        Places.tool("perl");
        Path setup = Recorded.setup(folder, "EventsPerSecond='1000'", "lmd://run");
        try (Program node = Program.start(
                folder, oldCoreutils(), "sh", "-c", "trap '' INT; exec \"$@\"", "-", Example.DABC, "run", setup)) {
            awaitRecord();
            node.signal("INT").expectExit(0);
        }
        assertThat(Recorded.record(folder, 1).get("verdict").asText()).isEqualTo("complete");
    }

    @Test
    void systemdGivesTheContextsNameAsItIs() throws Exception {
        String unit = Files.readString(Places.HOME.resolve("etc/systemd/dabc@.service"));
        Files.writeString(folder.resolve("dabc@.service"), unit.replace("/opt/dabc/bin/dabc", "/bin/true"));
        try (Namespace net = new Namespace(folder)) {
            // At this level systemd prints the unit as it has understood it. Nothing is started.
            Program verify = net.start(
                    Map.of("SYSTEMD_LOG_LEVEL", "debug", "SYSTEMD_LOG_TARGET", "console"),
                    Places.tool("systemd-analyze"),
                    "verify",
                    "--man=no",
                    "./dabc@Builder-1.service");
            assertThat(verify.expectExit(0).out()).containsPattern("Command Line: .* --context Builder-1 ");
        }
    }
}
