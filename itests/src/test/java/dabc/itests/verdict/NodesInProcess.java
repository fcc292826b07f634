package dabc.itests.verdict;

import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.core.testing.TestPeers;
import dabc.itests.support.Components;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Nodes in the test's own process, with real threads, sockets and files. */
final class NodesInProcess implements Nodes {
    private final Path setupFile;
    private final TestPeers peers = new TestPeers();
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final StringBuffer log = new StringBuffer();

    NodesInProcess(Path setupFile) {
        this.setupFile = setupFile;
    }

    @Override
    public void open(String name) {
        Consumer<String> console = line -> log.append(name + " " + line + "\n");
        NodeOptions options = NodeOptions.of(setupFile).context(name).console(console, console);
        nodes.put(name, peers.add(TestNodes.open(options, Components.NAMED)));
    }

    @Override
    public void end(String name) {
        Node node = nodes.remove(name);
        node.close();
        peers.remove(node);
    }

    @Override
    public void execute(String name, String path, String command, Values arguments) throws InterruptedException {
        nodes.get(name).execute(path, command, arguments);
    }

    @Override
    public void set(String name, String path, String value) throws InterruptedException {
        nodes.get(name).set(path, value);
    }

    @Override
    public State state(String name) {
        return nodes.get(name).state();
    }

    @Override
    public String log() {
        return log.toString();
    }

    @Override
    public void close() {
        nodes.values().stream()
                .map(node -> node.request(Transition.HALT).exceptionally(failure -> null))
                .toList()
                .forEach(CompletableFuture::join);
        nodes.values().forEach(Node::close);
    }
}
