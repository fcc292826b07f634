package dabc.bnet.internal.protocol;

import java.util.ArrayDeque;

/** A builder's packets that are joined with no others. It confirms them to each sender by counting. */
final class AloneInbox<P> {
    private record Entry<P>(Feed<P> feed, long id, P packet, boolean late, boolean sentBefore) {}

    /** @param builds how many builds must be safe first */
    private record Receipt<P>(Feed<P> feed, long builds) {}

    private final Collector.Outlet<P> outlet;
    private final ArrayDeque<Entry<P>> waiting = new ArrayDeque<>();
    private final ArrayDeque<Receipt<P>> unconfirmed = new ArrayDeque<>();

    AloneInbox(Collector.Outlet<P> outlet) {
        this.outlet = outlet;
    }

    void add(Feed<P> feed, long id, P packet, boolean late, boolean sentBefore) {
        waiting.add(new Entry<>(feed, id, packet, late, sentBefore));
    }

    /** Passes on what there is room for. Takes the number of builds so far, and gives the new one. */
    long build(long buildsBefore) {
        long builds = buildsBefore;
        while (!waiting.isEmpty() && outlet.canBuild()) {
            Entry<P> entry = waiting.remove();
            if (entry.sentBefore() && entry.feed().wasBuilt(entry.id())) {
                outlet.builtBefore(entry.feed().node, entry.packet());
            } else {
                outlet.buildAlone(entry.id(), entry.feed().node, entry.packet(), entry.late());
                builds++;
            }
            unconfirmed.add(new Receipt<>(entry.feed(), builds));
        }
        return builds;
    }

    void confirm(long safeBuilds) {
        while (!unconfirmed.isEmpty() && unconfirmed.element().builds() <= safeBuilds) {
            Feed<P> feed = unconfirmed.remove().feed();
            feed.aloneSafe++;
            feed.reportDue = true;
        }
    }

    /** The connection is gone, and with it the count. The sender still keeps these packets. */
    void forget(Feed<P> feed) {
        waiting.stream().filter(entry -> entry.feed() == feed).forEach(entry -> outlet.discard(entry.packet()));
        waiting.removeIf(entry -> entry.feed() == feed);
        unconfirmed.removeIf(receipt -> receipt.feed() == feed);
        feed.aloneSafe = 0;
    }
}
