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
import java.util.OptionalDouble;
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
    private final long patienceMs;
    private final List<Runnable> endings = new ArrayList<>();
    private volatile boolean isSilent;
    private volatile boolean mayLeave;
    private volatile boolean isLongAway;
    private volatile String state = "";
    private volatile @Nullable Digest digest;
    private @Nullable CompletableFuture<Digest> polling;
    private long polledMs;
    private long lastSeenMs = Room.nowMs();
    private long digestDueMs;
    private boolean tellsRates = true;

    NodeWatch(Feed anchor, Directory directory, DimClient client, NodeClient nodes, Journal journal, long patienceMs) {
        Name name = anchor.name;
        this.anchor = anchor;
        this.directory = directory;
        this.nodes = nodes;
        this.patienceMs = patienceMs;
        digestDueMs = lastSeenMs + patienceMs;
        member = isMbs()
                ? new Member(0, name.node(), name.node())
                : DabcNames.parse(name.full()).orElseThrow().node();
        isOurs = offersCalls();
        flow = new NodeFlow(name.node(), member.host(), member.id());
        if (isOurs) {
            endings.add(nodes.watch(member, pulse -> isSilent = pulse.isEmpty()));
            DimListener log = line -> journal.add(Room.levelOf(line), member.name(), line.text());
            endings.add(client.subscribe(name.server() + DabcNames.LOG, DimUpdates.CHANGES, Duration.ZERO, log)::close);
        }
    }

    private boolean offersCalls() {
        return directory.listing().names().contains(anchor.name.server() + DabcNames.CALL);
    }

    /** Whether the other kind of DABC has been started under its name, or it had not yet listed all its names. */
    boolean hasChangedKind() {
        return directory.listing().names().contains(anchor.name.full()) && offersCalls() != isOurs;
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

    /** A sequence of a control panel should outlast a short silence, and only gives up on this. */
    boolean isLongAway() {
        return isLongAway;
    }

    /** False if its digests stay away, or if it has neither those nor a meter of events or bytes. */
    boolean tellsRates() {
        return tellsRates;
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
        if (anchor.isLinked() && !isSilent) {
            state = own;
            lastSeenMs = nowMs;
        } else if (anchor.value().isPresent()) {
            state = mayLeave || (AT_REST.contains(own) && !anchor.isLinked()) ? NodeView.GONE : NodeView.LOST;
        } else if (nowMs - lastSeenMs > patienceMs) {
            // It is listed, but has never answered, as behind a firewall. It may well be running.
            state = mayLeave ? NodeView.GONE : NodeView.LOST;
        }
        isLongAway = nowMs - lastSeenMs > patienceMs;
        if (isOurs) {
            poll(nowMs);
        } else {
            OptionalDouble events = metered(NodeWatch::eventsPerUnit);
            OptionalDouble bytes = metered(NodeWatch::bytesPerUnit);
            tellsRates = events.isPresent() || bytes.isPresent();
            flow.showAsWhole(isMbs() ? Picture.MBS : "DABC 2009", events.orElse(0), bytes.orElse(0));
        }
        flow.setState(state, isPresent() && tellsRates);
    }

    private void poll(long nowMs) {
        CompletableFuture<Digest> asked = polling;
        if (asked != null && asked.isDone()) {
            polling = null;
            // A node that does not answer is told by its pulse, or else by the age of its digest.
            if (!asked.isCompletedExceptionally()) {
                digest = asked.join();
                digestDueMs = nowMs + patienceMs;
                flow.update(asked.join());
            }
        }
        if (!isPresent()) {
            digestDueMs = nowMs + patienceMs;
        }
        tellsRates = nowMs <= digestDueMs;
        if (polling == null && anchor.isLinked() && nowMs - polledMs >= POLL_MS) {
            polledMs = nowMs;
            polling = nodes.digest(member, POLL_TIMEOUT);
        }
    }

    /** The highest of the node's meters, in the units that the factor knows. */
    private OptionalDouble metered(ToDoubleFunction<String> factor) {
        return directory.below(anchor.name.server() + "/").stream()
                .filter(feed -> isPresent()
                        && feed.value().map(DimValue::format).orElse("").startsWith("F:1;L:1;"))
                .flatMap(feed -> ParameterView.of(feed).stream())
                .filter(view -> factor.applyAsDouble(unitOf(view)) > 0)
                .mapToDouble(view -> view.rate() * factor.applyAsDouble(unitOf(view)))
                .max();
    }

    private static String unitOf(ParameterView view) {
        return view.meter() == null ? "" : view.meter().unit().toLowerCase(Locale.ROOT);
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
