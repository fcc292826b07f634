package dabc.bnet.internal.protocol;

import dabc.core.DabcException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sender's half of the protocol. It keeps each packet until a builder has confirmed it, and under each new plan it
 * sends all that it keeps again, in ascending order. Events come in through the methods; {@link #flush()} acts on them.
 *
 * @param <P> a packet, which it never looks into
 */
public final class Distributor<P> {
    /** Messages to one builder arrive in order, or the connection breaks. */
    public interface Outlet<P> {
        /** Whether one message can be sent now. */
        boolean hasRoom(int builder);

        /** All packets from {@code doneFrom} and below {@code doneBelow} have been confirmed to this sender. */
        void sendPlan(int builder, Plan plan, long doneFrom, long doneBelow);

        /** The packet stays the distributor's. Null says that it has been confirmed, and must not be built again. */
        void sendPacket(int builder, long id, long floor, @Nullable P packet);

        /** The same for a packet that is written alone. The flags are for {@link Collector#onAlone}. */
        void sendAlone(int builder, long id, P packet, boolean late, boolean sentBefore);

        void sendMark(int builder, Mark mark);

        /** Gives a packet back, because its events are safe. */
        void confirmed(P packet);

        /** Tells of a packet whose id was built without it. It stays the distributor's, and is written alone. */
        void late(P packet);

        /** So many packets in this range of ids go out again, and the builder may have written them already. */
        void inDoubt(int builder, long firstId, long lastId, int packets);

        void planChanged(Plan plan);
    }

    private final int self;
    private final Outlet<P> outlet;
    private final List<Lane<P>> lanes = new ArrayList<>();
    private final List<@Nullable Lane<P>> laneByNode;
    private final List<Lane.Slot<P>> ring;
    private final AloneQueue<P> alone;
    private final Planner planner;
    private final Mark mark = new Mark();
    private Plan plan;
    private long head;
    private long tail;
    private int held;
    private long next;

    private long firstId = Mark.NONE_YET;
    private boolean greeted;

    /** Whether it halts alone, and no longer waits for the other senders to reach its packets. */
    private boolean impatient;

    /** Ids below these were built before this sender came, and while it was excluded. */
    private long freeFrom;

    private long missedBelow;

    private int flags;
    private boolean reconsider;
    private int ticksHalting;
    private int ticksStuck;

    // The latest unbroken run of confirmed ids that have left the ring: now, and when the plan was taken up.
    private long doneFrom;
    private long doneBelow;
    private long planDoneFrom;
    private long planDoneBelow;

    /**
     * @param capacity the most packets that it keeps
     * @param balance whether a slow builder gets less work
     */
    public Distributor(int self, int nodes, BitSet senders, int capacity, boolean balance, Outlet<P> outlet) {
        this.self = self;
        this.outlet = outlet;
        laneByNode = new ArrayList<>(Collections.nCopies(nodes, null));
        ring = Stream.generate(Lane.Slot<P>::new).limit(capacity).toList();
        alone = new AloneQueue<>(lanes, outlet);
        planner = new Planner(self, nodes, lanes, balance);
        plan = Plan.first(nodes, senders);
    }

    /** A builder that the first plan should wait for a little. Others become known when they connect. */
    public void expect(int builder) {
        lane(builder);
    }

    private Lane<P> lane(int builder) {
        Lane<P> lane = laneByNode.get(builder);
        if (lane == null) {
            lane = new Lane<>(builder);
            laneByNode.set(builder, lane);
            lanes.add(lane);
        }
        return lane;
    }

    public Plan plan() {
        return plan;
    }

    /** Packets that are kept and not confirmed. */
    public int held() {
        return held + alone.size();
    }

    /** Whether every builder that answers has said which ids are taken. Until then there is no room. */
    public boolean isGreeted() {
        return greeted;
    }

    /** The ids below this one were built, or passed by an earlier reader, before this sender came. */
    public long freeFrom() {
        return freeFrom;
    }

    /** The packets below this id were built without waiting for this sender. */
    public long builtWithoutBelow() {
        return Math.max(freeFrom, plan.hasSender(self) ? plan.since(self) : missedBelow);
    }

    /** The one with the lowest id, or nobody. */
    public int firstAliveBuilder() {
        int first = Plan.NOBODY;
        for (int i = 0; i < lanes.size(); i++) {
            Lane<P> lane = lanes.get(i);
            first = lane.isAlive() && (first == Plan.NOBODY || lane.node < first) ? lane.node : first;
        }
        return first;
    }

    /** Whether the plan has this builder, and it answers. */
    public boolean isServedBy(int builder) {
        return plan.hasBuilder(builder) && !lane(builder).isLost();
    }

    public boolean hasRoom() {
        return greeted && tail - head < ring.size() && alone.size() < ring.size();
    }

    /** Takes a packet from the source. Ids must ascend. */
    public void offer(long id, P packet) {
        if (id < next) {
            throw new DabcException("packet ids must ascend from 0, but " + id + " follows " + (next - 1));
        }

        if (firstId == Mark.NONE_YET) {
            firstId = id;
            lanes.forEach(lane -> lane.knowsFirstId = false);
        }
        if (id > next) {
            // A builder may be waiting for an id that this source does not have.
            marksDue();
        }
        next = id + 1;
        Lane.Slot<P> slot = slot(tail++);
        slot.id = id;
        slot.packet = packet;
        slot.confirmed = false;
        slot.sentTo = Plan.NOBODY;
        slot.lastSentTo = Plan.NOBODY;
        held++;
        assign(slot);
        retire();
    }

    /** Takes a packet that must be joined with no other. The id only says where in the run it came. */
    public void offerAlone(long id, P packet) {
        alone.add(id, packet, false, Plan.NOBODY);
    }

    /** The source will give no packet below this id. */
    public void skipBelow(long id) {
        if (id > next) {
            next = id;
            marksDue();
        }
    }

    private Lane.Slot<P> slot(long position) {
        return ring.get((int) (position % ring.size()));
    }

    private void assign(Lane.Slot<P> slot) {
        slot.inLane = false;
        if ((impatient && !slot.confirmed) || (plan.hasSender(self) ? slot.id < plan.since(self) : has(Mark.OVER))) {
            giveUp(slot);
        } else if (plan.hasSender(self) && plan.hasBuilders() && (slot.packet != null || slot.confirmed)) {
            lane(plan.builderOf(slot.id)).add(slot);
        }
    }

    private void giveUp(Lane.Slot<P> slot) {
        P packet = slot.packet;
        if (packet != null) {
            slot.packet = null;
            held--;
            outlet.late(packet);
            alone.add(slot.id, packet, true, slot.lastSentTo);
        }
    }

    private void retire() {
        while (head < tail && slot(head).packet == null && !slot(head).inLane) {
            Lane.Slot<P> slot = slot(head++);
            if (slot.confirmed) {
                doneFrom = slot.id == doneBelow ? doneFrom : slot.id;
                doneBelow = slot.id + 1;
            }
            if (head == tail && has(Mark.ENDED)) {
                marksDue();
            }
        }
    }

    /** The source will give no more packets. */
    public void end() {
        raise(Mark.ENDED);
    }

    /**
     * The node is halting, which the other senders may or may not be. If they are not, and do not reach its packets,
     * those are written alone in good time.
     *
     * @param timeoutTicks for how long the node waits without a confirmation
     */
    public void halt(int timeoutTicks) {
        raise(Mark.HALTING);
        if (!impatient && held > 0 && ticksStuck >= Math.min(Ticks.GRACE, timeoutTicks / 2) && haltsAlone()) {
            impatient = true;
            // A new plan makes the builders drop what they have been sent.
            adopt(plan.hasSender(self) ? plan.renewedBy(self) : plan);
        }
    }

    private boolean haltsAlone() {
        return firstAliveBuilder() != Plan.NOBODY
                && lanes.stream().noneMatch(lane -> lane.isAlive() && lane.report.has(Report.CLOSING));
    }

    private boolean has(int flag) {
        return (flags & flag) != 0;
    }

    private void raise(int flag) {
        if (!has(flag)) {
            flags |= flag;
            marksDue();
        }
    }

    private void marksDue() {
        for (int i = 0; i < lanes.size(); i++) {
            lanes.get(i).markDue = true;
        }
    }

    public void connected(int builder) {
        Lane<P> lane = lane(builder);
        lane.up = true;
        lane.gone = false;
        lane.knowsFirstId = false;
        lane.markDue = true;
        reconsider = true;
    }

    public void disconnected(int builder) {
        Lane<P> lane = lane(builder);
        lane.up = false;
        lane.gone = true;
        lane.broken |= lane.announced;
        lane.report.copy(new Report());
        alone.recall(lane);
        lane.aloneSent = 0;
        reconsider = true;
    }

    public void onPlan(Plan other) {
        if (other.id() > plan.id()) {
            adopt(other);
        }
    }

    public void onReport(int builder, Report report) {
        Lane<P> lane = lane(builder);
        lane.ticksUnheard = 0;
        reconsider |= report.flags != lane.report.flags;
        lane.report.copy(report);
        ticksStuck = alone.confirm(lane) ? 0 : ticksStuck;
        freeFrom = greeted ? freeFrom : Math.max(freeFrom, report.freeFrom);
        if (report.plan == plan.id() && !lane.broken) {
            confirm(lane, report.safeBelow);
        }
        if (report.has(Report.OVER)) {
            raise(Mark.OVER);
        }
        if (!plan.hasSender(self) && report.plan == plan.id()) {
            missedBelow = report.floor == Long.MAX_VALUE ? missedBelow : Math.max(missedBelow, report.floor);
            // It keeps what may still be wanted when it is taken back.
            long passed = has(Mark.OVER) ? Long.MAX_VALUE : report.floor;
            for (long at = head; at < tail && slot(at).id < passed; at++) {
                giveUp(slot(at));
            }
        }
        retire();
    }

    private void confirm(Lane<P> lane, long below) {
        for (Lane.Slot<P> slot = lane.removeBelow(below); slot != null; slot = lane.removeBelow(below)) {
            P packet = slot.packet;
            slot.packet = null;
            slot.confirmed = true;
            ticksStuck = 0;
            if (packet != null) {
                held--;
                outlet.confirmed(packet);
            }
        }
    }

    public void tick() {
        for (int i = 0; i < lanes.size(); i++) {
            Lane<P> lane = lanes.get(i);
            lane.ticksUnheard = Math.min(Ticks.LOST, lane.ticksUnheard + 1);
            lane.markDue = true;
            if (lane.isLost()) {
                alone.recall(lane);
            }
        }
        if (has(Mark.HALTING)) {
            ticksHalting++;
            ticksStuck++;
        }
        consider(true);
    }

    private void consider(boolean tick) {
        reconsider = false;
        boolean crowded = 2 * (tail - head) >= ring.size();
        Plan proposal = planner.propose(plan, next, has(Mark.ENDED), crowded, tick);
        if (proposal != null) {
            adopt(proposal);
        }
    }

    private void adopt(Plan successor) {
        long undoneFrom = successor.readmitsFrom(plan);
        plan = successor;
        // A builder that never connected to this sender must be known to it, to be given up in time.
        IntStream.range(0, laneByNode.size()).filter(plan::hasBuilder).forEach(this::lane);
        reportDoubts(undoneFrom);
        doneBelow = Math.max(doneFrom, Math.min(doneBelow, undoneFrom));
        planDoneFrom = doneFrom;
        planDoneBelow = doneBelow;
        lanes.forEach(Lane::beginPlan);
        for (long at = head; at < tail; at++) {
            slot(at).confirmed &= slot(at).id < undoneFrom;
            assign(slot(at));
        }
        retire();
        planner.planChanged();
        outlet.planChanged(plan);
    }

    /** A packet that merely moves to a builder that has joined cannot have been built, and is not in doubt. */
    private void reportDoubts(long undoneFrom) {
        Map<Integer, long[]> doubts = new TreeMap<>();
        for (long at = head; at < tail; at++) {
            Lane.Slot<P> slot = slot(at);
            int old = slot.sentTo;
            if (slot.packet != null
                    && old != Plan.NOBODY
                    && (lane(old).broken || slot.id >= undoneFrom || plan.hasRescued(slot.id, old))) {
                long[] firstLastCount = doubts.computeIfAbsent(old, unused -> new long[] {slot.id, 0, 0});
                firstLastCount[1] = slot.id;
                firstLastCount[2]++;
                slot.sentTo = Plan.NOBODY;
            }
        }
        doubts.forEach((builder, range) -> outlet.inDoubt(builder, range[0], range[1], (int) range[2]));
    }

    /** Sends what is due, as far as there is room. */
    public void flush() {
        if (!greeted) {
            checkGreetings();
        }
        if (reconsider) {
            consider(false);
        }
        alone.send(plan);
        noteOwing();
        for (int i = 0; i < lanes.size(); i++) {
            Lane<P> lane = lanes.get(i);
            if (lane.up) {
                serve(lane);
            }
        }
    }

    private void checkGreetings() {
        boolean any = ticksHalting > 0;
        boolean all = true;
        for (int i = 0; i < lanes.size(); i++) {
            Lane<P> lane = lanes.get(i);
            any |= lane.report.window > 0;
            all &= lane.report.window > 0 || lane.isLost();
        }
        greeted = any && all;
        firstId = greeted && freeFrom > 0 ? -1 : firstId;
    }

    private void noteOwing() {
        boolean owes = plan.hasSender(self) ? alone.size() > 0 && has(Mark.ENDED) : held() > 0 || !has(Mark.ENDED);
        if (owes != has(Mark.OWES)) {
            flags ^= Mark.OWES;
            marksDue();
        }
    }

    private void serve(Lane<P> lane) {
        if (!lane.announced && !lane.broken) {
            if (!outlet.hasRoom(lane.node)) {
                return;
            }
            outlet.sendPlan(lane.node, plan, planDoneFrom, planDoneBelow);
            lane.announced = true;
        }
        long floor = head == tail ? next : slot(head).id;
        // A builder must know where this sender begins before it builds past that.
        if (!lane.knowsFirstId && !sendMark(lane, floor)) {
            return;
        }
        Lane.Slot<P> slot = lane.firstUnsent;
        while (slot != null && !lane.broken && lane.hasWindow() && outlet.hasRoom(lane.node)) {
            outlet.sendPacket(lane.node, slot.id, floor, slot.packet);
            slot.sentTo = lane.node;
            slot.lastSentTo = lane.node;
            lane.unconfirmed++;
            slot = slot.nextInLane;
            lane.firstUnsent = slot;
            lane.markDue |= slot == null && has(Mark.ENDED);
        }
        if (lane.markDue) {
            sendMark(lane, floor);
        }
    }

    /** Says whether there was room. */
    private boolean sendMark(Lane<P> lane, long floor) {
        if (!outlet.hasRoom(lane.node)) {
            return false;
        }
        lane.markDue = false;
        lane.knowsFirstId = true;
        mark.sentBelow = lane.firstUnsent == null ? next : lane.firstUnsent.id;
        mark.next = next;
        mark.floor = floor;
        mark.flags = flags;
        mark.firstId = firstId;
        outlet.sendMark(lane.node, mark);
        return true;
    }

    /** Whether the sender may go: the run is over, or it halts alone and owes nothing. */
    public boolean isDone() {
        if (held() > 0 || !has(Mark.ENDED)) {
            return false;
        }
        boolean closing = false;
        boolean anyUp = false;
        boolean told = true;
        for (int i = 0; i < lanes.size(); i++) {
            Lane<P> lane = lanes.get(i);
            anyUp |= lane.up;
            closing |= lane.isAlive() && lane.report.has(Report.CLOSING);
            told &= !lane.markDue || !lane.isAlive();
        }
        return has(Mark.OVER) ? told : has(Mark.HALTING) && (!anyUp || (!closing && ticksHalting >= Ticks.GRACE));
    }

    /** For how many ticks of halting nothing has been confirmed. */
    public int ticksStuck() {
        return ticksStuck;
    }

    /** Hands over all that it keeps, when the node closes. */
    public void drainTo(Consumer<P> taker) {
        for (; head < tail; head++) {
            P packet = slot(head).packet;
            slot(head).packet = null;
            if (packet != null) {
                taker.accept(packet);
            }
        }
        held = 0;
        alone.drainTo(taker);
        lanes.forEach(Lane::beginPlan);
    }
}
