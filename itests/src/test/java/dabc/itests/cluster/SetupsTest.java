package dabc.itests.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The original's cluster setups and our network test, through {@code dabc run}. */
class SetupsTest {
    @TempDir
    Path folder;

    /** A sample with loopback for its hosts, short runs, and a log on the console. */
    private Program run(String sample, String... variables) throws IOException {
        String text = Files.readString(Places.shared("samples/setups/" + sample))
                .replaceAll("host=\"[^\"$]*\"", "host=\"127.0.0.1\"")
                .replaceFirst("<Defaults>", """
                <Defaults><Context name="*">
                  <Run><debuglevel value="1"/><halttime value="60"/><transitiontimeout value="120"/></Run>
                  <User><TestTime value="1"/></User>
                  <Application><StartTimeout value="100"/></Application>
                </Context>""");
        Files.writeString(folder.resolve(sample), text);
        return Program.dabc(
                folder,
                Stream.concat(Stream.of("run", "--local", sample), Stream.of(variables))
                        .toArray());
    }

    private static List<Long> numbers(Program program, String regex) {
        return Pattern.compile(regex)
                .matcher(program.output())
                .results()
                .map(found -> Long.valueOf(found.group(1)))
                .toList();
    }

    /** Each event that the sender with the most has sent is built once. */
    private static void assertAllBuilt(Program run, int senders, int builders) throws InterruptedException {
        run.expectExit(0);
        List<Long> sent = numbers(run, "(\\d+) events sent and confirmed");
        List<Long> built = numbers(run, "Builder: (\\d+) events built");
        assertThat(sent).as(run.output()).hasSize(senders).allMatch(count -> count > 0);
        assertThat(built).hasSize(builders);
        assertThat(built.stream().mapToLong(Long::longValue).sum())
                .isBetween(
                        Collections.max(sent),
                        Collections.max(sent)
                                + numbers(run, "did not confirm (\\d+)").stream()
                                        .mapToLong(Long::longValue)
                                        .sum());
    }

    @ParameterizedTest
    @ValueSource(strings = {"manual-7.1.xml", "bnet-test-SetupBnet.xml"})
    void theTestBnet(String sample) throws Exception {
        try (Program run = run(sample)) {
            assertAllBuilt(run, 4, 4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"manual-6.2.xml", "bnet-mbs-SetupBnetMbs.xml"})
    void theMbsBnet(String sample) throws Exception {
        Places.shared("samples/setups/" + sample);
        int port = Places.freePort();
        Path source = Files.writeString(folder.resolve("source.xml"), """
                <dabc version="1"><Context name="Source">
                  <Run><func value="InitMbsGenerator"/></Run>
                  <Module name="Generator">
                    <NumEvents value="20000"/><MbsServerAddress value="${address}"/><MbsServerPort value="%d"/>
                  </Module>
                </Context></dabc>
                """.formatted(port));
        try (Program first =
                        Program.dabc(folder, "run", source, "address=127.0.0.2").awaitState("Running");
                Program second =
                        Program.dabc(folder, "run", source, "address=127.0.0.3").awaitState("Running");
                Program run = run(
                        sample,
                        "custport=" + port,
                        "mbs1=127.0.0.2",
                        "mbs2=127.0.0.3",
                        "ctrl=127.0.0.1",
                        "read1=127.0.0.1",
                        "read2=127.0.0.1",
                        "eb1=127.0.0.1",
                        "eb2=127.0.0.1")) {
            assertAllBuilt(run, 2, 2);
        }
    }

    @Test
    void theNetworkTest() throws Exception {
        try (Program run = run("net-test.xml").expectExit(0)) {
            assertThat(numbers(run, "buffers, received (\\d+)")).hasSize(4).allMatch(count -> count > 0);
        }
    }

    @ParameterizedTest
    @CsvSource({"RunAllToAll, 4", "RunMulticastTest, 3"})
    void ourNetworkExampleVerifiesEveryBuffer(String test, int receivers) throws Exception {
        try (Program run = Program.dabc(
                        folder,
                        "run",
                        Places.HOME.resolve("examples/net-test.xml"),
                        "test=" + test,
                        "verify=true",
                        "seconds=2",
                        "groupport=" + Places.freePort())
                .expectExit(0)) {
            assertThat(numbers(run, "verified (\\d+)"))
                    .isEqualTo(numbers(run, "buffers, received (\\d+)"))
                    .filteredOn(count -> count > 0)
                    .hasSize(receivers);
        }
    }
}
