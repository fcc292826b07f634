package dabc.bnet.internal.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A builder's half of the protocol. It joins the senders' packets by id, but only while all of them follow the same
 * plan, and confirms an id once its events are safe. Events come in through the methods; {@link #flush()} acts on them.
 *
 * @param <P> a packet, which it never looks into
 */
public final class Collector<P> {
    /** Messages to one sender arrive in order, or the connection breaks. */
    public interface Outlet<P> {
        /** Whether one message can be sent now. */
        boolean hasRoom(int sender);

        void sendPlan(int sender, Plan plan);

        void sendReport(int sender, Report report);

        /** Whether all packets of one id can be passed on now. */
        boolean canBuild();

        /** Passes on one of the {@code count} packets that have this id; they come in the order of the senders. */
        void build(long id, int sender, P packet, int count);

        /** Passes on a packet that is joined with no other. A late one belongs to an id that was built without it. */
        void buildAlone(long id, int sender, P packet, boolean late);

        /** Whether a restarted reader has sent this packet, under an id that an earlier one may have used. */
        boolean isReplayed(P packet);

        /** Gives up a packet that its sender still keeps, and will send again. */
        void discard(P packet);

        /** Gives up a packet whose id has been built before. */
        void builtBefore(int sender, P packet);
    }

    private final int window;
    private final Outlet<P> outlet;
    private final Consumer<P> discard;
    private final Feeds<P> feeds;
    private final AloneInbox<P> alone;
    private final Report report = new Report();

    /** The feeds of the plan's senders, and how many of them have announced it. */
    private final List<Feed<P>> members;

    private int following;
    private @Nullable Plan plan;
    private boolean spoiled;

    /** Ids that were built here and that a sender may still keep: so far, and sorted when the plan was taken up. */
    private final LongQueue built = new LongQueue();

    private long[] builtBefore = {};

    /** Pairs of an id to confirm, and the number of builds that must be safe first. */
    private final LongQueue unconfirmed = new LongQueue();

    private long builds;
    private long safe;
    private long builtBelow;
    private int timeoutTicks;

    /** The time that is left for a ragged start. It runs from the first packet on. */
    private int raggedTicks;

    private boolean hadPacket;
    private boolean closing;
    private boolean over;
    private boolean halting;
    private int ticksHalting;
    private int ticksStuck;

    /** @param window how many unconfirmed packets it has room for, from each sender */
    public Collector(int nodes, int window, Outlet<P> outlet) {
        this.window = window;
        this.outlet = outlet;
        discard = outlet::discard;
        feeds = new Feeds<>(nodes);
        members = feeds.members;
        alone = new AloneInbox<>(outlet);
    }

    /** After so many ticks the run goes on without a silent sender; with 0 it waits. */
    public void setTimeout(int ticks) {
        timeoutTicks = ticks;
    }

    /** For so many ticks after the first packet, a sender that begins later is not missed. */
    public void setRaggedStart(int ticks) {
        raggedTicks = hadPacket ? raggedTicks : ticks;
    }

    /** The highest id that any reader of this source has passed. */
    public long reachedId(int sender) {
        return feeds.of(sender).reachedId;
    }

    public void connected(int sender) {
        Feed<P> feed = feeds.of(sender);
        feed.up = true;
        feed.freeFrom = Math.max(builtBelow, feed.reachedId);
        feed.planDue = true;
        feed.reportDue = true;
    }

    public void disconnected(int sender) {
        Feed<P> feed = feeds.of(sender);
        if (follows(feed)) {
            following--;
            spoiled = true;
            members.forEach(member -> member.clear(discard));
            feeds.reportsDue();
        }
        alone.forget(feed);
        feed.up = false;
        feed.plan = -1;
        feed.mark.flags = 0;
    }

    private boolean follows(Feed<P> feed) {
        return plan != null && feed.plan == plan.id() && plan.hasSender(feed.node);
    }

    public void onPlan(int sender, Plan announced, long doneFrom, long doneBelow) {
        if (plan == null || announced.id() > plan.id()) {
            adopt(announced);
        }
        Feed<P> feed = feeds.of(sender);
        following -= follows(feed) ? 1 : 0;
        feed.plan = announced.id();
        feed.doneFrom = doneFrom;
        feed.doneBelow = doneBelow;
        feed.ticksUnheard = 0;
        feed.planDue = feed.plan < report.plan;
        if (follows(feed) && ++following == members.size()) {
            feeds.reportsDue();
        }
    }

    private void adopt(Plan successor) {
        long undoneFrom = plan == null ? 0 : successor.readmitsFrom(plan);
        plan = successor;
        spoiled = false;
        following = 0;
        feeds.enlist(successor);
        for (Feed<P> feed : feeds.all) {
            feed.clear(discard);
            feed.planDue = true;
            feed.ticksSilent = successor.hasSender(feed.node) ? feed.ticksSilent : 0;
        }
        builtBefore = Arrays.stream(built.toArray())
                .filter(id -> id < undoneFrom)
                .sorted()
                .toArray();
        built.clear();
        Arrays.stream(builtBefore).forEach(built::add);
        unconfirmed.clear();
        report.plan = successor.id();
        report.safeBelow = 0;
        feeds.reportsDue();
    }

    /** A null packet is one that has been confirmed to this sender. */
    public void onPacket(int sender, long id, long floor, @Nullable P packet) {
        Feed<P> feed = feeds.of(sender);
        feed.ticksUnheard = 0;
        feed.ticksSilent = 0;
        feed.mark.floor = floor;
        feed.mark.next = Math.max(feed.mark.next, id + 1);
        feed.reachedId = Math.max(feed.reachedId, id + 1);
        hadPacket = true;
        if (follows(feed) && !spoiled) {
            feed.mark.sentBelow = id + 1;
            feed.add(id, packet);
        } else if (packet != null) {
            outlet.discard(packet);
        }
    }

    /** @param sentBefore whether it was sent to this builder as an ordinary packet too */
    public void onAlone(int sender, long id, P packet, boolean late, boolean sentBefore) {
        Feed<P> feed = feeds.of(sender);
        feed.ticksUnheard = 0;
        alone.add(feed, id, packet, late, sentBefore);
    }

    public void onMark(int sender, Mark mark) {
        Feed<P> feed = feeds.of(sender);
        boolean news = mark.flags != feed.mark.flags || (mark.has(Mark.ENDED) && mark.floor != feed.mark.floor);
        feed.ticksUnheard = 0;
        feed.ticksSilent = mark.next == feed.mark.next ? feed.ticksSilent : 0;
        feed.mark.copy(mark);
        feed.reachedId = Math.max(feed.reachedId, mark.next);
        if (!follows(feed)) {
            feed.mark.sentBelow = 0;
        }
        if (news) {
            ticksStuck = 0;
            noteEnds();
        }
    }

    private void noteEnds() {
        boolean anyHeard = false;
        boolean allEnding = true;
        boolean allComplete = !members.isEmpty();
        boolean toldSo = false;
        for (int i = 0; i < members.size(); i++) {
            Feed<P> feed = members.get(i);
            anyHeard |= feed.isHeard();
            allEnding &= !feed.isHeard() || feed.mark.has(Mark.ENDED | Mark.HALTING);
            allComplete &= follows(feed) && feed.mark.has(Mark.ENDED) && feed.holdsNothing();
            toldSo |= feed.mark.has(Mark.OVER);
        }
        boolean nowOver = over || allComplete || toldSo;
        if (closing != (anyHeard && allEnding) || over != nowOver) {
            closing = anyHeard && allEnding;
            over = nowOver;
            feeds.reportsDue();
        }
    }

    /** The events of so many more builds, in their order, have been written or passed on. */
    public void onSafe(long count) {
        safe += count;
        ticksStuck = 0;
    }

    /** The node is halting, which the senders may or may not be. */
    public void halt() {
        halting = true;
    }

    public void tick() {
        long lowest = feeds.lowestId();
        for (int i = 0; i < feeds.all.size(); i++) {
            Feed<P> feed = feeds.all.get(i);
            feed.ticksUnheard += feed.ticksUnheard < Integer.MAX_VALUE ? 1 : 0;
            boolean awaited = lowest != Long.MAX_VALUE && follows(feed) && !hasPassed(feed, lowest);
            feed.ticksSilent = awaited && feed.holdsNothing() ? feed.ticksSilent + 1 : 0;
        }
        raggedTicks -= hadPacket && raggedTicks > 0 ? 1 : 0;
        if (halting) {
            ticksHalting++;
            ticksStuck++;
        }
        noteEnds();
        feeds.reportsDue();
    }

    /** Whether building has had to wait for this sender for so long that an operator should know. */
    public boolean isHeldUpBy(int sender) {
        Feed<P> feed = feeds.find(sender);
        return feed != null
                && plan != null
                && plan.hasSender(sender)
                && !over
                && Math.max(feed.ticksSilent, feed.ticksUnheard) >= Ticks.ALARM;
    }

    /** Whether building goes on without this sender. */
    public boolean goesWithout(int sender) {
        return plan != null && feeds.find(sender) != null && !plan.hasSender(sender);
    }

    /** Whether this packet may lack data only because the senders are not halted at the same event. */
    public boolean isCutByHalt(long id) {
        return feeds.isCutByHalt(id);
    }

    /** Whether this is a sender's first packet, while the start may be ragged. */
    public boolean beginsRaggedAt(int sender, long id) {
        return raggedTicks > 0 && feeds.of(sender).mark.firstId == id;
    }

    /** How many senders begin after this packet, while the start may be ragged. */
    public int countBeginningAfter(long id) {
        return raggedTicks > 0 ? feeds.countBeginningAfter(id) : 0;
    }

    /** Builds, confirms and reports, as far as there is room. */
    public void flush() {
        if (following == members.size() && !spoiled && !isLeaving()) {
            for (long id = feeds.lowestId();
                    id != Long.MAX_VALUE && haveAllPassed(id) && outlet.canBuild();
                    id = feeds.lowestId()) {
                build(id);
            }
        }
        builds = isLeaving() ? builds : alone.build(builds);
        alone.confirm(safe);
        long before = report.safeBelow;
        while (!unconfirmed.isEmpty() && unconfirmed.first() <= safe) {
            unconfirmed.remove();
            report.safeBelow = unconfirmed.remove() + 1;
        }
        if (report.safeBelow != before) {
            feeds.reportsDue();
        }
        sendReports();
    }

    private boolean haveAllPassed(long id) {
        for (int i = 0; i < members.size(); i++) {
            if (!hasPassed(members.get(i), id)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the sender has given this id if it ever will. One that halts alone may come back, and is waited for. */
    private boolean hasPassed(Feed<P> feed, long id) {
        Mark mark = feed.mark;
        return mark.sentBelow > id
                || (mark.has(Mark.ENDED) && mark.sentBelow == mark.next && (closing || !mark.has(Mark.HALTING)));
    }

    private void build(long id) {
        boolean done = Arrays.binarySearch(builtBefore, id) >= 0;
        int count = 0;
        for (int i = 0; i < members.size(); i++) {
            done |= members.get(i).knowsAsDone(id);
            count += members.get(i).firstId() == id ? 1 : 0;
        }
        for (int i = 0; i < members.size(); i++) {
            Feed<P> feed = members.get(i);
            P packet = feed.firstId() == id ? feed.remove() : null;
            if (packet != null && done && outlet.isReplayed(packet)) {
                outlet.buildAlone(id, feed.node, packet, true);
                builds++;
            } else if (packet != null && done) {
                outlet.builtBefore(feed.node, packet);
            } else if (packet != null) {
                feed.noteBuilt(id, 4 * window);
                outlet.build(id, feed.node, packet, count);
            }
        }
        if (!done) {
            builds++;
            built.add(id);
        }
        builtBelow = Math.max(builtBelow, id + 1);
        unconfirmed.add(builds);
        unconfirmed.add(id);
    }

    private void sendReports() {
        boolean composed = false;
        for (int i = 0; i < feeds.all.size(); i++) {
            Feed<P> feed = feeds.all.get(i);
            if (feed.up && feed.planDue && plan != null && outlet.hasRoom(feed.node)) {
                feed.planDue = false;
                outlet.sendPlan(feed.node, plan);
            }
            if (feed.up && feed.reportDue && outlet.hasRoom(feed.node)) {
                if (!composed) {
                    compose();
                    composed = true;
                }
                feed.reportDue = false;
                report.freeFrom = feed.freeFrom;
                report.aloneSafe = feed.aloneSafe;
                outlet.sendReport(feed.node, report);
            }
        }
    }

    private void compose() {
        boolean ready = plan != null && following == members.size() && !halting;
        boolean haltingSender = false;
        report.floor = members.isEmpty() ? 0 : Long.MAX_VALUE;
        for (int i = 0; i < members.size(); i++) {
            Feed<P> feed = members.get(i);
            ready &= feed.isHeard();
            haltingSender |= feed.mark.has(Mark.HALTING);
            boolean complete = feed.mark.has(Mark.ENDED) && !feed.mark.has(Mark.HALTING) && feed.holdsNothing();
            report.floor = complete ? report.floor : Math.min(report.floor, feed.mark.floor);
        }
        while (!built.isEmpty() && built.first() < report.floor) {
            built.remove();
        }
        report.window = window;
        report.flags = (ready ? Report.READY : 0)
                | (spoiled ? Report.RENEW : 0)
                | (closing ? Report.CLOSING : 0)
                | (over ? Report.OVER : 0);
        // When the cluster halts, what the others have read is written rather than kept waiting for a dead sender.
        feeds.nameSenders(report, plan, timeoutTicks, closing && haltingSender ? Ticks.LOST : timeoutTicks);
    }

    private boolean isLeaving() {
        return halting && !closing && ticksHalting >= Ticks.GRACE;
    }

    /** Whether the builder may go: the run is over or it halts alone, and it has said what is safe. */
    public boolean isDone() {
        boolean anyUp = false;
        boolean told = true;
        for (int i = 0; i < feeds.all.size(); i++) {
            anyUp |= feeds.all.get(i).up;
            told &= !feeds.all.get(i).reportDue || !feeds.all.get(i).isHeard();
        }
        boolean allWritten = over && !feeds.isAnyOwing(halting && ticksHalting >= Ticks.GRACE);
        return safe == builds && told && (allWritten || isLeaving() || (halting && !anyUp));
    }

    /** For how many ticks of halting nothing has become safe. */
    public int ticksStuck() {
        return ticksStuck;
    }

    /** Gives up all packets, when the node closes. Their senders still keep them. */
    public void clear() {
        feeds.all.forEach(feed -> feed.clear(discard));
        feeds.all.forEach(alone::forget);
    }
}
