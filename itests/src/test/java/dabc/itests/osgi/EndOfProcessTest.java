package dabc.itests.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.itests.runs.Recorded;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Neither a hook that sleeps for an hour nor a console that nobody reads keeps a process from ending. */
class EndOfProcessTest {
    private static final String FILE = "data_0000.lmd";
    private static final String CONTEXT = """
            <Context name='Main'><Run><halttime value='3600'/><transitiontimeout value='3600'/></Run>%s
            <Module name='G' class='mbs::GeneratorModule' Go4Random='false' SubeventSize='32' EventsPerSecond='20000'/>
            <Module name='F' class='Filter'><OutputPort name='Output' url='lmd://data.lmd'/></Module>
            <Connection output='G/Output' input='F/Input'/></Context>""";
    private static final String SECOND_CONTEXT = """
            <Context name='Other'><Module name='G' class='mbs::GeneratorModule' EventsPerSecond='10'/></Context>""";

    @TempDir
    Path folder;

    private void prepare(String sleepIn, int contexts, String main) throws IOException {
        Files.write(
                Files.createDirectory(folder.resolve("deploy")).resolve("p.jar"), PluginJar.of(1, "Sleep-In", sleepIn));
        Files.writeString(folder.resolve("s.xml"), "<dabc>" + main + (contexts > 1 ? SECOND_CONTEXT : "") + "</dabc>");
    }

    private void awaitData() {
        await().atMost(Program.PATIENCE)
                .until(() -> Files.exists(folder.resolve("dabc-run-0001.json"))
                        && Recorded.record(folder, 1)
                                .at("/nodes/0/state")
                                .asText()
                                .equals("Running")
                        && Files.size(folder.resolve(FILE)) > 10_000);
    }

    private JsonNode assertThatTheFileIsClosedAndRecorded() throws IOException {
        JsonNode run = Recorded.record(folder, 1);
        assertThat(run.at("/files/0/closed").isTextual()).as("%s", run).isTrue();
        Recorded.assertHold(folder.resolve(FILE), run.at("/files/0/events").asLong());
        return run;
    }

    @ParameterizedTest
    @CsvSource({"application.halting application.stop module.finish module.close, 1, INT", "module.finish, 2, TERM"})
    void aSecondSignalCutsHooksShortAndClosesTheFiles(String hooks, int contexts, String signal) throws Exception {
        prepare(hooks, contexts, CONTEXT.formatted(contexts == 1 ? "<Application class='Experiment'/>" : ""));
        try (Program run = Program.dabc(folder, "run", "s.xml", "--deploy", "deploy")) {
            awaitData();
            List<ProcessHandle> children = run.process().children().toList();
            run.signal(signal).awaitOutput("Sleeping in");
            run.signal(signal).expectExit(1);

            assertThat(run.err()).contains("cutting the halt short");
            assertThat(children).hasSize(contexts == 1 ? 0 : contexts).noneMatch(ProcessHandle::isAlive);
            assertThat(assertThatTheFileIsClosedAndRecorded().get("verdict").asText())
                    .isEqualTo("incomplete");
        }
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "2, true"})
    void aConsoleThatNobodyReadsHoldsNothingUp(int contexts, boolean signalled) throws Exception {
        String main = CONTEXT.formatted("");
        prepare("", contexts, signalled ? main : main.replace("</Run>", "<runtime value='0.5'/></Run>"));
        // The pipe is filled until a write would block, and the shell keeps its reading end open.
        String script = "mkfifo pipe; exec 3<>pipe; dd if=/dev/zero of=pipe bs=1 oflag=nonblock 2>/dev/null;"
                + " exec \"$0\" run s.xml --deploy deploy flie=x >pipe 2>&1";
        try (Program run = Program.start(folder, Map.of(), "sh", "-c", script, Places.HOME.resolve("bin/dabc"))) {
            if (signalled) {
                awaitData();
                run.signal("INT");
            }
            run.expectExit(0);

            JsonNode record = assertThatTheFileIsClosedAndRecorded();
            assertThat(record.get("verdict").asText()).isEqualTo("complete");
            assertThat(record.at("/nodes/0/log").toString()).contains("the override flie has no effect");
        }
    }

    @Test
    void aToolThatWaitsForItsReaderEndsAtASignal() throws Exception {
        Process dump = new ProcessBuilder(Places.HOME.resolve("bin/dabc").toString(), "lmd", "dump", file()).start();
        try {
            await().atMost(Program.PATIENCE).until(() -> dump.getInputStream().available() > 60_000);
            // Unlike Process.destroy(), this leaves the pipe open.
            dump.toHandle().destroy();
            assertThat(dump.waitFor(Program.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
        } finally {
            dump.destroyForcibly();
        }
    }

    private String file() throws IOException, InterruptedException {
        Program.dabc(folder, "run", Recorded.setup(folder, "NumEvents='20000'", "lmd://data.lmd"))
                .expectExit(0);
        return folder.resolve(FILE).toString();
    }
}
