package dabc.itests.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.ToyBundle;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployedFormatsTest {
    @Test
    void everyFormatOfTheDistributionIsUnderTheContractTest(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("notes.txt"), "These are no events.");

        String deployed = new ToyBundle(folder)
                .dabc("events", "info", "notes.txt")
                .expectExit(1)
                .awaitOutput("no format that is deployed \\((.*)\\)");

        assertThat(Specimen.ALL).map(Specimen::toString).containsExactlyInAnyOrder(deployed.split(", "));
    }
}
