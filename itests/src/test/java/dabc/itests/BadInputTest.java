package dabc.itests;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
    @TempDir
    Path folder;

    private Path setup(String run, String module) throws IOException {
        return Files.writeString(
                folder.resolve("s.xml"),
                "<dabc version='1'><Context name='A'>\n<Run>" + run + "</Run>\n" + module + "\n</Context></dabc>");
    }

    private void assertOneMessage(Program program, String message) throws InterruptedException {
        assertThat(program.expectExit(1).err().lines())
                .singleElement()
                .asString()
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "<lib value='libDabcMbs.so'>| | s.xml:2: malformed XML",
                "<lib value='${DABCSYS}/lib/libDabcMBS.so'/>| | s.xml:2: unknown library libDabcMBS.so",
                "<func value='InitMbsGenerater'/>| | s.xml:2: unknown function InitMbsGenerater; did you mean InitMbsGenerator?",
                "<runfunc value='Nothing'/>| | s.xml:2: unknown function Nothing",
                "| <Application class='my::Absent'/>| s.xml:3: unknown class my::Absent",
                "<func value='InitMbsGenerator'/>| <Module name='Generator'><BufferSize value='${size}'/></Module>| s.xml:3: unknown variable ${size}",
                "<func value='InitMbsGenerator'/>| <Module name='Generator'><BufferSize value='16k'/></Module>| s.xml:3: BufferSize is \"16k\", but must be a whole number",
                "| <Module name='G' class='mbs::GeneratorModule'><OutputPort name='Output' url='lmd://absent/run'/></Module>| s.xml:3: cannot create a file for absent/run",
                "<logfile value='absent/log'/>| | s.xml:2: cannot write the log file"
            })
    void aBadSetupGetsOneMessageWithFileLineAndCause(String run, String module, String message) throws Exception {
        assertOneMessage(
                Program.dabc(
                        folder,
                        "run",
                        setup(Objects.toString(run, ""), Objects.toString(module, ""))
                                .getFileName()),
                message);
    }

    @Test
    void aBusyPortIsNamed() throws Exception {
        try (ServerSocket other = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Program node = Program.dabc(
                    folder, "run", Places.HOME.resolve("examples/generator.xml"), "port=" + other.getLocalPort());

            assertOneMessage(
                    node,
                    "generator.xml:19: cannot listen on port " + other.getLocalPort()
                            + " of 127.0.0.1: Address already in use");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {"<| | 7", "<lib value='libX.so'/>| | 254", "| <Application class='X'/>| 253"})
    void dabcRunKeepsTheOriginalsExitCodes(String run, String module, int code) throws Exception {
        Path file = setup(Objects.toString(run, ""), Objects.toString(module, ""));

        assertThat(Program.start(folder, Map.of(), Places.HOME.resolve("bin/dabc_run"), file)
                        .awaitExit())
                .isEqualTo(code);
    }

    @Test
    void aFailedWriteEndsTheRunAndLeavesWholeFilesWithoutAGap() throws Exception {
        Path file = setup(
                "",
                "<Module name='G' class='mbs::GeneratorModule' NumEvents='100000'><OutputPort name='Output' url='lmd://run.lmd'/></Module>");

        // The limit on the size of files stands in for a full disk.
        Program node = Program.start(
                        folder,
                        Map.of(),
                        "sh",
                        "-c",
                        "ulimit -f 4000; exec \"$0\" run \"$1\"",
                        Places.HOME.resolve("bin/dabc"),
                        file)
                .expectExit(1);

        assertThat(node.err()).contains("cannot write run_0000.lmd: File too large");
        assertThat(Lmd.info(folder, "run_*.lmd")).containsEntry("first", "0").containsEntry("gaps", "0");
    }

    @Test
    void aCutFileGivesItsFiguresAndThenTheOffset() throws Exception {
        byte[] whole = Files.readAllBytes(Places.shared("samples/mbs/dabc2-generator.lmd"));
        Files.write(folder.resolve("cut.lmd"), Arrays.copyOf(whole, 48 + 10 * 104 + 50));

        Program info = Program.dabc(folder, "lmd", "info", "--json", "cut.lmd");

        assertOneMessage(info, "cut.lmd: at offset 1088: the data ends inside an event");
        assertThat(info.out())
                .startsWith(
                        "{\"events\": 10, \"subevents\": 20, \"payload\": 640, \"bytes\": 1040, \"first\": 0, \"last\": 9, \"gaps\": 0, \"crc\": \"");
    }
}
