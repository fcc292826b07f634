package dabc.bnet.internal.flow;

import dabc.core.DabcException;
import dabc.core.control.Member;
import java.util.BitSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Who takes part in a run. A mask has one letter for each node id: x for a member, o for none. */
public record Roster(BitSet senders, BitSet builders) {
    public static final Roster NOBODY = new Roster(new BitSet(), new BitSet());

    public static BitSet parse(String mask) {
        if (!mask.matches("[xo]*")) {
            throw new DabcException("\"" + mask + "\" is not a mask of x and o");
        }
        BitSet nodes = new BitSet();
        IntStream.range(0, mask.length())
                .filter(node -> mask.charAt(node) == 'x')
                .forEach(nodes::set);
        return nodes;
    }

    public static String mask(BitSet nodes, int count) {
        return IntStream.range(0, count)
                .mapToObj(node -> nodes.get(node) ? "x" : "o")
                .collect(Collectors.joining());
    }

    /** Contexts need not have names of their own, so the id goes with it. */
    public static String label(Member member) {
        return member.name() + " (node " + member.id() + ")";
    }
}
