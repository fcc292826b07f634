package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.Values;
import dabc.core.control.Transition;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilesTest {
    @TempDir
    Path folder;

    private List<String> lmdFiles() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".lmd"))
                    .sorted()
                    .toList();
        }
    }

    @Test
    void rollsOverBeforeTheLimitAndNeverOverwrites() throws Exception {
        Files.writeString(folder.resolve("run_0006.lmd"), "precious");
        // 157 events of 104 bytes fill a buffer, and 0.04 MiB hold two buffers.
        try (MbsNode node =
                MbsNode.pipe(folder, "lmd://Generator?events=800", "lmd://" + folder + "/run.lmd?maxsize=0.04")) {
            node.start().awaitReady().haltCleanly();
        }

        assertThat(lmdFiles()).containsExactly("run_0006.lmd", "run_0007.lmd", "run_0008.lmd", "run_0009.lmd");
        assertThat(folder.resolve("run_0006.lmd")).hasContent("precious");
        assertThat(Stream.of(7, 8, 9)
                        .map(number -> Data.read(folder.resolve("run_000" + number + ".lmd"))
                                .size()))
                .containsExactly(314, 314, 172);
    }

    @Test
    void writesTheHeaderThatGo4AndTodaysDabcBothRead() throws Exception {
        try (MbsNode node = MbsNode.pipe(
                folder,
                "lmd://Generator?events=3&numsub=1&procid=77&size=8&go4=false&first=9",
                "lmd://" + folder + "/run")) {
            node.start().awaitReady().haltCleanly();
        }

        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("run_0000.lmd")))
                .order(ByteOrder.LITTLE_ENDIAN);
        assertThat(IntStream.of(0, 4, 8, 12, 16, 20, 32, 40).map(file::getInt))
                .containsExactly(0x7FFFFFF4, 0x10065, 0, 0, 3, 8, 1, 0);
        assertThat(IntStream.range(12, 21).map(word -> file.getInt(4 * word)))
                .containsExactly(14, 0x1000A, 1 << 16, 9, 6, 0x1000A, 77 | 78 << 16, 9, 77);
    }

    @Test
    void aFileThatCannotBeMadeStopsTheRunAndItsEventsWaitForTheNextStart() throws Exception {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        try (MbsNode node =
                MbsNode.pipe(folder, "lmd://Generator?events=5000", "lmd://" + disk + "/run.lmd?maxsize=0.1")) {
            node.node.perform(Transition.CONFIGURE, Transition.ENABLE);
            Files.move(disk, folder.resolve("away"));
            node.node.perform(Transition.START);

            assertThat(node.awaitReady().node.problem())
                    .contains(".xml:4: cannot create a file for " + disk + "/run.lmd: no such file");
            assertThat(node.read("T/Output/WriteFailed")).contains("run.lmd");

            Files.move(folder.resolve("away"), disk);
            node.node.perform(Transition.START);
            node.awaitReady().haltCleanly();
        }

        assertThat(Figures.of(List.of(disk + "/run_*.lmd")).byName())
                .containsEntry("events", 5000L)
                .containsEntry("gaps", 0L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"StartFile", "StopFile"})
    void afterAFailedWriteAnotherFileGetsTheUnwrittenEventsOrTheirLossIsReported(String command) throws Exception {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        try (MbsNode node = new MbsNode(folder, """
                <Module name='C' class='mbs::CombinerModule'>
                  <InputPort name='*' url='lmd://Generator?events=5000'/><OutputPort name='Output1' url='lmd://%s/a?maxsize=0.1'/>
                </Module>""".formatted(disk))) {
            node.node.perform(Transition.CONFIGURE, Transition.ENABLE);
            Files.move(disk, folder.resolve("away"));
            node.node.perform(Transition.START);
            node.awaitReady();
            if (command.equals("StopFile")) {
                assertThatThrownBy(() -> node.node.execute("C", command, Values.NONE))
                        .hasMessageContaining("could not be written");
                node.node.perform(Transition.HALT);
                assertThat(node.node.problem()).containsPattern("[1-9]\\d* events could not be written");
                return;
            }
            node.node.execute("C", command, Values.from(Map.of("FileName", folder + "/b")));
            Files.move(folder.resolve("away"), disk);
            node.node.perform(Transition.START);
            node.awaitReady().haltCleanly();
        }

        assertThat(Figures.of(List.of(disk + "/a_*", folder + "/b_*")).byName())
                .containsEntry("events", 5000L)
                .containsEntry("gaps", 0L);
    }

    @Test
    void startFileAndStopFileSwitchBetweenTwoBuffers() throws Exception {
        try (MbsNode node = new MbsNode(folder, """
                <Module name='C' class='mbs::CombinerModule'>
                  <InputPort name='*' url='lmd://Generator?rate=50000'/><OutputPort name='Output1' url='lmd://%s/a0.lmd'/>
                </Module>""".formatted(folder)).start()) {
            for (int i = 1; i <= 5; i++) {
                Data.until(() -> node.count("C/FileOutput/EventsWritten") > 0);
                assertThat(node.node
                                .execute("C", "StartFile", Values.from(Map.of("FileName", folder + "/a" + i)))
                                .asMap())
                        .containsEntry("CurrentFile", folder + "/a" + i + "_0000.lmd");
            }
            assertThatThrownBy(() ->
                            node.node.execute("C", "StartFile", Values.from(Map.of("FileName", folder + "/no/such"))))
                    .hasMessageContaining("cannot create");
            assertThat(node.read("C/FileOutput/CurrentFile")).endsWith("a5_0000.lmd");
            node.node.execute("C", "StopFile", Values.NONE);

            assertThat(Figures.of(List.of(folder + "/a?_0000.lmd")).byName())
                    .containsEntry("events", node.count("C/FileOutput/EventsSent"))
                    .containsEntry("first", 0L)
                    .containsEntry("gaps", 0L);
            node.haltCleanly();
        }
    }

    @Test
    void aDamagedInputGivesItsWholeEventsAndStartGoesOnWithTheNextFile() throws Exception {
        Files.write(
                folder.resolve("in9.lmd"), Arrays.copyOf(Data.elementFile(Data.events(0, 10, 1, 8)), 48 + 7 * 36 + 20));
        List<byte[]> large = List.of(Data.event(7, 1, 1, 3 << 20), Data.event(8, 1, 1, 2));
        Files.write(folder.resolve("in10.lmd"), Data.join(Data.classicBuffers(large, 4096)));
        try (MbsNode node = MbsNode.pipe(folder, "lmd://" + folder + "/in*.lmd", "lmd://" + folder + "/out.lmd")) {
            assertThat(node.start().awaitReady().node.problem())
                    .endsWith("in9.lmd: at offset 300: the data ends inside an event");

            node.node.perform(Transition.START);
            node.awaitReady().haltCleanly();
        }

        assertThat(Data.join(Data.read(folder + "/out_0000.lmd")))
                .isEqualTo(Data.join(List.of(Data.join(Data.events(0, 7, 1, 8)), Data.join(large))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16"})
    void eachLineOfTextBecomesAnEventToTheLast(String encoding) throws Exception {
        Files.writeString(folder.resolve("a.dat"), "\uFEFFx y\r\n1.5\t-2 ignored\r\n\r\n", Charset.forName(encoding));
        Files.writeString(folder.resolve("b.dat"), "x y\r 3e2  .25");
        try (MbsNode node = MbsNode.pipe(
                folder, "lmdtxt://" + folder + "/*.dat?format=float&numdata=2", "lmd://" + folder + "/out.lmd")) {
            node.start().awaitReady().haltCleanly();
        }

        assertThat(Data.read(folder + "/out_0000.lmd"))
                .containsExactly(
                        Data.bytes(36)
                                .put(Data.event(0, 1, 1 << 16, 8))
                                .putFloat(28, 1.5f)
                                .putFloat(32, -2)
                                .array(),
                        Data.bytes(36)
                                .put(Data.event(1, 1, 1 << 16, 8))
                                .putFloat(28, 300)
                                .putFloat(32, 0.25f)
                                .array());
    }

    @ParameterizedTest
    @CsvSource({"3,the line has 1 values", "3 -4,\"-4\" is not a number of the MbsTextFormat uint32_t"})
    void aBadLineIsNamedAndTheLinesBeforeItAreKept(String line, String cause) throws Exception {
        Files.writeString(folder.resolve("a.dat"), "1 4294967295\n" + line + "\n5 6\n");
        try (MbsNode node = MbsNode.pipe(
                folder, "lmdtxt://" + folder + "/a.dat?numdata=2&header=0", "lmd://" + folder + "/out.lmd")) {
            assertThat(node.start().awaitReady().node.problem()).contains("a.dat:2: " + cause);
        }

        assertThat(Data.read(folder + "/out_0000.lmd")).hasSize(1);
    }

    @Test
    void go4RandomHasTheOriginalsDistribution() throws Exception {
        try (MbsNode node =
                MbsNode.pipe(folder, "lmd://Generator?events=20000&numsub=1&size=8", "lmd://" + folder + "/out.lmd")) {
            node.start().awaitReady().haltCleanly();
        }

        double[] second = Data.read(folder + "/out_0000.lmd").stream()
                .mapToDouble(event ->
                        ByteBuffer.wrap(event).order(ByteOrder.LITTLE_ENDIAN).getInt(32))
                .toArray();
        // Eight standard errors each way.
        assertThat(Arrays.stream(second).average().orElseThrow()).isBetween(2085.0, 2115.0);
        assertThat(Math.sqrt(Arrays.stream(second)
                        .map(value -> (value - 2100) * (value - 2100))
                        .average()
                        .orElseThrow()))
                .isBetween(240.0, 260.0);
    }
}
