package dabc.itests.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.runs.Recorded;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node that is started warns of what {@code dabc check} warns of. */
class RunWarningsTest {
    private static final String SETUP = """
            <dabc version="2">
              <Variables><file value="${stem}.lmd"/><stem value="a"/><spare value="1"/></Variables>
              <Context name="Main">
                <Module name="P" class="mbs::PrescalerModule">
                  <Factr value="10"/>
                  <InputPort name="Input" url="lmd://Generator?events=100"/>
                  <OutputPort name="Output" url="lmd://${file}"/>
                </Module>
              </Context>%s
            </dabc>""";
    private static final String KEY = "s.xml:5: unknown key Factr: nothing reads it here; did you mean Factor?";
    private static final String OVERRIDE =
            "s.xml:2: the override flie has no effect: the setup has no such variable; did you mean file?";
    private static final String UNUSED = "s.xml:2: the override spare has no effect: nothing uses ${spare}";

    @TempDir
    Path folder;

    @BeforeEach
    void writeSetup() throws IOException {
        Files.writeString(folder.resolve("s.xml"), SETUP.formatted(""));
    }

    private List<String> recorded(int run) throws IOException {
        return Recorded.record(folder, run).at("/nodes/0/log").findValuesAsText("text");
    }

    private static List<String> warnings(Program program) {
        return program.err()
                .lines()
                .map(line -> line.replaceFirst("[\\d:.]+ WARNING |warning: ", ""))
                .toList();
    }

    @Test
    void runAndCheckSayTheSameAndTheRecordKeepsIt() throws Exception {
        Program check = Program.dabc(folder, "check", "s.xml", "flie=x", "spare=2", "stem=b");
        Program run = Program.dabc(folder, "run", "s.xml", "flie=x", "spare=2", "stem=b");

        assertThat(warnings(check.expectExit(0))).containsExactly(OVERRIDE, UNUSED, KEY);
        assertThat(warnings(run.expectExit(0))).containsExactly(OVERRIDE, UNUSED, KEY);
        assertThat(recorded(1)).containsExactly(OVERRIDE, UNUSED, KEY);
        assertThat(Recorded.record(folder, 1).get("verdict").asText()).isEqualTo("complete");
    }

    @Test
    void theShellWarnsOnceAndEachOfItsRunsHasTheWarning() throws Exception {
        Files.writeString(folder.resolve("s.xml"), SETUP.formatted("").replace("${file}", "${file}?maxsize=1"));
        try (Program shell = Program.dabc(folder, "shell", "s.xml", "flie=x")) {
            String run = "dabc:configure\ndabc:enable\ndabc:start\ndabc:halt";
            shell.type(run + "\n" + run);
            shell.endInput();
            assertThat(warnings(shell.expectExit(0))).containsExactly(OVERRIDE, KEY);
        }
        assertThat(recorded(1)).containsExactly(OVERRIDE, KEY);
        assertThat(recorded(2)).containsExactly(OVERRIDE, KEY);
    }

    @Test
    void aDefaultIsMisspeltOnlyIfNoContextReadsIt() throws Exception {
        Files.writeString(folder.resolve("s.xml"), SETUP.formatted("""

                <Context name="Other"><Module name="S" class="dabc::SplitterModule" Mistake="1"/></Context>
                <Defaults><Module name="*"><NumOutputs value="2"/><NumOutptus value="2"/></Module></Defaults>"""));
        Program run = Program.dabc(folder, "run", "s.xml", "--context", "Main").expectExit(0);

        assertThat(warnings(run))
                .containsExactly(
                        KEY, "s.xml:11: unknown key NumOutptus: nothing reads it here; did you mean NumOutputs?");
    }
}
