package dabc.itests.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShellTest {
    private static final String TO_FILE = """
            <dabc version="2">
              <Variables><count value="0"/></Variables>
              <Context name="Test">
                <Run><lib value="libDabcMbs.so"/></Run>
                <Module name="Source" class="mbs::GeneratorModule" NumEvents="${count}" EventsPerSecond="20000"/>
                <Module name="Builder" class="mbs::CombinerModule" NumInputs="1">
                  <OutputPort name="Output" url="lmd://run.lmd"/>
                </Module>
                <Connection output="Source/Output" input="Builder/Input0"/>
              </Context>
              <Context name="Other"><Run><ctrl value="false"/></Run></Context>
            </dabc>
            """;

    @TempDir
    Path folder;

    private Path setup() throws IOException {
        return Files.writeString(folder.resolve("setup.xml"), TO_FILE);
    }

    @Test
    void aScriptDrivesAndReadsANode() throws Exception {
        try (Program shell = Shells.script(folder, """
                \uFEFFdabc:state\r
                # The modules do not exist yet.
                dabc:set Source/SubeventSize 64
                dabc:configure; enable
                dabc:call Builder StartFile "FileName=a copy.lmd"
                dabc:start
                dabc:await Ready 100
                echo built (dabc:get Builder/EventsBuilt)
                dabc:get Source/Sub*
                dabc:tree
                dabc:commands Builder
                dabc:plugins
                dabc:describe mbs::LmdOutput
                lb
                scr:list
                exit
                dabc:error
                """, setup(), "--context", "Test", "count=500")) {
            shell.expectExit(0);

            assertThat(shell.err()).isEmpty();
            assertThat(shell.out())
                    .startsWith("Halted\n")
                    .contains("CurrentFile = a copy_0000.lmd", "built 500", "Source/SubeventSize = 64")
                    .containsPattern("Input0 +input queue 0/5")
                    .containsPattern("Pools/WorkPool +buffers in use \\d+/\\d+")
                    .contains(
                            "Builder StopFile: ", "stands for libDabcMbs.so", "MbsFileSizeLimit  [takes: number from 0")
                    .containsPattern("Active.*Gogo Runtime")
                    .contains("dabc.shell.internal.ShellCommand in bundle")
                    .endsWith(" Halted\n");
        }
        assertThat(Lmd.info(folder, "a copy_0000.lmd"))
                .containsEntry("events", "500")
                .containsEntry("bytes", "84000");
    }

    @Test
    void eachFailureIsToldOnceAndTheScriptGoesOn() throws Exception {
        try (Program shell = Shells.script(folder, """
                dabc:start
                dabc:set Source/SubevntSize 64
                dabc:set Source/SubeventSize many
                dabc:set Source/SubeventSize
                dabc:save setup.xml
                dabc:await Running 0.1
                nonsense
                dabc:configure
                dabc:set Source/SubeventSize 8
                dabc:state
                """, setup(), "--context", "0")) {
            shell.expectExit(1);

            assertThat(shell.out()).contains("\nConfigured\n");
            assertThat(shell.err().lines())
                    .zipSatisfy(
                            List.of(
                                    "DoStart is not allowed in the state Halted",
                                    "did you mean Source/SubeventSize?",
                                    "must be a whole number",
                                    "usage: dabc:set PATH VALUE",
                                    "cannot write setup.xml: the file exists",
                                    "has not become Running",
                                    "Command not found: nonsense",
                                    "can be changed only while Halted"),
                            (line, cause) -> assertThat(line).contains(cause));
        }
        assertThat(folder.resolve("setup.xml")).hasContent(TO_FILE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"INT", "TERM", "end of input"})
    void aRunningNodeHaltsInOrder(String cause) throws Exception {
        try (Program shell = Program.dabc(folder, "shell", setup(), "--context", "Test")) {
            shell.type("configure; enable; start; watch Builder/EventsBuilt");
            shell.awaitOutput("Builder/EventsBuilt = [1-9]");
            if (cause.equals("end of input")) {
                shell.endInput();
            } else {
                shell.type(cause.equals("INT") ? "echo asleep; sleep 1000" : "echo asleep");
                shell.awaitOutput("^asleep");
                shell.signal(cause);
            }
            shell.expectExit(0);

            assertThat(shell.err()).isEmpty();
            assertThat(Lmd.info(folder, "run_0000.lmd"))
                    .containsEntry("events", shell.awaitOutput("(\\d+) events built"))
                    .containsEntry("gaps", "0");
        }
    }

    @Test
    void aMissingBundleIsNamedAndThenDroppedIn() throws Exception {
        Path home = folder.resolve("home");
        Program.start(folder, Map.of(), "cp", "-r", Places.HOME, home).expectExit(0);
        Path jar = Shells.jarOf(home, "dabc.mbs");
        Path aside = Files.move(jar, folder.resolve("aside"));

        try (Program shell = Program.start(
                folder, Map.of(), home.resolve("bin/dabc"), "shell", setup(), "--context", "Test", "count=300")) {
            shell.type("dabc:configure");
            shell.awaitOutput("setup.xml:4: unknown library libDabcMbs.so");
            Files.move(aside, jar);
            shell.awaitOutput("Deployed dabc.mbs");
            shell.type("dabc:halt; dabc:configure; dabc:enable; dabc:start; dabc:await Ready");
            shell.endInput();
            shell.expectExit(1);
            assertThat(shell.err().lines()).hasSize(1);
        }
        assertThat(Lmd.info(folder, "run_0000.lmd")).containsEntry("events", "300");
    }

    @Test
    void aSavedSetupGivesTheSameValues() throws Exception {
        List<String> before;
        try (Program shell = Shells.script(folder, """
                set Combiner/NumInputs 3
                set Combiner/Input2/MbsServerPort 7123
                set Combiner/BufferSize 32768
                set Combiner/FileOutput/MbsFileName 'a&b <"é">.lmd'
                set Pools/WorkPool/NumBuffers 77
                set halttime 3.5
                save saved.xml
                get *
                """, Shells.EXAMPLES.resolve("combiner.xml"), "port1=7001")) {
            before = values(shell.expectExit(0));
        }
        assertThat(before)
                .contains(
                        "Combiner/Input1/MbsServerPort = 7001",
                        "Combiner/Input2/MbsServerPort = 7123",
                        "Combiner/Input2/BufferSize = 32768",
                        "Combiner/FileOutput/MbsFileName = a&b <\"é\">.lmd",
                        "Pools/WorkPool/NumBuffers = 77",
                        "halttime = 3.5");

        try (Program shell = Shells.script(folder, "get *", "saved.xml")) {
            assertThat(values(shell.expectExit(0))).isEqualTo(before);
        }
    }

    private static List<String> values(Program shell) {
        return shell.out().lines().filter(line -> line.matches("\\D\\S* = .*")).toList();
    }

    @Test
    void aTerminalHasCompletionAndHistory() throws Exception {
        Map<String, String> environment = Map.of(
                "TERM",
                "xterm",
                "SHELL",
                "/bin/sh",
                "HOME",
                folder.toString(),
                "DABC",
                Places.HOME.resolve("bin/dabc").toString());
        String command = "stty cols 120 rows 40; exec \"$DABC\" shell " + setup().getFileName() + " --context Test";
        try (Program terminal =
                Program.start(folder, environment, Places.tool("script"), "-qec", command, "/dev/null")) {
            terminal.awaitOutput("Test> $");
            terminal.type("get Source/EventsPerS\t");
            terminal.awaitOutput("20000\\.0\\s+\\S*Test> $");
            // The arrow up.
            terminal.type("\u001BOA");
            terminal.awaitOutput("(?s)20000\\.0.*20000\\.0\\s+\\S*Test> $");
            terminal.type("half a line\u0003");
            terminal.awaitOutput("(?s)20000\\.0.*20000\\.0.*Test> .*Test> .*Test> $");
            terminal.type("exit");
            terminal.expectExit(0);

            assertThat(terminal.output()).doesNotContain("WARN", "not found");
        }
        assertThat(folder.resolve(".dabc_history")).content().contains("get Source/EventsPerSecond");
    }
}
