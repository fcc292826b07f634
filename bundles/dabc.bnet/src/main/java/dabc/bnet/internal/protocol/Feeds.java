package dabc.bnet.internal.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A builder's feeds, and what can be told from all of them together. */
final class Feeds<P> {
    final List<Feed<P>> all = new ArrayList<>();

    /** Those of the plan's senders. */
    final List<Feed<P>> members = new ArrayList<>();

    private final List<@Nullable Feed<P>> byNode;

    Feeds(int nodes) {
        byNode = new ArrayList<>(Collections.nCopies(nodes, null));
    }

    @Nullable
    Feed<P> find(int sender) {
        return byNode.get(sender);
    }

    /** It is made when it is first asked for. */
    Feed<P> of(int sender) {
        Feed<P> feed = byNode.get(sender);
        if (feed == null) {
            feed = new Feed<>(sender);
            byNode.set(sender, feed);
            all.add(feed);
        }
        return feed;
    }

    void enlist(Plan plan) {
        members.clear();
        for (int node = 0; node < byNode.size(); node++) {
            if (plan.hasSender(node)) {
                members.add(of(node));
            }
        }
    }

    void reportsDue() {
        for (int i = 0; i < all.size(); i++) {
            all.get(i).reportDue = true;
        }
    }

    long lowestId() {
        long lowest = Long.MAX_VALUE;
        for (int i = 0; i < members.size(); i++) {
            lowest = Math.min(lowest, members.get(i).firstId());
        }
        return lowest;
    }

    /** Whether a halting sender's data ends in or before this packet. */
    boolean isCutByHalt(long id) {
        for (int i = 0; i < members.size(); i++) {
            Mark mark = members.get(i).mark;
            if (mark.has(Mark.HALTING) && id + 1 >= mark.next) {
                return true;
            }
        }
        return false;
    }

    /** How many of the plan's senders have their first packet after this one. */
    int countBeginningAfter(long id) {
        int count = 0;
        for (int i = 0; i < members.size(); i++) {
            Mark mark = members.get(i).mark;
            count += mark.firstId > id && (mark.firstId != Mark.NONE_YET || !mark.has(Mark.ENDED)) ? 1 : 0;
        }
        return count;
    }

    /** @param onlyHalting whether a sender counts only if it halts */
    boolean isAnyOwing(boolean onlyHalting) {
        for (int i = 0; i < all.size(); i++) {
            Feed<P> feed = all.get(i);
            if (feed.isHeard() && feed.mark.has(Mark.OWES) && (!onlyHalting || feed.mark.has(Mark.HALTING))) {
                return true;
            }
        }
        return false;
    }

    /** Enters the senders that are silent, unheard or back. */
    void nameSenders(Report report, @Nullable Plan plan, int timeoutTicks, int unheardTimeout) {
        report.silent = Plan.NOBODY;
        report.unheard = Plan.NOBODY;
        report.returned = Plan.NOBODY;
        // Downwards, so that all builders name the same one: the lowest.
        for (int node = byNode.size() - 1; node >= 0 && plan != null; node--) {
            Feed<P> feed = byNode.get(node);
            if (feed == null) {
                continue;
            }
            if (!plan.hasSender(node)) {
                boolean back = feed.isHeard() && feed.plan == plan.id() && !feed.holdsNothing();
                report.returned = back ? node : report.returned;
            } else {
                boolean unheard = unheardTimeout > 0 && feed.ticksUnheard >= Math.max(unheardTimeout, Ticks.LOST);
                report.silent = timeoutTicks > 0 && feed.ticksSilent >= timeoutTicks ? node : report.silent;
                report.unheard = unheard ? node : report.unheard;
            }
        }
    }
}
