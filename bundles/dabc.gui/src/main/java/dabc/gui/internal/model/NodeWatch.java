package dabc.gui.internal.model;

import dabc.core.control.Member;
import dabc.dim.DimClient;
import dabc.dim.DimListener;
import dabc.dim.DimUpdates;
import dabc.dim.DimValue;
import dabc.dim.node.DabcNames;
import dabc.dim.node.Digest;
import dabc.dim.node.NodeClient;
import dabc.gui.internal.board.Journal;
import dabc.gui.internal.flow.NodeFlow;
import dabc.gui.internal.flow.Picture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One node. The model's thread advances it; any thread may read its state and its digest. */
final class NodeWatch {
    private static final long POLL_MS = 400;
    private static final long GONE_SHOWN_MS = 300_000;
    private static final Duration POLL_TIMEOUT = Duration.ofSeconds(10);
    private static final Set<String> AT_REST = Set.of("Halted", "Stopped", "Idle", "");

    /** The service whose presence is the node's. */
    final Feed anchor;

    final Member member;
    final boolean isOurs;
    final NodeFlow flow;

    private final NodeClient nodes;
    private final Directory directory;
    private final List<Runnable> endings = new ArrayList<>();
    private volatile boolean isSilent;
    private volatile boolean mayLeave;
    private volatile String state = "";
    private volatile @Nullable Digest digest;
    private @Nullable CompletableFuture<Digest> polling;
    private long polledMs;
    private long lastSeenMs;

    NodeWatch(Feed anchor, Directory directory, DimClient client, NodeClient nodes, Journal journal) {
        Name name = anchor.name;
        this.anchor = anchor;
        this.directory = directory;
        this.nodes = nodes;
        member = isMbs()
                ? new Member(0, name.node(), name.node())
                : DabcNames.parse(name.full()).orElseThrow().node();
        isOurs = directory.listing().names().contains(name.server() + DabcNames.CALL);
        flow = new NodeFlow(name.node(), member.host(), member.id());
        if (isOurs) {
            endings.add(nodes.watch(member, pulse -> isSilent = pulse.isEmpty()));
            DimListener log = line -> journal.add(Room.levelOf(line), member.name(), line.text());
            endings.add(client.subscribe(name.server() + DabcNames.LOG, DimUpdates.CHANGES, Duration.ZERO, log)::close);
        }
    }

    String id() {
        return anchor.name.node();
    }

    boolean isMbs() {
        return anchor.name.isMbsTaskList();
    }

    String state() {
        return state;
    }

    boolean isPresent() {
        return !state.equals(NodeView.LOST) && !state.equals(NodeView.GONE);
    }

    /** Empty while the node is away. */
    Optional<Digest> digest() {
        return Optional.ofNullable(digest).filter(unused -> isPresent());
    }

    /** Its going, now or soon, is no loss. */
    void allowToLeave(boolean allowed) {
        mayLeave = allowed;
    }

    boolean mayBeForgotten(long nowMs) {
        return !anchor.isLinked() && (mayLeave || (state.equals(NodeView.GONE) && nowMs - lastSeenMs > GONE_SHOWN_MS));
    }

    void advance(long nowMs) {
        String own = (isMbs() ? directory.feed(anchor.name.server() + "/Acquisition/State") : Optional.of(anchor))
                .flatMap(Feed::text)
                .orElse(isMbs() ? "Idle" : "");
        if (anchor.value().isEmpty() || (anchor.isLinked() && !isSilent)) {
            state = own;
            lastSeenMs = nowMs;
        } else {
            state = mayLeave || (AT_REST.contains(own) && !anchor.isLinked()) ? NodeView.GONE : NodeView.LOST;
        }
        flow.setState(state, isPresent());
        if (isOurs) {
            poll(nowMs);
        } else {
            flow.showAsWhole(
                    isMbs() ? Picture.MBS : "DABC 2009",
                    metered(NodeWatch::eventsPerUnit),
                    metered(NodeWatch::bytesPerUnit));
        }
    }

    private void poll(long nowMs) {
        CompletableFuture<Digest> asked = polling;
        if (asked != null && asked.isDone()) {
            polling = null;
            // A node that does not answer is told by its pulse.
            if (!asked.isCompletedExceptionally()) {
                digest = asked.join();
                flow.update(asked.join());
            }
        }
        if (polling == null && anchor.isLinked() && nowMs - polledMs >= POLL_MS) {
            polledMs = nowMs;
            polling = nodes.digest(member, POLL_TIMEOUT);
        }
    }

    /** The highest of the node's meters, in the units that the factor knows. */
    private double metered(ToDoubleFunction<String> factor) {
        return directory.below(anchor.name.server() + "/").stream()
                .filter(feed -> isPresent()
                        && feed.value().map(DimValue::format).orElse("").startsWith("F:1;L:1;"))
                .flatMap(feed -> ParameterView.of(feed).stream())
                .mapToDouble(view -> view.meter() == null
                        ? 0
                        : view.rate() * factor.applyAsDouble(view.meter().unit().toLowerCase(Locale.ROOT)))
                .max()
                .orElse(0);
    }

    private static double eventsPerUnit(String unit) {
        return unit.matches("ev(ents?)?/s(ec)?") ? 1 : 0;
    }

    private static double bytesPerUnit(String unit) {
        return unit.matches("[km]b(ytes?)?/s(ec)?") ? (unit.startsWith("k") ? 1 << 10 : 1 << 20) : 0;
    }

    NodeView view(Picture.Part part) {
        return new NodeView(
                id(),
                member.name(),
                member.host(),
                member.id(),
                isOurs ? "dabc" : isMbs() ? "mbs" : "dabc2009",
                state,
                digest().map(Digest::problem).orElse(""),
                digest().flatMap(known -> known.objects().stream().findFirst())
                        .map(root -> root.text("PendingUpdates"))
                        .orElse(""),
                part.eventsPerSecond(),
                part.bytesPerSecond());
    }

    void close() {
        endings.forEach(Runnable::run);
    }
}
