package dabc.gui.internal.panel;

import dabc.core.DabcException;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.gui.internal.panel.Sequence.Look;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** One transition of several nodes, from the commands to their arrival. On the sequence's thread. */
final class Move {
    /** A reply and a change of state travel apart, so one waits this long for the other. */
    private static final Duration LAG = Duration.ofSeconds(2);

    private final Experiment experiment;
    private final Transition transition;
    private final List<DabcNode> watched;
    private final Map<DabcNode, CompletableFuture<Void>> replies = new LinkedHashMap<>();
    private final Set<String> arrived = new HashSet<>();
    private final Stopwatch sinceFailure = new Stopwatch();
    private final Stopwatch sinceReplies = new Stopwatch();
    private boolean repliesTell = true;

    /** @param watched the commanded nodes and those that should follow them, as they are now */
    Move(Experiment experiment, Transition transition, List<DabcNode> watched) {
        this.experiment = experiment;
        this.transition = transition;
        this.watched = watched;
    }

    void make(Sequence sequence, List<DabcNode> commanded) {
        for (DabcNode node : commanded) {
            repliesTell &= experiment.replies(node.server());
            replies.put(node, experiment.send(node.prefix() + "/" + transition.command(), "", sequence.who));
        }
        sequence.await(() -> look(sequence));
    }

    private Look look(Sequence sequence) {
        List<DabcNode> silent = Crew.those(List.copyOf(replies.keySet()), node -> !hasReplied(node));
        List<DabcNode> all = DabcNode.all(experiment);
        List<DabcNode> now = watched.stream().map(node -> node.in(all)).toList();
        String lost = Names.are(Crew.those(now, node -> !node.isUp()), "lost");
        if (!lost.isEmpty()) {
            throw new DabcException(lost);
        }
        List<DabcNode> failed =
                Crew.those(now, node -> node.hasFailed() && !node.in(watched).hasFailed());
        sinceFailure.resetIf(failed.isEmpty());
        if (!failed.isEmpty() && (silent.isEmpty() || sinceFailure.hasPassed(LAG))) {
            throw new DabcException(
                    Names.list(failed) + " went to Failure at " + transition.command() + "; the log says why");
        }
        // A short run is over, and its nodes Ready again, before the last of them has been seen Running.
        now.stream().filter(this::isThere).forEach(node -> arrived.add(node.prefix()));
        List<String> behind = now.stream()
                .filter(node -> !arrived.contains(node.prefix()))
                .map(DabcNode::withState)
                .toList();
        sinceReplies.resetIf(!silent.isEmpty());
        String missing = Action.firstOf(Names.list(behind), Names.are(silent, "not done with " + transition.command()));
        if (repliesTell && sinceReplies.hasPassed(LAG)) {
            // The nodes have said that it is done: the rest have moved on since, or take no part.
            sequence.remark(missing);
            missing = "";
        }
        return Look.of(
                now.size() - behind.size(), now.size(), transition.target().label(), missing);
    }

    private boolean hasReplied(DabcNode node) {
        CompletableFuture<Void> reply = replies.get(node);
        if (reply == null || !reply.isDone()) {
            return false;
        }
        try {
            reply.join();
            return true;
        } catch (CompletionException e) {
            throw new DabcException(node + " failed at " + transition.command() + ": " + DabcException.describe(e), e);
        }
    }

    /** Configuring leaves alone what is further on already. */
    private boolean isThere(DabcNode node) {
        return switch (transition) {
            case CONFIGURE -> node.is(State.CONFIGURED, State.READY, State.RUNNING);
            case ENABLE -> node.is(State.READY, State.RUNNING);
            default -> node.is(transition.target());
        };
    }
}
