package dabc.core.internal.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.DabcException;
import dabc.core.FileFormat.Contents;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunRecordTest {
    private static final Path DATA = Path.of("/data");

    @TempDir
    Path folder;

    /** As release 1.0 wrote it. The file must never be changed: users have such records for good. */
    private static String version1() throws IOException {
        try (InputStream in = RunRecordTest.class.getResourceAsStream("version-1.json")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void aRecordOfVersion1Opens() throws IOException {
        RunRecord run = RunRecord.fromJson(version1(), DATA);

        assertThat(run.number()).isEqualTo(7);
        assertThat(run.started()).isEqualTo(Instant.parse("2026-12-21T10:08:10.468Z"));
        assertThat(run.verdict()).isEqualTo(Verdict.INCOMPLETE);
        assertThat(run.reasons()).singleElement().asString().startsWith("Builder2: it died");
        assertThat(run.events()).isEqualTo(21_841);
        assertThat(run.nodes().stream().filter(node -> node.name().equals("Builder2")))
                .extracting(NodeEntry::verdict)
                .containsExactly(Verdict.ABORTED, Verdict.COMPLETE);
        assertThat(run.files())
                .filteredOn(file -> file.path().equals(DATA.resolve("run_3_0000.lmd")))
                .extracting(FileEntry::contents)
                .containsExactly(new Contents(2400, 249_600, 1, 4700, 23, 0x32d075bc));
        assertThat(run.balance()).isEmpty();
        assertThat(run.mayLackFiles()).isTrue();
        assertThat(Json.read(run.toJson(DATA)).asMap())
                .isEqualTo(Json.read(version1()).asMap());
    }

    @Test
    void unknownFieldsAndAnEditorsMarksDoNoHarm() throws IOException {
        String edited = "\uFEFF"
                + version1()
                        .replaceFirst("\\{", "{\"target\": {\"mass\": 1.5},")
                        .replace("\n", " \r\n");
        assertThat(RunRecord.fromJson(edited, DATA).files())
                .isEqualTo(RunRecord.fromJson(version1(), DATA).files());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\": 1|\"version\": 2|it is of version 2, and this release reads version 1",
                "\"number\": 7|\"number\": \"7\"|\"number\" is missing, or is not a whole number",
                "\"incomplete\"|\"fine\"|\"fine\" is not a verdict",
                "\"crc\": \"|\"crc\": \"x|\"crc\" is not 8 hexadecimal digits",
                "\"number\": 7|\"number\" 7|bad JSON in line 3"
            })
    void aBadRecordIsNamedWithTheCause(String good, String bad, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("r.json"), version1().replace(good, bad));
        assertThatThrownBy(() -> new RunFolder(folder).read(file))
                .hasMessageStartingWith(file + " cannot be read as a run record: " + cause);
    }

    @Property(tries = 100, seed = "9")
    void aDamagedRecordIsReadOrRefusedInWords(
            @ForAll @IntRange(max = 2500) int at,
            @ForAll @IntRange(max = 40) int length,
            @ForAll @StringLength(max = 3) String insert)
            throws IOException {
        String text =
                new StringBuilder(version1()).replace(at, at + length, insert).toString();
        try {
            assertThat(RunRecord.fromJson(text, DATA).toJson(DATA)).contains("\"version\": 1");
        } catch (DabcException e) {
            assertThat(e).hasMessageMatching("(?s).*(JSON|\"|version).*");
        }
    }

    @Test
    void aRunIsRunningOnlyWhileItsRecordIsKept() throws IOException {
        RunFolder runs = new RunFolder(folder);
        RunFolder.Claim claim = runs.claim(6);
        Files.writeString(claim.file(), version1().replace("\"incomplete\"", "\"running\""));
        runs.settle(news -> {});
        assertThat(runs.read(7).verdict()).isEqualTo(Verdict.RUNNING);

        // What kill -9 leaves: the lock's file without the lock, here also that of a run without a record.
        claim.lock().close();
        Files.writeString(folder.resolve(".dabc-run-0007.lock"), "0");
        Files.writeString(folder.resolve(".dabc-run-0008.lock"), "0");
        assertThat(runs.read(7).reasons()).last().asString().startsWith("the process of Controller died");
        assertThat(runs.read(8).verdict()).isEqualTo(Verdict.ABORTED);

        List<String> news = new ArrayList<>();
        runs.settle(news::add);
        assertThat(news).containsExactly("Run 7 was left open, and is aborted", "Run 8 was left open, and is aborted");
        assertThat(runs.readAsWritten(claim.file()).verdict()).isEqualTo(Verdict.ABORTED);
        assertThat(folder).isDirectoryNotContaining("glob:**.lock");
    }

    @ParameterizedTest
    @CsvSource({
        "Db/Password,hunter2,***",
        "User/API_TOKEN,hunter2,***",
        "M/Out/url,db://shift:hun@ter2@dbhost/runs,db://shift:***@dbhost/runs",
        "M/Out/url,db://dbhost?passwd=hunter2&table=a,db://dbhost?passwd=***&table=a",
        "Secret/Input/url,mbs://crate:6000/Transport,mbs://crate:6000/Transport"
    })
    void passwordsAreLeftOut(String path, String value, String shown) {
        assertThat(Secrets.shown(path, value)).isEqualTo(shown);
    }
}
