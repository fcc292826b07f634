package dabc.bnet.internal.protocol;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides when a sender makes a new plan, and what is in it. */
final class Planner {
    private static final int TICKS_READY_BEFORE_JOINING = 5;
    private static final int TICKS_WAITING_FOR_ALL = 20;

    private final int self;
    private final List<? extends Lane<?>> lanes;
    private final @Nullable Balancer balancer;
    private final BitSet lost = new BitSet();
    private final byte[] weights;
    private int ticksWanted;
    private int ticksWithoutBuilders;

    // What the last survey found.
    private long floor;
    private boolean renew;
    private boolean reweigh;
    private boolean afresh;
    private int exclude;
    private int include;

    Planner(int self, int nodes, List<? extends Lane<?>> lanes, boolean balance) {
        this.self = self;
        this.lanes = lanes;
        weights = new byte[nodes];
        balancer = balance ? new Balancer(nodes) : null;
    }

    /** A plan has been taken up, whoever made it. */
    void planChanged() {
        ticksWanted = 0;
        if (balancer != null) {
            balancer.forget();
        }
    }

    /**
     * @param next the lowest id that this sender's source may still give; nothing if it has ended
     * @param tick false for a call between two ticks
     * @return the plan that is to follow, or null
     */
    @Nullable
    Plan propose(Plan plan, long next, boolean ended, boolean crowded, boolean tick) {
        if (!plan.hasSender(self) || !survey(plan)) {
            return null;
        }
        int rank = rank(plan);
        // One that has ended cannot name an id that nobody has built yet.
        boolean mayAddSpan = afresh || (!ended && plan.canChangeWeights(floor));
        reweigh = mayAddSpan && chooseWeights(plan, tick);
        if (mayAddSpan && !afresh && !reweigh && tick && rank == 0 && balancer != null && floor >= plan.latestFrom()) {
            balancer.sample(lanes, crowded);
            reweigh = balancer.adjust(weights);
        }
        include = ended ? Plan.NOBODY : include;
        if (!renew && !reweigh && lost.isEmpty() && exclude == Plan.NOBODY && include == Plan.NOBODY) {
            ticksWanted = 0;
            return null;
        }
        // Any sender may propose, but the first goes first, so that mostly one plan travels and not one from each.
        ticksWanted += tick ? 1 : 0;
        boolean myTurn = rank == 0 || ticksWanted > 2 + Integer.SIZE - Integer.numberOfLeadingZeros(rank);
        return myTurn ? successor(plan, next) : null;
    }

    private Plan successor(Plan plan, long next) {
        Plan made = plan.renewedBy(self);
        if (!lost.isEmpty()) {
            made = made.without(lost);
        }
        if (reweigh) {
            made = made.withWeights(weights.clone(), afresh ? 0 : next, floor);
        }
        if (exclude != Plan.NOBODY) {
            made = made.excluding(exclude);
        }
        return include == Plan.NOBODY ? made : made.including(include, next);
    }

    private int rank(Plan plan) {
        int rank = 0;
        for (int node = 0; node < self; node++) {
            rank += plan.hasSender(node) ? 1 : 0;
        }
        return rank;
    }

    /** Reads the builders' reports. False if there are none, or if one knows of a later plan. */
    private boolean survey(Plan plan) {
        lost.clear();
        floor = 0;
        renew = false;
        exclude = Plan.NOBODY;
        include = Plan.NOBODY;
        int unheard = Plan.NOBODY;
        int voices = 0;
        boolean survivor = false;
        // With no builder left, all packets go to the next that are ready, as at the beginning.
        afresh = true;
        for (int i = 0; i < lanes.size(); i++) {
            Lane<?> lane = lanes.get(i);
            Report report = lane.report;
            boolean member = plan.hasBuilder(lane.node);
            lost.set(lane.node, member && lane.isLost());
            renew |= lane.broken && lane.up;
            if (lane.isAlive() && report.plan > plan.id()) {
                return false;
            }
            survivor |= member && lane.isAlive();
            afresh &= !member || lane.isLost();
            if (lane.isAlive() && report.plan == plan.id()) {
                floor = Math.max(floor, report.floor);
                renew |= member && report.has(Report.RENEW);
                exclude = report.silent == Plan.NOBODY ? exclude : report.silent;
                // A link may be at fault rather than the sender, so these two take the word of all builders.
                unheard = voices == 0 || unheard == report.unheard ? report.unheard : Plan.NOBODY;
                include = voices == 0 || include == report.returned ? report.returned : Plan.NOBODY;
                voices++;
            }
        }
        if (!survivor) {
            lost.clear();
        }
        exclude = exclude == Plan.NOBODY ? unheard : exclude;
        exclude = exclude != self && isNode(exclude) && plan.hasSender(exclude) ? exclude : Plan.NOBODY;
        include = isNode(include) && !plan.hasSender(include) ? include : Plan.NOBODY;
        return voices > 0 || renew || !lost.isEmpty();
    }

    private boolean isNode(int node) {
        return node >= 0 && node < weights.length;
    }

    /** Fills in the weights that the next span would have, and says whether the set of builders calls for one. */
    private boolean chooseWeights(Plan plan, boolean tick) {
        int joining = 0;
        for (int i = 0; i < lanes.size(); i++) {
            Lane<?> lane = lanes.get(i);
            boolean ready = lane.isAlive() && lane.report.plan == plan.id() && lane.report.has(Report.READY);
            lane.ticksReady = ready && !plan.hasBuilder(lane.node) ? lane.ticksReady + (tick ? 1 : 0) : 0;
            boolean joins = plan.hasBuilders() ? lane.ticksReady >= TICKS_READY_BEFORE_JOINING : ready;
            joining += joins ? 1 : 0;
            int kept = afresh || lost.get(lane.node) ? 0 : plan.weight(lane.node);
            weights[lane.node] = (byte) (joins ? Plan.FULL_WEIGHT : kept);
        }
        if (plan.hasBuilders()) {
            return joining > 0 || (!afresh && (!lost.isEmpty() || plan.isLopsided()));
        }
        ticksWithoutBuilders += tick && joining > 0 ? 1 : 0;
        return joining > 0 && (joining == lanes.size() || ticksWithoutBuilders >= TICKS_WAITING_FOR_ALL);
    }
}
