package dabc.bnet.internal.protocol;

import dabc.core.DabcException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which builder gets each packet id, and which senders are waited for. Any sender may make a successor; of two plans,
 * the one with the higher id wins. Nodes are named by their ids. Immutable.
 */
public final class Plan {
    public static final int NOBODY = -1;
    static final int FULL_WEIGHT = 32;
    static final int MOST_SPANS = 4;

    private static final long EXCLUDED = -1;
    private static final int PROPOSER_BITS = 16;
    /** A plan that excludes a sender must beat all that this sender may have made while it was cut off. */
    private static final long ONE_EXCLUSION = 1L << 48;

    /** The ids from one on, up to the next span. A builder's heir does its work: it is the builder, until that is lost. */
    private static final class Span {
        final long from;
        final byte[] weights;
        final short[] heirs;
        private final short[] turns;

        Span(long from, byte[] weights, short[] heirs) {
            this.from = from;
            this.weights = weights;
            this.heirs = heirs;
            turns = turns(weights);
        }

        /** Each builder as often as its weight says, evenly spread. Equal weights give the ascending order. */
        private static short[] turns(byte[] weights) {
            short[] turns = new short
                    [IntStream.range(0, weights.length)
                            .map(node -> weights[node])
                            .sum()];
            int count = 0;
            for (int round = 0; round < FULL_WEIGHT; round++) {
                for (short node = 0; node < weights.length; node++) {
                    if ((round + 1) * weights[node] / FULL_WEIGHT > round * weights[node] / FULL_WEIGHT) {
                        turns[count++] = node;
                    }
                }
            }
            return turns;
        }

        int turnOf(long packet) {
            return turns[(int) (packet % turns.length)];
        }
    }

    private final long id;
    private final long[] since;
    private final List<Span> spans;

    private Plan(long id, long[] since, List<Span> spans) {
        this.id = id;
        this.since = since;
        this.spans = spans;
    }

    /** The plan that a run begins with. It has no builders yet. */
    static Plan first(int nodes, BitSet senders) {
        long[] since = new long[nodes];
        Arrays.setAll(since, node -> senders.get(node) ? 0 : EXCLUDED);
        return new Plan(0, since, List.of());
    }

    public long id() {
        return id;
    }

    public boolean hasSender(int node) {
        return since[node] != EXCLUDED;
    }

    /** The packets below this id are built without the sender. */
    long since(int sender) {
        return since[sender];
    }

    /**
     * The lowest id for which this plan wants a sender that the earlier one did without. What was built from there on
     * lacks that sender, and must not count as done. That happens only when the halves of a split network meet again.
     */
    long readmitsFrom(Plan earlier) {
        return IntStream.range(0, since.length)
                .filter(node -> hasSender(node) && (!earlier.hasSender(node) || since[node] < earlier.since[node]))
                .mapToLong(node -> since[node])
                .min()
                .orElse(Long.MAX_VALUE);
    }

    boolean hasBuilders() {
        return !spans.isEmpty();
    }

    public boolean hasBuilder(int node) {
        return weight(node) > 0;
    }

    int weight(int node) {
        return spans.isEmpty() || last().heirs[node] != node ? 0 : last().weights[node];
    }

    /** Where the latest set of builders takes over. */
    long latestFrom() {
        return spans.isEmpty() ? 0 : last().from;
    }

    private Span last() {
        return spans.get(spans.size() - 1);
    }

    int builderOf(long packet) {
        if (spans.isEmpty()) {
            return NOBODY;
        }
        Span span = spanOf(packet);
        return span.heirs[span.turnOf(packet)];
    }

    /** Whether a packet has left this builder because a builder was lost, and not because the shares have changed. */
    boolean hasRescued(long packet, int builder) {
        return hasBuilders()
                && builderOf(packet) != builder
                && (!hasBuilder(builder) || spanOf(packet).turnOf(packet) != builderOf(packet));
    }

    private Span spanOf(long packet) {
        int index = spans.size() - 1;
        while (index > 0 && spans.get(index).from > packet) {
            index--;
        }
        return spans.get(index);
    }

    /** Whether {@link #withWeights} has room for a further span. */
    boolean canChangeWeights(long floor) {
        return stillInUse(floor).size() < MOST_SPANS;
    }

    private List<Span> stillInUse(long floor) {
        return spans.isEmpty() ? spans : spans.subList(spans.indexOf(spanOf(floor)), spans.size());
    }

    /** The same under a higher id, which makes all senders send again what they hold. */
    Plan renewedBy(int proposer) {
        return new Plan(((id >> PROPOSER_BITS) + 1) << PROPOSER_BITS | proposer, since, spans);
    }

    /**
     * @param from an id that the proposer has not reached, so that no builder can have built it; 0 if all are lost
     * @param floor an id below which no sender holds a packet
     */
    Plan withWeights(byte[] weights, long from, long floor) {
        short[] heirs = new short[weights.length];
        for (short node = 0; node < heirs.length; node++) {
            heirs[node] = node;
        }
        List<Span> more = new ArrayList<>(stillInUse(floor));
        more.removeIf(span -> span.from >= from);
        more.add(new Span(more.isEmpty() ? 0 : from, weights, heirs));
        return new Plan(id, since, List.copyOf(more));
    }

    /** Gives all work of the lost builders to the others; no other packet moves. One builder at least must remain. */
    Plan without(BitSet lost) {
        int[] others = IntStream.range(0, since.length)
                .filter(node -> hasBuilder(node) && !lost.get(node))
                .toArray();
        List<Span> changed = new ArrayList<>();
        int turn = 0;
        for (Span span : spans) {
            short[] heirs = span.heirs.clone();
            for (int node = 0; node < heirs.length; node++) {
                if (lost.get(heirs[node])) {
                    heirs[node] = (short) others[turn++ % others.length];
                }
            }
            changed.add(new Span(span.from, span.weights, heirs));
        }
        return new Plan(id, since, List.copyOf(changed));
    }

    /** Whether a builder does the work of a lost one beside its own, so that the shares are uneven. */
    boolean isLopsided() {
        return hasBuilders() && IntStream.range(0, since.length).anyMatch(node -> last().weights[node] > weight(node));
    }

    Plan excluding(int sender) {
        long[] changed = since.clone();
        changed[sender] = EXCLUDED;
        return new Plan(id + ONE_EXCLUSION, changed, spans);
    }

    Plan including(int sender, long from) {
        long[] changed = since.clone();
        changed[sender] = from;
        return new Plan(id, changed, spans);
    }

    /** The most that a plan for so many nodes takes on the wire. */
    public static int largestBytes(int nodes) {
        return Long.BYTES + 1 + nodes * (1 + Long.BYTES) + MOST_SPANS * (Long.BYTES + nodes * (1 + Short.BYTES));
    }

    public int bytes() {
        int returned = (int) Arrays.stream(since).filter(from -> from > 0).count();
        return Long.BYTES
                + 1
                + since.length
                + returned * Long.BYTES
                + spans.size() * (Long.BYTES + since.length * (1 + Short.BYTES));
    }

    public void writeTo(ByteBuffer out) {
        out.putLong(id);
        for (long from : since) {
            out.put((byte) Long.signum(from));
            if (from > 0) {
                out.putLong(from);
            }
        }
        out.put((byte) spans.size());
        for (Span span : spans) {
            out.putLong(span.from).put(span.weights);
            for (short heir : span.heirs) {
                out.putShort(heir);
            }
        }
    }

    /** Throws {@link DabcException} if the bytes are no plan for so many nodes. */
    public static Plan readFrom(ByteBuffer in, int nodes) {
        try {
            long id = in.getLong();
            long[] since = new long[nodes];
            for (int node = 0; node < nodes; node++) {
                byte sign = in.get();
                since[node] = sign > 0 ? in.getLong() : sign;
                check(since[node] >= EXCLUDED);
            }
            int count = in.get();
            check(id >= 0 && count >= 0 && count <= MOST_SPANS);
            List<Span> spans = new ArrayList<>();
            while (spans.size() < count) {
                spans.add(readSpan(in, nodes));
            }
            check(!in.hasRemaining());
            return new Plan(id, since, List.copyOf(spans));
        } catch (BufferUnderflowException e) {
            throw garbled();
        }
    }

    private static Span readSpan(ByteBuffer in, int nodes) {
        long from = in.getLong();
        byte[] weights = new byte[nodes];
        in.get(weights);
        short[] heirs = new short[nodes];
        int total = 0;
        for (int node = 0; node < nodes; node++) {
            heirs[node] = in.getShort();
            check(heirs[node] >= 0 && heirs[node] < nodes && weights[node] >= 0 && weights[node] <= FULL_WEIGHT);
            total += weights[node];
        }
        check(total > 0);
        return new Span(from, weights, heirs);
    }

    private static void check(boolean right) {
        if (!right) {
            throw garbled();
        }
    }

    private static DabcException garbled() {
        return new DabcException("the assignment plan is garbled; do all nodes read the same setup?");
    }
}
