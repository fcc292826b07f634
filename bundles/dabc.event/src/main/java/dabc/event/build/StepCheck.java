package dabc.event.build;

import dabc.event.Event;
import dabc.event.FragmentSource;

/**
 * Tells a stray number from a gap or a lasting step back, by the numbers that follow it in the same input. Places
 * count from the suspicious fragment, which is at 0. Distances count from the last number that was in sequence.
 */
final class StepCheck {
    enum Finding {
        /** Too few fragments have followed so far. */
        UNDECIDED,
        /** The numbers go on from here, after a gap. */
        FORWARD,
        /** The same, but the gap is so long that they may yet return, or be those of a new run. */
        LONG_FORWARD,
        /** The numbers go on from here, below where they were. */
        BACK,
        /** This number does not last; {@link #strays} says for how many fragments. */
        STRAY
    }

    /** So many followers are weighed for every suspicious number. */
    static final int NEAR = 8;

    /** A wrong bit spoils at most as many numbers as it is worth, so a longer step is followed further, up to this. */
    static final int DEEP = 1024;

    private final FragmentSource source;
    private final NumberRange range;
    private final int[] scores = new int[NEAR + 1];

    /** The last number in sequence, and how many strays have stood in for numbers since. */
    private long last;

    private long skipped;

    int strays;

    StepCheck(FragmentSource source, NumberRange range) {
        this.source = source;
        this.range = range;
    }

    void countFrom(long lastNumber, long straysSince) {
        last = lastNumber;
        skipped = straysSince;
    }

    private long numberAt(int place) {
        return range.reduce(place == 0 ? source.fragment().number() : source.numberAhead(place));
    }

    private long distance(int place) {
        return range.ahead(numberAt(place), last);
    }

    private long stepInto(int place) {
        return range.ahead(numberAt(place), numberAt(place - 1));
    }

    /** Whether a decision must do with so many followers. Without any, only a source that has stopped gets one. */
    private boolean mustDecide(int seen, boolean overdue) {
        return source.horizon() != FragmentSource.Horizon.OPEN
                || (overdue && (seen > 0 || source.fragment().role() == Event.Role.STOP));
    }

    /** For an input's very first fragment, which has nothing before it: FORWARD if the numbers go on from it. */
    Finding checkFirst(boolean overdue) {
        int seen = source.lookAhead(2);
        last = numberAt(0);
        strays = 1;
        if ((seen >= 1 && distance(1) == 1) || (seen >= 2 && distance(2) == 2)) {
            return Finding.FORWARD;
        }
        if (seen < 2 && !mustDecide(seen, overdue)) {
            return Finding.UNDECIDED;
        }
        boolean contradicted =
                seen >= 1 && (distance(1) <= 0 || (distance(1) > range.maxGap && seen >= 2 && stepInto(2) == 1));
        return contradicted ? Finding.STRAY : Finding.FORWARD;
    }

    /**
     * @param usual whether such gaps are this input's habit, so that nothing is waited for
     * @param overdue whether followers have been waited for long enough
     */
    Finding check(long lastNumber, long straysSince, boolean usual, boolean overdue) {
        countFrom(lastNumber, straysSince);
        long step = distance(0);
        int seen = Math.min(NEAR, source.lookAhead(NEAR));
        int depth = usual ? 0 : step == 0 ? 2 : NEAR;
        boolean isLong = depth > 0 && Math.abs(step) > NEAR - 2 && countsByOne(seen);
        boolean isIsolated = isLong && seen >= 2 && !isFollowedNearby(seen);
        if (isLong && !isIsolated) {
            depth = (int) Math.min(DEEP, Math.abs(step) + 2);
            seen = Math.min(depth, source.lookAhead(depth));
        }
        boolean isFinal = seen >= depth || mustDecide(seen, overdue);
        for (strays = 1; strays <= seen; strays++) {
            if (returnsAt(strays, seen, isFinal, step > 0 || strays <= NEAR)) {
                return Finding.STRAY;
            }
            // What follows a restart says nothing about this number.
            if (strays > NEAR && strays < seen && restartsAt(strays)) {
                isFinal = true;
                break;
            }
        }
        strays = 1;
        if (!isFinal) {
            return Finding.UNDECIDED;
        }
        boolean isLastAndFar = seen == 0 && !usual && step > range.maxGap;
        if (step > 0 && (!outweighsFollowers(Math.min(seen, NEAR), usual) || isIsolated || isLastAndFar)) {
            return Finding.STRAY;
        }
        if (step > 0) {
            return (isLong && seen < step) || (!usual && step > 2 * NEAR) ? Finding.LONG_FORWARD : Finding.FORWARD;
        }
        return step == 0 || isFollowedNearby(seen) ? Finding.BACK : Finding.STRAY;
    }

    private boolean countsByOne(int seen) {
        for (int place = 1; place <= seen; place++) {
            if (stepInto(place) == 1) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether the numbers jump back to the old sequence at this place, so that all before it are strays.
     *
     * @param isFinal whether the last that is seen may count without a successor
     * @param roughly whether it counts too if the strays have not stood for one number each
     */
    boolean returnsAt(int place, int seen, boolean isFinal, boolean roughly) {
        if (stepInto(place) == 1 || (place < seen ? stepInto(place + 1) != 1 : !isFinal)) {
            return false;
        }
        long due = skipped + place + 1;
        long found = distance(place);
        // From far outside, it may also have missed some triggers in the meantime.
        boolean fromOutside = isOutside(0, due) && isOutside(place - 1, due);
        boolean near = found == 1 || (fromOutside && found > due && found <= due + DEEP);
        return found == due || (roughly && near && found - distance(0) != place);
    }

    private boolean isOutside(int place, long due) {
        return distance(place) <= 0 || distance(place) > due + range.maxGap;
    }

    /** Whether the source begins to count again at this place. The one after it must have been seen. */
    boolean restartsAt(int place) {
        long step = stepInto(place);
        return step < 0
                && numberAt(place) < -step
                && stepInto(place + 1) == 1
                && (place < 2 || range.ahead(numberAt(place), numberAt(place - 2)) <= 0);
    }

    private boolean isFollowedNearby(int seen) {
        for (int place = 1; place <= Math.min(2, seen); place++) {
            long onward = distance(place) - distance(0);
            if (onward > 0 && onward <= range.maxGap && (distance(0) > 0 || distance(place) <= 0)) {
                return true;
            }
        }
        return false;
    }

    /** How many followers come before the numbers go back for good. Those after that are of another run. */
    private int beforeStepBack(int seen) {
        for (int place = 1; place < seen; place++) {
            if (distance(place) <= 0 && distance(place + 1) <= 0 && stepInto(place + 1) > 0) {
                return place - 1;
            }
        }
        return seen;
    }

    /** Whether the best rising sequence among the fragments in sight has the first in it. */
    private boolean outweighsFollowers(int inSight, boolean usual) {
        int seen = beforeStepBack(inSight);
        if (seen == 0 && inSight > 0) {
            return usual || source.fragment().role() == Event.Role.STOP;
        }
        int rising = 0;
        while (rising < seen && distance(rising + 1) > distance(rising)) {
            rising++;
        }
        if (rising == seen) {
            return true;
        }
        // A member counts 2, and 1 more if its number is exactly as far from the next as its place is.
        int without = 0;
        for (int place = seen; place >= 0; place--) {
            int best = 0;
            for (int next = place + 1; next <= seen; next++) {
                long apart = distance(next) - distance(place);
                best = apart > 0 ? Math.max(best, scores[next] + (apart == next - place ? 1 : 0)) : best;
            }
            scores[place] = 2 + best;
            if (place > 0 && distance(place) > 0) {
                without = Math.max(without, scores[place] + (distance(place) == skipped + place + 1 ? 1 : 0));
            }
        }
        boolean isSupported = scores[0] > 2 || usual || source.fragment().role() == Event.Role.STOP;
        return isSupported && scores[0] > without;
    }
}
