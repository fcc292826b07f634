package dabc.itests.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code dabc events}, and what only a process can show of merging. */
class EventsCommandTest {
    @TempDir
    Path folder;

    private String dabc(Object... arguments) throws InterruptedException {
        return Program.dabc(folder, arguments).expectExit(0).out();
    }

    @Test
    void itFindsLmdByContentAndDoesWhatLmdDoes() throws Exception {
        dabc("run", Recorded.setup(folder, "NumEvents='500'", "events://run"));
        Files.copy(folder.resolve("run_0000.lmd"), folder.resolve("data.bin"));
        // A format without a reader of its own for the record.
        Path record = folder.resolve("dabc-run-0001.json");
        Files.writeString(record, Files.readString(record).replace("\"lmd\"", "\"other\""));
        assertThat(dabc("runs", "verify")).contains("1 of 1 files match the record; 500 events");
        String figures = dabc("lmd", "info", "run_0000");

        assertThat(figures).startsWith("events     500\nsubevents ");
        assertThat(dabc("events", "dump", "-n2", "data.bin"))
                .startsWith("event 0  trigger 1  104 bytes\n  subevent procid 0  subcrate ")
                .isEqualTo(dabc("lmd", "dump", "-n2", "data.bin"));
        assertThat(dabc("events", "recover", "data.bin")).contains("500 whole events, 0 to 499; nothing to repair");
        Program pipe = Program.start(
                folder,
                Map.of(),
                "sh",
                "-c",
                "cat data.bin | \"$0\" events merge -o all 1 /dev/stdin",
                Places.HOME.resolve("bin/dabc"));
        assertThat(pipe.expectExit(0).out()).contains("500 events written to all; 500 duplicates");
        try (Program server = Program.dabc(folder, "events", "serve", "--address=127.0.0.1", "--port=0", "all")) {
            assertThat(dabc("events", "info", "mbs://127.0.0.1:" + server.awaitOutput("127.0.0.1:(\\d+)")))
                    .isEqualTo(figures);
            server.expectExit(0);
        }
        assertThat(Program.dabc(folder, "events", "info", "setup.xml")
                        .expectExit(1)
                        .err())
                .contains("setup.xml: it is of no format that is deployed (mbs");
    }

    /** Files of one event each, in descending order, whose payload is a hole. */
    private void writeLargeEvents(int files, int eventBytes) throws IOException {
        for (int i = 0; i < files; i++) {
            ByteBuffer headers = ByteBuffer.allocate(48 + 16 + 12).order(ByteOrder.LITTLE_ENDIAN);
            headers.putInt(4, 0x10065).putInt(16, 1).putInt(32, 1);
            headers.putInt(48, eventBytes / 2 - 4)
                    .putInt(52, 0x1000A)
                    .putInt(56, 1 << 16)
                    .putInt(60, files - i);
            headers.putInt(64, eventBytes / 2 - 12).putInt(68, 0x1000A);
            try (FileChannel file = FileChannel.open(
                    folder.resolve("in" + i + ".lmd"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                file.write(headers);
                file.write(ByteBuffer.allocate(1), 48L + eventBytes - 1);
            }
        }
    }

    private List<String> otherFiles() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches(".*merge.*|all.*"))
                    .toList();
        }
    }

    /** Events and heap are a quarter of the largest event and the usual heap. */
    @Test
    void manyLargeEventsFitInMemory() throws Exception {
        writeLargeEvents(18, 16 << 20);
        Program.start(
                        folder,
                        Map.of("DABC_JAVA_OPTS", "-Xmx256m"),
                        Places.HOME.resolve("bin/dabc"),
                        "lmd",
                        "merge",
                        "-o",
                        "all.lmd",
                        "in*.lmd")
                .expectExit(0);
        assertThat(Figures.of(List.of(folder + "/all.lmd")).byName())
                .containsAllEntriesOf(Map.of("events", 18L, "first", 1L, "gaps", 0L));
    }

    @Test
    void aKilledMergeLeavesNothingUnderTheFinalNameAndTheNextOneClearsUp() throws Exception {
        writeLargeEvents(3, 1 << 20);
        String strace = Places.tool("strace");
        assumeTrue(Program.start(folder, Map.of(), strace, "true").awaitExit() == 0, "tracing is not allowed here");
        // The kill comes when the first events are in the output.
        Program.start(
                        folder,
                        Map.of(),
                        strace,
                        "--follow-forks",
                        "--output=calls",
                        "--trace=writev",
                        "--inject=writev:signal=KILL:when=2",
                        Places.HOME.resolve("bin/dabc"),
                        "lmd",
                        "merge",
                        "-o",
                        "all.lmd",
                        "in*.lmd")
                .awaitExit();
        assertThat(otherFiles())
                .singleElement()
                .satisfies(name ->
                        assertThat(folder.resolve(name)).hasExtension("partial").hasSize(48 + (1 << 20)));

        assertThat(dabc("lmd", "merge", "-o", "all.lmd", "in*.lmd")).startsWith("3 events written");
        assertThat(otherFiles()).containsExactly("all.lmd");
    }
}
