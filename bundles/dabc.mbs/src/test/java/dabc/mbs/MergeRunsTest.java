package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.mbs.internal.cli.Figures;
import dabc.mbs.internal.cli.Lmd;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Merging in a folder where run 1 has run_0000 to run_0002, and run 2 has the same events and more. */
class MergeRunsTest {
    @TempDir
    Path folder;

    @BeforeEach
    void takeTwoRuns() throws Exception {
        for (int events : new int[] {800, 1000}) {
            try (MbsNode node = MbsNode.pipe(
                    folder,
                    "lmd://Generator?go4=false&amp;events=" + events,
                    "lmd://" + folder + "/run?maxsize=0.04")) {
                node.start().awaitReady().haltCleanly();
            }
        }
    }

    private long merge(String... arguments) {
        Path out = folder.resolve("out.lmd");
        Lmd.run(Stream.concat(Stream.of("merge", "-o", out.toString()), Stream.of(arguments))
                .toArray(String[]::new));
        long events = Figures.of(List.of(out.toString())).events();
        assertThat(out.toFile().delete()).isTrue();
        return events;
    }

    @Test
    void aRunIsNamedByItsNumberOrItsRecord() {
        assertThat(merge("--dir", folder.toString(), "1")).isEqualTo(800);
        assertThat(merge(folder + "/dabc-run-0002.json")).isEqualTo(1000);
        assertThatThrownBy(() -> merge("--dir", folder.toString(), "3")).hasMessageContaining("no record of a run 3");
    }

    @Test
    void filesOfDifferentRunsAreRefusedUnlessThatIsAskedFor() throws Exception {
        String all = folder + "/run_*.lmd";
        assertThatThrownBy(() -> merge(all))
                .hasMessageContainingAll("run_0000.lmd belongs to run 1 of ", "run_0003.lmd belongs to run 2 of ");
        assertThatThrownBy(() -> merge("--dir", folder.toString(), "1", "2")).hasMessageContaining("one run at a time");
        Path link = Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("links")).resolve("a.lmd"), folder.resolve("run_0003.lmd"));
        assertThatThrownBy(() -> merge(folder + "/dabc-run-0001.json", link.toString()))
                .hasMessageContaining("a.lmd belongs to run 2");
        assertThat(folder.resolve("out.lmd")).doesNotExist();

        assertThat(merge(folder + "/run_0000.lmd", folder + "/run_0001.lmd", folder + "/run_0002.lmd"))
                .isEqualTo(800);
        assertThat(merge("--across-runs", all)).isEqualTo(1000);
    }

    @Test
    void aRunIsMergedOnlyWithAllItsEvents() throws Exception {
        String record = folder + "/dabc-run-0001.json";
        Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
        Files.move(folder.resolve("run_0001.lmd"), elsewhere.resolve("run_0001.lmd"));
        assertThatThrownBy(() -> merge(record)).hasMessageContaining("run_0001.lmd of run 1 is missing");
        assertThat(merge(record, "--data", elsewhere.toString())).isEqualTo(800);

        Files.write(folder.resolve("run_0001.lmd"), Data.elementFile(Data.events(0, 5, 1, 8)));
        assertThatThrownBy(() -> merge(record)).hasMessageContaining("has 5 events, but the run's record has 314");
    }

    @Test
    void aRunThatGoesOnIsRefused() throws Exception {
        try (MbsNode node = MbsNode.pipe(folder, "lmd://Generator?events=10", "lmd://" + folder + "/run")) {
            node.start().awaitReady();
            Data.until(() -> Files.exists(folder.resolve("dabc-run-0003.json")));
            assertThatThrownBy(() -> merge("--dir", folder.toString(), "3")).hasMessageContaining("is still running");
        }
    }
}
