package dabc.itests.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AbbTest {
    private static final Path EXAMPLE = Places.HOME.resolve("examples/abb.xml");

    @TempDir
    Path folder;

    /** The home folder is a file here, so JNA can unpack nothing in it. */
    private Program runExample(Object variable) throws Exception {
        Path home = Files.createFile(folder.resolve("home"));
        String options = "-Xlog:class+load:file=classes.txt -Duser.home=" + home;
        return Program.start(
                folder,
                Map.of("DABC_JAVA_OPTS", options, "XDG_CACHE_HOME", "", "TMPDIR", folder.toString()),
                Places.HOME.resolve("bin/dabc"),
                "run",
                EXAMPLE,
                "seconds=0.3",
                variable);
    }

    @Test
    void aMissingDeviceFileIsAFailureAndNoReasonToSimulate() throws Exception {
        Path device = folder.resolve("fpga0");
        try (Program run = runExample("device=" + device).expectExit(1)) {
            assertThat(run.out()).contains("Failure");
            assertThat(run.err())
                    .contains("cannot open " + device + ": No such file or directory")
                    .hasLineCount(1);
        }
        assertThat(folder.resolve("classes.txt")).content().contains("com.sun.jna.Native ");
    }

    @Test
    void theSimulatedBoardSaysSoAndLoadsNothingNative() throws Exception {
        try (Program run = runExample("simulated=true").expectExit(0)) {
            assertThat(run.out()).contains("Running");
            assertThat(run.err()).contains("SIMULATED board");
        }
        assertThat(folder.resolve("classes.txt")).content().doesNotContain("com.sun.jna.Native ");
    }
}
