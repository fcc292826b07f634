package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.mbs.internal.file.LmdInput;
import dabc.mbs.internal.file.LmdOutput;
import dabc.mbs.internal.file.TextInput;
import dabc.mbs.internal.module.CombinerModule;
import dabc.mbs.internal.module.GeneratorInput;
import dabc.mbs.internal.module.GeneratorModule;
import dabc.mbs.internal.module.TransmitterModule;
import dabc.mbs.internal.module.Urls;
import dabc.mbs.internal.net.ClientTransport;
import dabc.mbs.internal.net.ServerTransport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A node made from the body of a Context, with this bundle's classes. */
final class MbsNode implements AutoCloseable {
    private static final List<Class<?>> COMPONENTS = List.of(
            CombinerModule.class,
            GeneratorModule.class,
            GeneratorInput.class,
            TransmitterModule.class,
            ClientTransport.class,
            ServerTransport.class,
            LmdInput.class,
            LmdOutput.class,
            TextInput.class,
            Urls.Lmd.class,
            Urls.Text.class,
            Urls.AnyKind.class);

    final List<String> log = new CopyOnWriteArrayList<>();
    final Node node;

    MbsNode(Path folder, String body) throws IOException {
        Path file = Files.writeString(
                Files.createTempFile(folder, "setup", ".xml"),
                "<dabc version=\"2\"><Context name=\"Test\">\n" + body + "</Context></dabc>");
        node = TestNodes.open(NodeOptions.of(file).console(log::add, log::add), COMPONENTS);
    }

    /** The module T, between two URLs. */
    static MbsNode pipe(Path folder, String from, String to) throws IOException {
        return new MbsNode(
                folder,
                "<Module name='T' class='mbs::TransmitterModule'>\n<InputPort name='Input' url='" + from
                        + "'/>\n<OutputPort name='Output' url='" + to + "'/></Module>");
    }

    MbsNode start() throws InterruptedException {
        node.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
        return this;
    }

    String read(String path) {
        return node.parameter(path).orElseThrow().read().text();
    }

    long count(String path) {
        return Long.parseLong(read(path));
    }

    JsonNode runs() throws IOException, InterruptedException {
        return ask(Values.NONE);
    }

    JsonNode record(int number) throws IOException, InterruptedException {
        return ask(Values.from(Map.of("Number", number)));
    }

    /** The verdict with its reasons, each up to its explanation. */
    String verdict(int number) throws IOException, InterruptedException {
        JsonNode run = record(number);
        List<String> reasons = new ArrayList<>();
        run.get("reasons").forEach(reason -> reasons.add(reason.asText().replaceFirst(": .*", "")));
        return run.get("verdict").asText() + " [" + String.join(",", reasons) + "]";
    }

    private JsonNode ask(Values question) throws IOException, InterruptedException {
        return new ObjectMapper()
                .readTree(
                        node.execute("", "Runs", question).asMap().get("Value").toString());
    }

    MbsNode awaitReady() {
        Data.until(() -> node.state() == State.READY);
        return this;
    }

    void haltCleanly() throws InterruptedException {
        assertThat(node.problem()).isEmpty();
        node.perform(Transition.HALT);
        assertThat(node.problem()).isEmpty();
    }

    @Override
    public void close() {
        node.close();
    }
}
