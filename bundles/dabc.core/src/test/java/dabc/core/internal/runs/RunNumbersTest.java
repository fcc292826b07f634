package dabc.core.internal.runs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunNumbersTest {
    private static final int TAKEN_BY_EACH = 40;

    @TempDir
    Path folder;

    /** Takes numbers on several threads, and prints them. */
    public static void main(String[] arguments) {
        IntStream.range(0, TAKEN_BY_EACH).parallel().forEach(unused -> System.out.println(next(Path.of(arguments[0]))));
    }

    private static long next(Path folder) {
        try {
            RunFolder.Claim claim = new RunFolder(folder).claim(0);
            // No record is left, as if each were moved to tape at once.
            claim.lock().close();
            return claim.number();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void processesThatShareAFolderNeverGetTheSameNumber() throws Exception {
        List<Process> processes = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            processes.add(new ProcessBuilder(
                            System.getProperty("java.home") + "/bin/java",
                            "-Xshare:auto",
                            "-cp",
                            System.getProperty("java.class.path"),
                            getClass().getName(),
                            folder.toString())
                    .start());
        }
        List<Long> numbers = new ArrayList<>();
        for (Process process : processes) {
            new String(process.getInputStream().readAllBytes(), StandardCharsets.US_ASCII)
                    .lines()
                    .forEach(line -> numbers.add(Long.valueOf(line)));
        }
        assertThat(numbers).hasSize(3 * TAKEN_BY_EACH).doesNotHaveDuplicates();
    }

    @Test
    void aCrashAtAnyByteOfAnUpdateFreesNoNumber() throws IOException {
        Path list = folder.resolve(RunNumbers.FILE);
        assertThat(LongStream.range(0, 99).map(unused -> next(folder)))
                .isEqualTo(LongStream.rangeClosed(1, 99).boxed().toList());
        int before = (int) Files.size(list);
        next(folder);
        byte[] updated = Files.readAllBytes(list);
        for (int written = before; written < updated.length - "\n".length(); written++) {
            // Cut off there, or as long as it should be but with zeros.
            for (int length : new int[] {written, updated.length}) {
                Files.write(list, Arrays.copyOf(Arrays.copyOf(updated, written), length));
                assertThat(List.of(next(folder), next(folder))).containsExactly(100L, 101L);
            }
        }
    }

    private void echo(String line) throws IOException {
        Files.writeString(folder.resolve(RunNumbers.FILE), line + "\n", StandardOpenOption.APPEND);
    }

    @Test
    void aNumberThatEchoAppendsSetsTheNext() throws IOException {
        assertThat(next(folder)).isEqualTo(1);
        echo("2999");
        assertThat(next(folder)).isEqualTo(3000);
        echo("30014999");
        assertThat(next(folder)).isEqualTo(30_015_000);
    }

    /** The list as version 1 wrote it, with | for a line break, and what was added to it. */
    @ParameterizedTest
    @CsvSource({
        "|12999|, 1, 3000",
        "|12999|, 0, 3000",
        "|1|2|3499|, 3, 500",
        "|41|422999|, 42, 3000",
        "|41|422999|, 0, 3000",
        "|41|427|, 42, 43",
        "|12999|3999|, 1, 4000",
        // On a line of its own.
        "|1|2999|, 1, 3000",
        "|1|2999|, 0, 3000",
        "|1|24999|, 1, 25000",
        "|1|2|30000|, 0, 30001",
        "|1|2, 2, 3",
        "|12999, 0, 13000",
        // Version 1 has gone on from the joined number.
        "|12999||13000, 0, 13001"
    })
    void aListOfVersionOneIsReadAsItWasMeant(String lines, long recorded, long expected) throws IOException {
        Files.writeString(
                folder.resolve(RunNumbers.FILE),
                "# DABC run numbers, version 1. The next is one above the highest." + lines.replace('|', '\n'));
        assertThat(RunNumbers.take(folder, recorded)).isEqualTo(expected);
        assertThat(RunNumbers.take(folder, expected)).isEqualTo(expected + 1);
        assertThat(RunNumbers.take(folder, 0)).isEqualTo(expected + 2);
    }

    @ParameterizedTest
    @CsvSource({
        "2999, UTF-8",
        "'2999 # after the break|', UTF-8",
        "1|2999|, UTF-16",
        "1|2999|, UTF-16LE",
        "'\t2999', UTF-8"
    })
    void aListIsReadAsPeopleSaveIt(String lines, String encoding) throws IOException {
        Files.writeString(folder.resolve(RunNumbers.FILE), lines.replace("|", "\r\n"), Charset.forName(encoding));
        assertThat(List.of(next(folder), next(folder))).containsExactly(3000L, 3001L);
    }

    @Test
    void withoutTheListTheRecordsStillCount() throws IOException {
        Files.writeString(folder.resolve("dabc-run-0041.json"), "damaged");
        assertThat(next(folder)).isEqualTo(42);
    }

    @Test
    void aListThatAnEditorHasSavedSetsTheNextNumber() throws IOException {
        Files.writeString(folder.resolve(RunNumbers.FILE), "\uFEFF2999 \r\n");
        assertThat(List.of(next(folder), next(folder))).containsExactly(3000L, 3001L);
    }
}
