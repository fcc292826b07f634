package dabc.gui.internal.mbssim;

import dabc.core.Values;
import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimValue;
import dabc.dim.node.DabcNames;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import dabc.gui.internal.panel.Experiment;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Asks DIM anew at each call, and so is never out of date. */
final class BrowsingExperiment implements Experiment {
    static final Duration DEADLINE = Duration.ofSeconds(60);

    /** Each command's item, or its arguments if it has any. */
    final List<String> sent = new CopyOnWriteArrayList<>();

    private final DimClient dim;
    private final String nameServer;
    private final Token token;
    private final NodeClient nodes;

    BrowsingExperiment(DimClient dim, String nameServer, Token token) {
        this.dim = dim;
        this.nameServer = nameServer;
        this.token = token;
        nodes = new NodeClient(dim, token);
    }

    @Override
    public String nameServer() {
        return nameServer;
    }

    @Override
    public List<String> servers() {
        return commands("/EXIT").stream().map(name -> name.replace("/EXIT", "")).toList();
    }

    @Override
    public List<String> commands(String part) {
        return dim.browse("DABC/*", DEADLINE).join().stream()
                .map(DimEntry::name)
                .filter(name -> name.contains(part))
                .toList();
    }

    @Override
    public Map<String, Optional<String>> texts(String part) {
        Map<String, Optional<String>> texts = new TreeMap<>();
        for (String name : commands(part)) {
            dim.get(name, DEADLINE)
                    .thenAccept(value ->
                            texts.put(name, Optional.of(Records.decode(value).text())))
                    .exceptionally(gone -> null)
                    .join();
        }
        return texts;
    }

    @Override
    public CompletableFuture<Void> send(String command, String arguments, String who) {
        sent.add(arguments.isEmpty() ? command.replaceFirst(".*/", "") : arguments);
        return DabcNames.parse(command)
                .filter(parts -> replies(DabcNames.server(parts.node())))
                .map(parts -> nodes.submit(parts.node(), "", parts.item(), Values.NONE, DEADLINE)
                        .thenAccept(results -> {}))
                .orElseGet(() -> dim.send(command, DimValue.ofText(token.sign(arguments)), DEADLINE));
    }

    @Override
    public void expectDepartures() {
        sent.add("(departures)");
    }
}
