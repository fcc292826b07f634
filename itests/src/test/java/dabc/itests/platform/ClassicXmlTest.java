package dabc.itests.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassicXmlTest {
    @TempDir
    Path folder;

    private Program ask(Object... arguments) throws IOException {
        Files.writeString(folder.resolve("s.xml"), """
                <dabc version="1">
                  <Context name="Far${DABCNODEID}" host="far.invalid">
                    <Run>
                      <user value="daq"/><port value="2222"/><timeout value="5"/><copycfg value="true"/>
                      <workdir value="/data"/><DIM_DNS_NODE value="dns.invalid"/><DIM_DNS_PORT value="2600"/>
                    </Run>
                  </Context>
                  <Context name="Near${DABCNODEID}">
                    <Run><ctrl value="false"/><init value="echo prepared"/><lib value="libDabcMbs.so"/></Run>
                    <Module name="G" class="mbs::GeneratorModule" EventsPerSecond="10"/>
                  </Context>
                </dabc>
                """);
        return Program.start(
                folder,
                Map.of(),
                Stream.concat(Stream.of(Places.HOME.resolve("bin/dabc_xml")), Stream.of(arguments))
                        .toArray());
    }

    @Test
    void optionsActFromLeftToRight() throws Exception {
        Program xml = ask(
                        "s.xml",
                        "-number",
                        "-nodename",
                        "-mode",
                        "copy",
                        "-conn",
                        "server.id",
                        "-mode",
                        "conn",
                        "-dim",
                        "-mode",
                        "run",
                        "-id",
                        1,
                        "-contextname",
                        "-mode",
                        "copy")
                .expectExit(0);

        assertThat(xml.err()).isEmpty();
        assertThat(xml.out().lines())
                .zipSatisfy(
                        List.of(
                                "2",
                                "far.invalid",
                                "scp -q -P 2222 -o ConnectTimeout=5 s.xml daq@far.invalid:/data/node000_s.xml",
                                "scp -q -P 2222 -o ConnectTimeout=5 daq@far.invalid:/data/server.id",
                                "ssh -x -p 2222 -o ConnectTimeout=5 daq@far.invalid .*cd -- /data .*/bin/dabc_run node000_s.xml -cfgid 0 -dim dns.invalid:2600 -nodeid 0 -numnodes 1 -run",
                                "Near1",
                                "echo noop"),
                        (line, expected) -> assertThat(line).matches(expected));
    }

    @Test
    void exitCodesAreTheOriginals() throws Exception {
        assertThat(ask("s.xml", "-id", 2, "-nodename").expectExit(5).err()).contains("no context 2");
        assertThat(ask("s.xml", "-mode", "dance").expectExit(7).err()).contains("unknown mode dance");
        assertThat(ask("none.xml", "-number").expectExit(7).err()).contains("none.xml");
    }

    /** A local shell stands in for the one that ssh would start. */
    @Test
    void theCommandsStartANodeAndStopOnlyThatOne() throws Exception {
        Path work = Files.createDirectory(folder.resolve("it's a $dir"));
        List<String> lines = ask(
                        "s.xml", "-id", 1, "-workdir", work, "-mode", "test", "-mode", "start", "-mode", "stop")
                .expectExit(0)
                .out()
                .lines()
                .map(line -> line.substring("ssh -x localhost ".length()))
                .toList();
        assertThat(remote(lines.get(0)).expectExit(12).out()).contains("s.xml is missing");
        Files.copy(folder.resolve("s.xml"), work.resolve("s.xml"));
        assertThat(remote(lines.get(0)).expectExit(0).out()).isEqualTo("prepared\nTest on node localhost done\n");

        try (Program node = remote(lines.get(1));
                Program other =
                        Program.start(work, Map.of(), Places.HOME.resolve("bin/dabc_run"), "s.xml", "-cfgid", 1)) {
            node.awaitState("Running");
            other.awaitState("Running");
            remote(lines.get(2)).expectExit(0);

            node.expectExit(0).awaitState("Halted");
            assertThat(other.out()).doesNotContain("Interrupted");
            assertThat(other.process().isAlive()).isTrue();
        }
    }

    private Program remote(String command) {
        return Program.start(folder, Map.of(), "sh", "-c", command);
    }
}
