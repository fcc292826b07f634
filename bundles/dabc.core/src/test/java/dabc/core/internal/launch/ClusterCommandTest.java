package dabc.core.internal.launch;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.internal.setup.SetupFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterCommandTest {
    @ParameterizedTest
    @CsvSource({"localhost, localhost:2600", "localhost:4711, localhost:4711"})
    void aNameServerGetsOnePort(String node, String expected, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("setup.xml"), """
                <dabc version="1"><Context name="A"><Run>
                <DIM_DNS_NODE value="%s"/><DIM_DNS_PORT value="2600"/>
                </Run></Context></dabc>
                """.formatted(node));
        SetupFile setup = SetupFile.read(file, Map.of(), Map.of());
        assertThat(ClusterCommand.nameServer(setup.context("A"), "")).isEqualTo(expected);
    }
}
