package dabc.itests;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Crate;
import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manual's setups, with only hosts and ports changed. */
class ManualSetupsTest {
    @TempDir
    Path folder;

    private Path setup(String name, String... patternsAndReplacements) throws IOException {
        String text = Files.readString(Places.shared("samples/setups/" + name));
        for (int i = 0; i < patternsAndReplacements.length; i += 2) {
            text = text.replaceAll(patternsAndReplacements[i], patternsAndReplacements[i + 1]);
        }
        return Files.writeString(folder.resolve(name), text.replaceAll("lxi\\d+", "127.0.0.1"));
    }

    @ParameterizedTest
    @CsvSource({
        "manual-3.3.1.xml,Transport,2,32",
        "manual-3.3.5.xml,Transport,2,32",
        "manual-3.3.6.xml,Transport,2,32",
        "manual-8.1.xml,Stream,3,128"
    })
    void aGeneratorServesItsEvents(String name, String kind, int subevents, int payload) throws Exception {
        try (Program node = Program.dabc(folder, "run", setup(name, "\"60\\d\\d\"", "\"0\""))) {
            String port = node.awaitOutput("MBS " + kind + " server on all interfaces, port (\\d+)");

            Map<String, String> figures = Lmd.info(folder, "-n", 1000, "mbs://127.0.0.1:" + port + "/" + kind);

            assertThat(figures)
                    .containsEntry("subevents", "" + 1000 * subevents)
                    .containsEntry("payload", "" + 1000 * subevents * payload);
            node.signal("TERM").expectExit(0);
        }
    }

    private Path combinerSetup(Object firstPort, Object secondPort, boolean withFile) throws IOException {
        String source = "X86-%s\"/>\\s*<MbsServerPort value=\"6000";
        return setup(
                "manual-6.1.2.xml",
                source.formatted("xx"),
                "127.0.0.1\"/><MbsServerPort value=\"" + firstPort,
                source.formatted("yy"),
                "127.0.0.1\"/><MbsServerPort value=\"" + secondPort,
                "\"Stream\"/>",
                "\"Stream\"/><MbsServerPort value=\"0\"/>",
                "DoFile value=\"false",
                "DoFile value=\"" + withFile);
    }

    @Test
    void theCombinerServesEventsFromTwoGenerators() throws Exception {
        Path generator = Places.HOME.resolve("examples/generator.xml");
        try (Program first = Program.dabc(folder, "run", generator, "port=0");
                Program second = Program.dabc(folder, "run", generator, "port=0", "procid=2");
                Program node = Program.start(
                        folder,
                        Map.of(),
                        Places.HOME.resolve("bin/dabc_run"),
                        combinerSetup(
                                first.awaitOutput("server on 127.0.0.1:(\\d+)"),
                                second.awaitOutput("server on 127.0.0.1:(\\d+)"),
                                false))) {
            String port = node.awaitOutput("Stream server on all interfaces, port (\\d+)");

            String dump = Program.dabc(folder, "lmd", "dump", "--headers", "-n", 1, "mbss://127.0.0.1:" + port)
                    .expectExit(0)
                    .out();

            assertThat(dump)
                    .containsSubsequence("trigger 1  192 bytes", "procid 0", "procid 1", "procid 2", "procid 3");
            node.signal("INT").expectExit(0);
        }
    }

    @Test
    void aClassicBigEndianNodeReachesTheFileToItsLastEventAfterCtrlC() throws Exception {
        Path sample = Places.shared("samples/mbs/go4-test.lmd");
        try (Crate crate = new Crate(sample);
                Program second = Program.dabc(folder, "lmd", "serve", "--address", "127.0.0.1", "--port", 0, sample);
                Program node = Program.dabc(
                        folder,
                        "run",
                        combinerSetup(crate.port(), second.awaitOutput("server on 127.0.0.1:(\\d+)"), true))) {
            crate.awaitServed();
            second.expectExit(0);

            node.awaitState("Running").signal("INT").expectExit(0);

            assertThat(node.out()).contains("9596 events built, all complete");
        }

        assertThat(Lmd.info(folder, "combiner_0000.lmd"))
                .containsAllEntriesOf(Map.of(
                        "events",
                        "9596",
                        "subevents",
                        "19192",
                        "payload",
                        "767680",
                        "first",
                        "1143644608",
                        "last",
                        "1143654203",
                        "gaps",
                        "0"));
    }

    @Test
    void twoContextsRunAsTwoProcessesAndHaltTogether() throws Exception {
        try (Program both = Program.dabc(
                folder,
                "run",
                setup("mbs-GeneratorTest.xml", "<Run>", "<Run><debuglevel value=\"1\"/>"),
                "genport=" + Places.freePort())) {
            both.awaitOutput("Client.*157 events in a buffer");
            List<ProcessHandle> children = both.process().descendants().toList();

            both.signal("INT").expectExit(0);

            assertThat(children).hasSize(2).noneMatch(ProcessHandle::isAlive);
        }
    }

    @Test
    void textIsServedToItsLastRow() throws Exception {
        Files.writeString(folder.resolve("wind.dat"), ("1.5 ".repeat(15) + "\n").repeat(1000));
        try (Program node = Program.dabc(
                folder,
                "run",
                setup(
                        "mbs-TextFile.xml",
                        "/misc/linev/",
                        "",
                        "\"Transport\"/>",
                        "\"Transport\"/><MbsServerPort value=\"0\"/>"))) {
            assertThat(Lmd.info(folder, "mbs://127.0.0.1:" + node.awaitOutput("port (\\d+)")))
                    .containsEntry("events", "1000")
                    .containsEntry("payload", "60000");
            node.expectExit(0);
        }
    }

    @Test
    void theCoreTestRunsAllItsSteps() throws Exception {
        Program test = Program.dabc(
                        folder, "run", setup("core-test.xml", "</Run>", "</Run><User><StepTime value=\"0.1\"/></User>"))
                .expectExit(0);

        assertThat(test.out()
                        .lines()
                        .filter(line -> line.matches(".* threads: \\d+ buffers.*|.* timers each: \\[\\d.*")))
                .hasSize(7);
        assertThat(test.err()).isEmpty();
    }
}
