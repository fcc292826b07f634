package dabc.gui.internal.model;

import dabc.core.DabcException;
import dabc.core.Sample;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.NodeReport;
import dabc.dim.node.Digest;
import dabc.dim.node.NodeClient;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Questions that only our own nodes answer, and that change nothing. Any thread. */
public final class Inspector {
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    private final NodeClient nodes;
    private final Fleet fleet;

    Inspector(NodeClient nodes, Fleet fleet) {
        this.nodes = nodes;
        this.fleet = fleet;
    }

    public String idOf(String context) {
        return fleet.named(context).id();
    }

    public CompletableFuture<NodeReport> report(String context) {
        return nodes.inspect(ours(context), true, TIMEOUT);
    }

    public CompletableFuture<Sample> sample(String context, String port) {
        return nodes.sample(ours(context), port, TIMEOUT);
    }

    /** A node's runs as JSON: the list, or with a number that run's record. */
    public CompletableFuture<String> runs(String context, Map<String, String> arguments) {
        return nodes.submit(ours(context), "", "Runs", Values.from(arguments), TIMEOUT)
                .thenApply(results -> String.valueOf(results.asMap().get("Value")));
    }

    /** By the nodes' ids, of those that are there. */
    public Map<String, Digest> digests() {
        Map<String, Digest> all = new LinkedHashMap<>();
        fleet.all().forEach(node -> node.digest().ifPresent(digest -> all.put(node.id(), digest)));
        return all;
    }

    private Member ours(String context) {
        NodeWatch node = fleet.named(context);
        if (!node.isOurs) {
            throw new DabcException(context + " is no node of DABC for Java, and tells only what it publishes");
        }
        return node.member;
    }
}
