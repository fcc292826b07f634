package dabc.event.build;

import dabc.core.DabcException;
import dabc.event.Event;
import dabc.event.build.NumberTracker.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Joins the fragments that have the same event number, in the same numbering. Each input has a {@link NumberTracker}. */
public final class NumberRule implements MatchingRule {
    private static final SourcePosition ABSENT = SourcePosition.absent();

    private final BuilderInput[] inputs;
    private final NumberTracker[] trackers;
    private final Verdict[] verdicts;
    private final List<Others> views = new ArrayList<>();
    private final NumberRange range;
    private final long maxDistance;
    private final boolean checksTriggers;
    private long builtKey = SourcePosition.NO_KEY;
    private boolean inStep;

    /** That of the most inputs. An input with another one is at fault. */
    private long mainShift;

    /**
     * @param numberBits how many of a number's low bits are compared
     * @param maxDistance inputs whose numbers are further apart stop the run; 0 for no limit
     * @param checksTriggers whether a start or stop trigger is joined only with its like
     */
    public NumberRule(List<BuilderInput> inputs, int numberBits, long maxDistance, boolean checksTriggers) {
        this.inputs = inputs.toArray(BuilderInput[]::new);
        this.maxDistance = maxDistance;
        this.checksTriggers = checksTriggers;
        range = new NumberRange(numberBits);
        verdicts = new Verdict[inputs.size()];
        trackers = new NumberTracker[inputs.size()];
        Arrays.setAll(trackers, i -> new NumberTracker(inputs.get(i).source, numberBits, new Others(i), 0));
    }

    private final class Others implements OtherSources {
        private final int own;

        /** The key that had been built when this input was last left out. */
        long builtWithout = SourcePosition.NO_KEY;

        Others(int own) {
            this.own = own;
            views.add(this);
        }

        @Override
        public int count() {
            return inputs.length - 1;
        }

        @Override
        public SourcePosition get(int index) {
            int other = index < own ? index : index + 1;
            return inputs[other].excluded ? ABSENT : trackers[other].position();
        }

        @Override
        public long builtUpTo() {
            return builtWithout;
        }
    }

    @Override
    public boolean match(Match next) {
        if (matchInStep(next)) {
            return true;
        }
        if (maxDistance > 0) {
            checkDistance();
        }
        // What one input does can settle what another waits for.
        for (long before = -1, after = 0; before != after; ) {
            before = after;
            after = 0;
            for (int i = 0; i < inputs.length; i++) {
                inputs[i].isExcluded();
                verdicts[i] = trackers[i].judge();
                if (verdicts[i] == Verdict.ALONE) {
                    next.begin(builtKey, true);
                    next.add(i);
                    return true;
                }
                after += trackers[i].changes()
                        + trackers[i].key()
                        + trackers[i].position().passedKey
                        + trackers[i].position().backlog.hashCode();
            }
            if (!isAnyAsking()) {
                break;
            }
        }
        return matchLowest(next);
    }

    private boolean isAnyAsking() {
        for (int i = 0; i < inputs.length; i++) {
            if (verdicts[i] == Verdict.WAIT && trackers[i].needsOthers()) {
                return true;
            }
        }
        return false;
    }

    /** A number that all inputs give at the same point is right, whatever came before it. */
    private boolean matchInStep(Match next) {
        for (int i = 0; i < inputs.length; i++) {
            if (!inputs[i].source.hasFragment()
                    || !trackers[i].isLevelWith(trackers[0])
                    || range.ahead(fragment(i).number(), fragment(0).number()) != 0
                    || !haveOneRole(i, 0)) {
                return false;
            }
        }
        long key = trackers[0].position().hasKey() ? trackers[0].key() + 1 : 0;
        next.begin(key, false);
        for (int i = 0; i < inputs.length; i++) {
            inputs[i].excluded = false;
            trackers[i].acceptInStep(key);
            next.add(i);
        }
        return true;
    }

    private Event fragment(int input) {
        return inputs[input].source.fragment();
    }

    private boolean haveOneRole(int input, int other) {
        return !checksTriggers || fragment(input).role() == fragment(other).role();
    }

    private boolean matchLowest(Match next) {
        int lowest = -1;
        long passed = Long.MAX_VALUE;
        for (int i = 0; i < inputs.length; i++) {
            if (verdicts[i] == Verdict.IN_SEQUENCE) {
                lowest = lowest < 0 || comesBefore(i, lowest) ? i : lowest;
            } else if (!inputs[i].excluded && !inputs[i].source.hasEnded()) {
                passed = Math.min(passed, trackers[i].passedKey());
            }
        }
        if (lowest < 0 || trackers[lowest].key() > passed) {
            return false;
        }
        long key = trackers[lowest].key();
        long shift = trackers[lowest].shift();
        next.begin(key, false);
        boolean passedOver = false;
        for (int i = 0; i < inputs.length; i++) {
            if (verdicts[i] == Verdict.IN_SEQUENCE && trackers[i].key() == key && trackers[i].shift() == shift) {
                if (haveOneRole(i, lowest)) {
                    next.add(i);
                } else {
                    passedOver = true;
                }
            }
        }
        if (passedOver) {
            trackers[lowest].faults.note(
                    NumberFaults.Kind.TRIGGER, fragment(lowest).number(), -1);
        }
        next.stray = passedOver || key < builtKey || !isMain(shift);
        return true;
    }

    /** At one key a start or stop trigger goes first, since its input may have the event itself behind it. */
    private boolean comesBefore(int input, int other) {
        long ahead = trackers[input].key() - trackers[other].key();
        return ahead < 0 || (ahead == 0 && fragment(other).role() == Event.Role.DATA && !haveOneRole(input, other));
    }

    private boolean isMain(long shift) {
        if (shift != mainShift && countWith(shift) > countWith(mainShift)) {
            mainShift = shift;
        }
        return shift == mainShift;
    }

    private int countWith(long shift) {
        int count = 0;
        for (int i = 0; i < inputs.length; i++) {
            SourcePosition position = trackers[i].position();
            count += position.hasKey() && position.isPresent() && trackers[i].shift() == shift ? 1 : 0;
        }
        return count;
    }

    private void checkDistance() {
        int lowest = -1;
        int highest = -1;
        for (int i = 0; i < inputs.length; i++) {
            if (inputs[i].source.hasFragment()) {
                lowest = lowest < 0
                                || range.ahead(
                                                fragment(i).number(),
                                                fragment(lowest).number())
                                        < 0
                        ? i
                        : lowest;
                highest = highest < 0
                                || range.ahead(
                                                fragment(i).number(),
                                                fragment(highest).number())
                                        > 0
                        ? i
                        : highest;
            }
        }
        if (lowest >= 0
                && range.reduce(fragment(highest).number() - fragment(lowest).number()) > maxDistance) {
            throw new DabcException(
                    inputs[lowest].name + " is at event " + fragment(lowest).number() + " and "
                            + inputs[highest].name + " at " + fragment(highest).number()
                            + ", further apart than the MaxDeltaEventId of " + maxDistance);
        }
    }

    @Override
    public void consumed(Match built) {
        for (int place = 0; place < built.count; place++) {
            trackers[built.members[place]].consumed();
        }
        builtKey = Math.max(builtKey, built.key);
        inStep = built.count == inputs.length && !built.stray;
        if (inStep) {
            mainShift = trackers[0].shift();
            return;
        }
        for (int i = 0; i < inputs.length; i++) {
            if (inputs[i].excluded) {
                views.get(i).builtWithout = builtKey;
            }
        }
    }

    @Override
    public boolean isInStep() {
        return inStep;
    }

    @Override
    public void builtInStep(int events, long lastNumber) {
        builtKey = trackers[0].key() + events;
        for (NumberTracker tracker : trackers) {
            tracker.takeInStep(builtKey, lastNumber, Event.Role.DATA);
        }
        mainShift = trackers[0].shift();
    }

    @Override
    public String tick() {
        String faults = "";
        int named = 0;
        for (int i = 0; i < inputs.length; i++) {
            String fault = trackers[i].tick();
            if (!fault.isEmpty() && named++ < InputWatch.MAX_NAMED) {
                faults += (faults.isEmpty() ? "" : ". ") + inputs[i].name + " " + fault;
            }
        }
        return named > InputWatch.MAX_NAMED
                ? faults + ". " + (named - InputWatch.MAX_NAMED) + " more inputs are at fault"
                : faults;
    }

    @Override
    public Object saveState() {
        return List.of(
                builtKey,
                mainShift,
                Stream.of(trackers).map(NumberTracker::saveState).toList());
    }

    @Override
    public void restoreState(Object state) {
        if (state instanceof List<?> parts && !parts.isEmpty()) {
            builtKey = (Long) parts.get(0);
            mainShift = (Long) parts.get(1);
            for (int i = 0; i < trackers.length; i++) {
                trackers[i].restoreState((long[]) ((List<?>) parts.get(2)).get(i));
            }
        }
    }
}
