package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplesTest {
    @Test
    void everySampleGivesItsListedFigures() throws IOException {
        List<String[]> rows = Files.readAllLines(Data.sample("README.md")).stream()
                .filter(line -> line.matches("\\| `.*` \\| \\d+ .*"))
                .map(line -> line.replaceAll("[`|]|\\(\\*\\)", " ").strip().split(" +"))
                .toList();

        assertThat(rows)
                .hasSize(13)
                .allSatisfy(row -> assertThat(
                                Figures.of(List.of(Data.sample(row[0]).toString()))
                                        .byName()
                                        .values())
                        .map(value -> value == null ? "-" : value.toString())
                        .as(row[0])
                        .containsExactly(Arrays.copyOfRange(row, 2, row.length)));
    }

    @ParameterizedTest
    @CsvSource({
        "go4-test.lmd,8de29515",
        "api-longspan.lmd,e49359ae",
        "derived-large-be.lmd,1ba07be1",
        "derived-indexed-be.lmd,f276a548"
    })
    void aNodeConvertsEachFlavourWithoutChangingAnEvent(String name, String crc, @TempDir Path folder)
            throws Exception {
        try (MbsNode node = MbsNode.pipe(folder, "lmd://" + Data.sample(name), "lmd://" + folder + "/out.lmd")) {
            node.start().awaitReady().haltCleanly();
        }

        assertThat(Figures.of(List.of(folder + "/out_0000.lmd")).byName()).containsEntry("crc", crc);
    }
}
