package dabc.bnet.internal.worker;

import dabc.event.Event;
import dabc.event.EventInput;
import dabc.event.build.Match;
import dabc.event.build.MatchingRule;
import java.util.List;

/**
 * Joins the events of one packet that have the same number and numbering. The senders have put them in order, and have
 * taken out the strays.
 */
final class PacketRule implements MatchingRule {
    private final EventInput[] inputs;
    private final long[] tags;
    private final int unusedBits;
    private final boolean checksTriggers;
    private boolean alone;
    private boolean inStep;

    /** The numbering of the last whole event. Of several, another one is at fault. */
    private long mainTag;

    PacketRule(List<EventInput> inputs, int numberBits, boolean checksTriggers) {
        this.inputs = inputs.toArray(EventInput[]::new);
        this.checksTriggers = checksTriggers;
        tags = new long[inputs.size()];
        unusedBits = Long.SIZE - numberBits;
    }

    void beginPacket(boolean isAlone) {
        alone = isAlone;
    }

    void setTag(int input, long tag) {
        tags[input] = tag;
    }

    @Override
    public boolean match(Match next) {
        int lowest = -1;
        boolean tagsDiffer = false;
        for (int i = 0; i < inputs.length; i++) {
            if (inputs[i].hasFragment()) {
                tagsDiffer |= lowest >= 0 && tags[i] != tags[lowest];
                lowest = lowest < 0 || comesBefore(i, lowest) ? i : lowest;
            }
        }
        if (lowest < 0) {
            return false;
        }
        boolean passesOver = false;
        for (int i = 0; i < inputs.length; i++) {
            passesOver |= hasNumberOf(i, lowest) && !haveOneRole(i, lowest);
        }
        next.begin(
                fragment(lowest).number() - tags[lowest],
                alone || passesOver || (tagsDiffer && tags[lowest] != mainTag));
        for (int i = 0; i < inputs.length; i++) {
            if (hasNumberOf(i, lowest) && haveOneRole(i, lowest)) {
                next.add(i);
            }
        }
        return true;
    }

    private Event fragment(int input) {
        return inputs[input].fragment();
    }

    /** By their keys. At one key a start or stop trigger goes first, since its sender may have the event behind it. */
    private boolean comesBefore(int input, int other) {
        long ahead = (fragment(input).number() - tags[input] - (fragment(other).number() - tags[other])) << unusedBits;
        return ahead < 0 || (ahead == 0 && fragment(other).role() == Event.Role.DATA && !haveOneRole(input, other));
    }

    private boolean hasNumberOf(int input, int other) {
        return inputs[input].hasFragment()
                && tags[input] == tags[other]
                && fragment(input).number() == fragment(other).number();
    }

    private boolean haveOneRole(int input, int other) {
        return !checksTriggers || fragment(input).role() == fragment(other).role();
    }

    @Override
    public void consumed(Match built) {
        inStep = built.count() == inputs.length && !alone;
        mainTag = inStep ? tags[0] : mainTag;
    }

    @Override
    public boolean isInStep() {
        return inStep;
    }
}
