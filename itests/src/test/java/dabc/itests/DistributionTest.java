package dabc.itests;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DistributionTest {
    @TempDir
    Path folder;

    /** This JDK, and a newer one if DABC_OTHER_JAVA_HOME names it. */
    static Stream<String> javaHomes() {
        return Stream.of(System.getProperty("java.home"), System.getenv("DABC_OTHER_JAVA_HOME"))
                .filter(Objects::nonNull);
    }

    private static Map<Path, Object> snapshot(Path tree) throws IOException {
        try (Stream<Path> all = Files.walk(tree)) {
            return all.collect(
                    Collectors.toMap(path -> path, path -> path.toFile().lastModified()));
        }
    }

    @ParameterizedTest
    @MethodSource("javaHomes")
    void theArchiveRunsFromAReadOnlyPathWithASpaceAndLeavesNothingBehind(String javaHome) throws Exception {
        Path installed = Files.createDirectory(folder.resolve("shared 100% disk"));
        Path work = Files.createDirectory(folder.resolve("work"));
        Program.start(installed, Map.of(), "sh", "-c", "tar xzf \"$0\" && chmod -R a-w .", Places.ARCHIVE)
                .expectExit(0);
        // Root may write anyway, so the tree is compared as well.
        Map<Path, Object> before = snapshot(installed);

        Program demo = Program.start(
                        work,
                        Map.of("JAVA_HOME", javaHome, "TMPDIR", work.toString(), "DABC_JAVA_OPTS", ""),
                        installed.resolve(Places.NAME + "/bin/dabc"),
                        "demo",
                        "--seconds",
                        "1")
                .expectExit(0);

        assertThat(demo.out()).contains("OK: all 5000");
        assertThat(demo.err()).isEmpty();
        assertThat(snapshot(installed)).isEqualTo(before);
        assertThat(work).isEmptyDirectory();
        Program.start(installed, Map.of(), "chmod", "-R", "u+w", ".").expectExit(0);
    }

    @Test
    void aPreparedInstallationTakesClassesFromItsArchiveAndPassesOverAStaleOne() throws Exception {
        Path installed = Files.createDirectory(folder.resolve("my disk"));
        Program.start(installed, Map.of(), "tar", "xzf", Places.ARCHIVE).expectExit(0);
        Path home = installed.resolve(Places.NAME);

        Program.start(folder, Map.of(), home.resolve("bin/dabc_prepare")).expectExit(0);

        Map<String, String> tracing = Map.of("DABC_JAVA_OPTS", "-Xlog:class+load");
        assertThat(Program.start(folder, tracing, home.resolve("bin/dabc"), "--version")
                        .expectExit(0)
                        .out())
                .contains("dabc.core.internal.cli.Dispatcher source: shared objects file");
        Path moved = Files.move(home, folder.resolve("moved"));
        Program stale = Program.start(folder, Map.of("DABC_JAVA_OPTS", ""), moved.resolve("bin/dabc"), "--version")
                .expectExit(0);
        assertThat(stale.out() + stale.err()).matches("DABC for Java \\S+\n");
    }

    @Test
    void aTerminalShowsALiveRateLine() throws Exception {
        String command = "exec '" + Places.HOME.resolve("bin/dabc") + "' demo --seconds 60";
        try (Program terminal = Program.start(
                folder,
                Map.of("TERM", "xterm", "SHELL", "/bin/sh"),
                Places.tool("script"),
                "-qec",
                command,
                "/dev/null")) {
            terminal.awaitOutput("Running 0:\\d\\d:\\d\\d \\| Combiner [1-9][\\d.]* Ev/s, [\\d.]+ KB/s");

            terminal.type("\u0003");

            assertThat(terminal.expectExit(0).out()).contains("OK: all ");
        }
    }

    @Test
    void runtimeEndsTheRun() throws Exception {
        Files.writeString(
                folder.resolve("s.xml"),
                "<dabc><Context><Run><runtime value='0.2'/></Run><Module name='G' class='mbs::GeneratorModule'/></Context></dabc>");

        assertThat(Program.dabc(folder, "run", "s.xml").expectExit(0).out()).containsSubsequence("Running", "Halted");
    }
}
