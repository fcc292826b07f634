package dabc.itests.verdict;

import static org.awaitility.Awaitility.await;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.State;
import dabc.dim.DimClient;
import dabc.dim.DimNameServer;
import dabc.dim.DimSettings;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Token;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;

/** Each node is a process of the distribution, and is commanded through a DIM name server on loopback. */
final class NodeProcesses implements Nodes {
    private record Started(String name, Program program) {}

    private final Path setupFile;
    private final List<String> names;
    private final DimNameServer nameServer;
    private final DimClient client;
    private final NodeClient remote;
    private final Map<String, Program> current = new HashMap<>();
    private final List<Started> all = new ArrayList<>();

    NodeProcesses(Path setupFile, List<String> names) throws IOException {
        this.setupFile = setupFile;
        this.names = names;
        DimSettings quiet = DimSettings.defaults().withLog((level, text) -> {});
        nameServer = DimNameServer.open(quiet.withNameServerPort(0));
        client = DimClient.open(quiet.withNameServers(address()));
        remote = new NodeClient(client, Token.NONE);
    }

    private String address() {
        return "127.0.0.1:" + nameServer.address().getPort();
    }

    private Member member(String name) {
        return new Member(names.indexOf(name), name, "127.0.0.1");
    }

    @Override
    public void open(String name) {
        Program program = Program.dabc(setupFile.getParent(), "run", "--context", name, "--dim", address(), setupFile);
        current.put(name, program);
        all.add(new Started(name, program));
        await(name + " answers")
                .atMost(Program.PATIENCE)
                .dontCatchUncaughtExceptions()
                .ignoreException(DabcException.class)
                .until(() -> state(name) != null);
    }

    Program program(String name) {
        return current.get(name);
    }

    @Override
    public void end(String name) throws Exception {
        program(name).signal("TERM").awaitExit();
    }

    @Override
    public void execute(String name, String path, String command, Values arguments) throws InterruptedException {
        result(remote.submit(member(name), path, command, arguments, Program.PATIENCE));
    }

    @Override
    public void set(String name, String path, String value) throws InterruptedException {
        result(remote.set(member(name), path, value, Program.PATIENCE));
    }

    @Override
    public State state(String name) throws InterruptedException {
        return result(remote.condition(member(name), Program.PATIENCE)).state();
    }

    private static <T> T result(CompletableFuture<T> future) throws InterruptedException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw new DabcException(DabcException.describe(e.getCause()), e);
        }
    }

    @Override
    public String log() {
        return all.stream()
                .flatMap(each -> each.program.output().lines().map(line -> each.name + " " + line + "\n"))
                .collect(Collectors.joining());
    }

    @Override
    public void close() {
        all.forEach(each -> each.program.close());
        remote.close();
        client.close();
        nameServer.close();
    }
}
