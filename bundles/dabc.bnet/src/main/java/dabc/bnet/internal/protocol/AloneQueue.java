package dabc.bnet.internal.protocol;

import java.util.ArrayDeque;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A sender's packets that are joined with no others: strays, and those whose id was built without them. Any builder may
 * write them, whatever the plan, and they are kept until it confirms that.
 */
final class AloneQueue<P> {
    /** @param sentTo the builder that was sent it as an ordinary packet, and may have built it; or nobody */
    record Entry<P>(long id, P packet, boolean late, int sentTo) {}

    private final List<Lane<P>> lanes;
    private final Distributor.Outlet<P> outlet;
    private final ArrayDeque<Entry<P>> waiting = new ArrayDeque<>();
    private int size;
    private int turn;

    AloneQueue(List<Lane<P>> lanes, Distributor.Outlet<P> outlet) {
        this.lanes = lanes;
        this.outlet = outlet;
    }

    /** Those that are not confirmed, whether sent or not. */
    int size() {
        return size;
    }

    void add(long id, P packet, boolean late, int sentTo) {
        waiting.add(new Entry<>(id, packet, late, sentTo));
        size++;
    }

    void send(Plan plan) {
        while (!waiting.isEmpty()) {
            Entry<P> entry = waiting.element();
            Lane<P> lane = choose(plan, entry.sentTo());
            if (lane == null || !canSend(lane)) {
                return;
            }
            boolean sentBefore = lane.node == entry.sentTo();
            if (!sentBefore && entry.sentTo() != Plan.NOBODY) {
                outlet.inDoubt(entry.sentTo(), entry.id(), entry.id(), 1);
            }
            lane.alone.add(waiting.remove());
            lane.aloneSent++;
            outlet.sendAlone(lane.node, entry.id(), entry.packet(), entry.late(), sentBefore);
        }
    }

    /** The builder that has had the packet knows whether it has built it. Otherwise they take turns. */
    private @Nullable Lane<P> choose(Plan plan, int sentTo) {
        for (int i = 0; sentTo != Plan.NOBODY && i < lanes.size(); i++) {
            if (lanes.get(i).node == sentTo && !lanes.get(i).isLost()) {
                return lanes.get(i);
            }
        }
        for (int tries = 0; tries < lanes.size(); tries++) {
            turn = (turn + 1) % lanes.size();
            if (plan.hasBuilder(lanes.get(turn).node) && canSend(lanes.get(turn))) {
                return lanes.get(turn);
            }
        }
        return null;
    }

    /** A builder must have dropped the ordinary copy first, as it does for a new plan or a broken connection. */
    private boolean canSend(Lane<P> lane) {
        return lane.isAlive() && (lane.announced || lane.broken) && lane.hasWindow() && outlet.hasRoom(lane.node);
    }

    /** Gives back what the lane's latest report confirms, and says whether there was any. */
    boolean confirm(Lane<P> lane) {
        int before = size;
        while (lane.alone.size() > Math.max(0, lane.aloneSent - lane.report.aloneSafe)) {
            size--;
            outlet.confirmed(lane.alone.remove().packet());
        }
        return size < before;
    }

    /** Takes back what a lost builder has not confirmed. */
    void recall(Lane<P> lane) {
        if (lane.alone.isEmpty()) {
            return;
        }
        LongSummaryStatistics ids = lane.alone.stream().mapToLong(Entry::id).summaryStatistics();
        outlet.inDoubt(lane.node, ids.getMin(), ids.getMax(), lane.alone.size());
        while (!lane.alone.isEmpty()) {
            Entry<P> entry = lane.alone.removeLast();
            waiting.addFirst(new Entry<>(entry.id(), entry.packet(), entry.late(), Plan.NOBODY));
        }
    }

    void drainTo(Consumer<P> taker) {
        for (Lane<P> lane : lanes) {
            waiting.addAll(lane.alone);
            lane.alone.clear();
        }
        waiting.forEach(entry -> taker.accept(entry.packet()));
        waiting.clear();
        size = 0;
    }
}
