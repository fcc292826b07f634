package dabc.gui.internal.panel;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/** Nodes that exist as names only. Unless told otherwise they obey at once, and a controller takes its workers along. */
final class FakeExperiment implements Experiment {
    private static final Map<String, String> TARGETS = Map.of(
            "DoConfigure",
            "Configured",
            "DoEnable",
            "Ready",
            "DoStart",
            "Running",
            "DoStop",
            "Ready",
            "DoHalt",
            "Halted");

    /** As {@code Node command} or, for MBS, the command line. */
    final List<String> sent = new CopyOnWriteArrayList<>();

    final Map<String, Optional<String>> services = new ConcurrentHashMap<>();
    final Set<String> commands = ConcurrentHashMap.newKeySet();
    final AtomicInteger departures = new AtomicInteger();
    volatile BiFunction<String, String, CompletableFuture<Void>> behaviour = this::obey;
    volatile String nameServer = "localhost:2505";
    private final Map<String, String> prefixes = new ConcurrentHashMap<>();
    private final List<String> workers = new CopyOnWriteArrayList<>();

    /** One of 2009, which does not reply. */
    FakeExperiment node(String name, String state) {
        prefixes.put(name, "DABC/localhost:" + prefixes.size() + "/" + name);
        set(name, state);
        return this;
    }

    /** With the names that DABC 2009 gives them. */
    FakeExperiment bnet(String state) {
        node("Controller", state).commands.add(prefixes.get("Controller") + "/StartFiles.App");
        for (String worker : List.of("Reader", "Builder")) {
            node(worker, state).services.put(prefixes.get(worker) + "/IsSender.App", Optional.of("true"));
            workers.add(worker);
        }
        return this;
    }

    FakeExperiment replying() {
        prefixes.values().forEach(prefix -> commands.add(DabcNode.ownerOf(prefix) + "/CALL"));
        return this;
    }

    /** The empty state loses it. */
    void set(String node, String state) {
        services.put(prefixes.get(node) + "/RunStatus", Optional.of(state).filter(text -> !text.isEmpty()));
    }

    CompletableFuture<Void> obey(String node, String command) {
        set(node, TARGETS.getOrDefault(command, ""));
        if (node.equals("Controller") && TARGETS.containsKey(command)) {
            workers.stream()
                    .filter(worker -> !texts(worker + "/RunStatus").containsValue(Optional.empty()))
                    .filter(worker -> !texts(worker + "/RunStatus").containsValue(Optional.of("Failure")))
                    .forEach(worker -> set(worker, TARGETS.get(command)));
        }
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public String nameServer() {
        return nameServer;
    }

    @Override
    public List<String> servers() {
        return prefixes.values().stream().map(DabcNode::ownerOf).toList();
    }

    @Override
    public List<String> commands(String part) {
        return commands.stream().filter(name -> name.contains(part)).toList();
    }

    @Override
    public Map<String, Optional<String>> texts(String part) {
        Map<String, Optional<String>> found = new TreeMap<>(services);
        found.keySet().removeIf(name -> !name.contains(part));
        return found;
    }

    @Override
    public CompletableFuture<Void> send(String command, String arguments, String who) {
        String[] parts = command.split("/");
        sent.add(arguments.isEmpty() ? parts[2] + " " + parts[3] : arguments);
        return behaviour.apply(parts[2], arguments.isEmpty() ? parts[3] : arguments);
    }

    @Override
    public void expectDepartures() {
        departures.incrementAndGet();
    }
}
