package dabc.itests.dim;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.State;
import dabc.dim.DimClient;
import dabc.dim.DimSettings;
import dabc.dim.node.DabcNames;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** A test's view of one name server. */
final class Dim implements AutoCloseable {
    static final Duration PATIENCE = Program.PATIENCE;

    final String address;
    final DimClient client;
    final NodeClient nodes;

    Dim(String address) throws IOException {
        this.address = address;
        client = DimClient.open(DimSettings.defaults().withNameServers(address).withLog((level, text) -> {}));
        nodes = new NodeClient(client, Token.NONE);
    }

    /** For a program that runs a name server. */
    static Dim of(Program program) throws IOException {
        return new Dim(program.awaitOutput("DIM name server: (\\S+)\\n"));
    }

    static ConditionFactory soon() {
        return Awaitility.await()
                .atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .ignoreExceptions();
    }

    /** A node whose events go nowhere, so that it runs without a client. */
    static String selfContained(String name, String runKeys) {
        return """
                <Context name="%s"><Run><lib value="libDabcMbs.so"/>%s</Run>
                  <Module name="Source" class="mbs::GeneratorModule"><EventsPerSecond value="2000"/></Module>
                  <Module name="Sink" class="dabc::NullSinkModule"/>
                  <Connection output="Source/Output" input="Sink/Input0"/>
                </Context>""".formatted(name, runKeys);
    }

    static Path setup(Path folder, String contexts) throws IOException {
        return Files.writeString(folder.resolve("setup.xml"), "<dabc version=\"1\">" + contexts + "</dabc>");
    }

    void awaitState(Member node, State state) {
        soon().untilAsserted(() -> assertThat(read(node, "CoreState")).isEqualTo(state.label()));
    }

    String read(Member node, String item) throws ExecutionException, InterruptedException {
        return Records.decode(client.get(DabcNames.of(node, item), PATIENCE).get())
                .text();
    }

    void order(Member node, String... commands) throws ExecutionException, InterruptedException {
        for (String command : commands) {
            nodes.submit(node, "", command, Values.NONE, PATIENCE).get();
        }
    }

    @Override
    public void close() {
        nodes.close();
    }
}
