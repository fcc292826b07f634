package dabc.gui.internal.model;

import dabc.core.DabcException;
import dabc.gui.internal.board.Journal;
import java.lang.System.Logger.Level;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;

/** The nodes. One that is lost stays, with its last values, until it returns or an operator forgets it. */
final class Fleet {
    /** How long after an order to end a node's going counts as meant. */
    private static final long LEAVING_MS = 60_000;

    private final Directory directory;
    private final Journal journal;
    private final Function<Feed, NodeWatch> watcher;
    private final Map<String, NodeWatch> byId = new ConcurrentSkipListMap<>();
    private final Map<String, Long> leavingUntilMs = new ConcurrentHashMap<>();

    Fleet(Directory directory, Journal journal, Function<Feed, NodeWatch> watcher) {
        this.directory = directory;
        this.journal = journal;
        this.watcher = watcher;
    }

    Collection<NodeWatch> all() {
        return byId.values();
    }

    Optional<NodeWatch> withId(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** A server under another prefix may have the same second field as a node. */
    Optional<NodeWatch> owning(Name name) {
        return withId(name.node()).filter(node -> node.anchor.name.prefix().equals(name.prefix()));
    }

    /** By its id, or by a context's name that only one node has. */
    NodeWatch named(String name) {
        List<NodeWatch> found = withId(name)
                .map(List::of)
                .orElseGet(() -> all().stream()
                        .filter(node -> node.member.name().equals(name))
                        .toList());
        if (found.stream().anyMatch(NodeWatch::isPresent)) {
            // A context that was moved to another host has left its old self behind.
            found = found.stream().filter(NodeWatch::isPresent).toList();
        }
        if (found.isEmpty()) {
            throw new UnknownNameException("there is no node " + name);
        }
        if (found.size() > 1) {
            throw new DabcException("several nodes are called " + name + "; name one of "
                    + found.stream().map(NodeWatch::id).toList());
        }
        return found.get(0);
    }

    void expectToLeave(NodeWatch node) {
        leavingUntilMs.put(node.id(), Room.nowMs() + LEAVING_MS);
        node.allowToLeave(true);
    }

    void expectToStay(NodeWatch node) {
        leavingUntilMs.remove(node.id());
    }

    /** The model's thread. */
    void advance(long nowMs) {
        leavingUntilMs.values().removeIf(untilMs -> untilMs < nowMs);
        directory.dropUnlisted(feed ->
                withId(feed.name.node()).map(node -> mayDrop(feed, node, nowMs)).orElse(!feed.isLinked()));
        for (NodeWatch node : all()) {
            if (!directory.feeds.containsKey(node.anchor.name.full())) {
                byId.remove(node.id());
                leavingUntilMs.remove(node.id());
                node.close();
                journal.note(Level.INFO, node.member.name() + " has left");
            } else if (node.hasChangedKind()) {
                node.close();
                byId.put(node.id(), watcher.apply(node.anchor));
            }
        }
        for (Feed feed : directory.feeds.values()) {
            if ((feed.name.isDabcState() || feed.name.isMbsTaskList()) && !byId.containsKey(feed.name.node())) {
                byId.put(feed.name.node(), watcher.apply(feed));
            }
        }
        for (NodeWatch node : all()) {
            boolean wasPresent = node.isPresent();
            node.allowToLeave(leavingUntilMs.containsKey(node.id()));
            node.advance(nowMs);
            if (!wasPresent && node.isPresent()) {
                leavingUntilMs.remove(node.id());
            }
        }
    }

    /** A name server that has just restarted lists nothing, although the servers still deliver. */
    private boolean mayDrop(Feed feed, NodeWatch node, long nowMs) {
        Set<String> listed = directory.listing().names();
        return listed.contains(feed.name.server() + "/EXIT")
                || listed.contains(node.anchor.name.full())
                || node.mayBeForgotten(nowMs);
    }
}
