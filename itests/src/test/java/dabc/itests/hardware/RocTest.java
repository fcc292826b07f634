package dabc.itests.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code dabc run} against {@code dabc sim roc}. The files are read here without the product's help. */
class RocTest {
    private static final int BOARDS = 3;
    private static final int SYNC_STEP = 256;

    @TempDir
    Path folder;

    private final List<Program> programs = new ArrayList<>();

    /** The boards' ports are fixed, so each test has a loopback network of its own. */
    private final String network = "127." + (1 + new Random().nextInt(250)) + "." + new Random().nextInt(250) + ".";

    private Program start(Object... arguments) {
        Program program = Program.dabc(folder, arguments);
        programs.add(program);
        return program;
    }

    private Program startBoard(int number, Object... options) {
        Program board = start(Stream.concat(Stream.of("sim", "roc", "--address", host(number)), Stream.of(options))
                .toArray());
        board.awaitOutput("ROC " + number + " .* listens on");
        return board;
    }

    private String host(int number) {
        return network + (number + 1);
    }

    private void runUntilItHas(String file, int bytes, Object... arguments) throws Exception {
        Program run = start(arguments).awaitState("Running");
        await().atMost(Program.PATIENCE).until(() -> Files.size(folder.resolve(file)) > bytes);
        assertThat(run.signal("INT").expectExit(0).err()).doesNotContain("ERROR", "lost");
    }

    @AfterEach
    void endPrograms() {
        programs.forEach(Program::close);
    }

    @Test
    void theManualsSetupLosesNothingOverABadNetwork() throws Exception {
        Files.writeString(
                folder.resolve("Readout.xml"),
                Files.readString(Places.shared("samples/setups/manual-8.2.xml"))
                        .replace("cbmtest01", host(0))
                        .replace("cbmtest02", host(1))
                        .replace("cbmtest04", host(2))
                        .replace(
                                "</Application>",
                                "<MbsServerAddress value='127.0.0.1'/><MbsServerPort value='0'/></Application>"));
        List<Program> boards = IntStream.range(0, BOARDS)
                .mapToObj(n -> startBoard(n, "--loss=0.05", "--duplicate=5%", "--reorder=5%", "--record=sent" + n))
                .toList();
        runUntilItHas("run090_0000.lmd", 5_000_000, "run", "Readout.xml");

        Slices slices = new Slices(folder.resolve("run090_0000.lmd"));
        for (int roc = 0; roc < BOARDS; roc++) {
            assertThat(boards.get(roc).signal("INT").expectExit(0).out()).containsPattern("[1-9]\\d* packets resent");
            byte[] sent = Files.readAllBytes(folder.resolve("sent" + roc));
            int[] syncs = IntStream.range(0, sent.length / 6)
                    .map(i -> 6 * i)
                    .filter(at -> (sent[at] & 0xFF) >> 5 == 3)
                    .toArray();
            assertThat(slices.streams.get(roc).toByteArray())
                    .isEqualTo(Arrays.copyOfRange(sent, syncs[0], syncs[syncs.length - 1] + 6));
        }
        // Only where the boards start and stop may one be absent.
        assertThat(slices.completeness.toString()).matches("-*\\+{100,}-*");
        assertThat(Lmd.info(folder, "run090_0000.lmd")).containsEntry("gaps", "0");
    }

    /** Takes a raw file apart, and checks that each event begins where the one before it ended. */
    private static final class Slices {
        final List<ByteArrayOutputStream> streams =
                Stream.generate(ByteArrayOutputStream::new).limit(BOARDS).toList();
        final StringBuilder completeness = new StringBuilder();

        Slices(Path file) throws IOException {
            ByteBuffer data = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
            int expectedSync = -1;
            for (int event = 48, end; event < data.limit(); event = end) {
                end = event + 8 + 2 * data.getInt(event);
                int good = 0;
                int opening = syncNumber(data, event + 16 + 18);
                assertThat(expectedSync).isIn(-1, opening);
                expectedSync = (opening + SYNC_STEP) & 0xFFFFFF;
                for (int at = event + 16, next; at < end; at = next) {
                    next = at + 8 + 2 * data.getInt(at);
                    assertThat(syncNumber(data, at + 18)).isEqualTo(opening);
                    assertThat(syncNumber(data, next - 6)).isEqualTo(expectedSync);
                    ByteArrayOutputStream stream = streams.get(data.get(at + 10));
                    int from = at + (stream.size() == 0 ? 18 : 24);
                    stream.write(data.array(), from, next - from);
                    good += data.getShort(at + 8) == 1 ? 1 : 0;
                }
                completeness.append(good == BOARDS ? '+' : '-');
            }
        }

        private static int syncNumber(ByteBuffer data, int message) {
            return Integer.reverseBytes(data.getInt(message + 2)) >> 2 & 0xFFFFFF;
        }
    }

    @Test
    void theExampleCalibratesLiveAndFromItsFileAlikeAndDumpDecodesBoth() throws Exception {
        startBoard(0);
        startBoard(1, "--drift=50", "--firmware=1.6");
        startBoard(2, "--drift=-700");
        Path example = Places.HOME.resolve("examples/roc.xml");
        Object[] live = {"run", example, "stream=0", "roc0=" + host(0), "roc1=" + host(1), "roc2=" + host(2)};
        runUntilItHas("hits_0000.lmd", 500_000, live);
        start("run", example, "stream=0", "calibrate=2", "raw=raw_*.lmd", "hits=again.lmd")
                .expectExit(0);

        Map<String, String> figures = Lmd.info(folder, "hits_0000.lmd");
        assertThat(Lmd.info(folder, "again_0000.lmd")).isEqualTo(figures);
        List<String[]> hits = dump("-n", "20", "hits_0000.lmd")
                .lines()
                .map(line -> line.strip().split(" +"))
                .filter(words -> words[2].equals("hit"))
                .toList();
        assertThat(hits).map(words -> words[1]).contains("0", "1", "2");
        assertThat(hits).map(words -> Long.parseLong(words[4])).isSorted();
        // A simulated hit's ADC value is the low 12 bits of its true time.
        assertThat(hits)
                .map(words -> (int) (Long.parseLong(words[4]) - Long.parseLong(words[11])) << 20 >> 20)
                .allMatch(errorNs -> Math.abs(errorNs) <= 4);
        assertThat(dump("-n", "1", "raw_0000.lmd")).containsPattern("roc \\d  epoch \\d+  missed 0\n +roc \\d  sync ");
        assertThat(dump("-n", "1", "--raw", "raw_0000.lmd")).doesNotContain("roc ");
    }

    private String dump(Object... arguments) throws InterruptedException {
        return start(Stream.concat(Stream.of("lmd", "dump"), Stream.of(arguments))
                        .toArray())
                .expectExit(0)
                .out();
    }

    @Test
    void helpLeadsToTheSimulator() throws Exception {
        assertThat(start("--help").expectExit(0).out()).contains("  sim").doesNotContain("lmd dump");
        assertThat(start("sim", "--help").expectExit(0).out()).containsPattern("roc +Simulate a ROC");
        assertThat(start("help", "sim", "roc").expectExit(0).out()).contains("Usage: dabc sim roc", "0.05 or 5%");
        assertThat(start("sim").expectExit(2).err()).contains("dabc sim --help");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"--loss=5 | must be a share such as 0.05", "--drift=10 | ROC 0 cannot drift"})
    void aWrongOptionGetsOneLine(String option, String words) throws Exception {
        assertThat(start("sim", "roc", "--address", host(0), option)
                        .expectExit(1)
                        .err())
                .contains(words)
                .hasLineCount(1);
    }
}
