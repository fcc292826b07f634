package dabc.event.build;

import dabc.event.FragmentSource;
import dabc.event.build.SourcePosition.Backlog;
import org.jspecify.annotations.Nullable;

/**
 * Decides on a lasting change in one source's numbers. The others either restart too, after the rest of their old run,
 * or go on. Meanwhile it looks as far ahead as they have gone: if this source's numbers return or restart again by
 * then, those before were its own affair.
 */
final class RestartCheck {
    enum Finding {
        UNDECIDED,
        /** The numbers do not last; {@link #scanned} says for how many fragments. */
        STRAY,
        /** It goes on in the numbering of {@link #joinable}. */
        JOINS,
        /** It goes on in its own numbering, after a gap. */
        GAP,
        /** All sources begin a new numbering, and this one chooses it. */
        RESTART_OF_ALL,
        /** It begins a new numbering, while the others go on in theirs. */
        RESTART_ALONE
    }

    /** By so many events the sources' counts of the triggers between two restarts may differ. */
    static final int SLACK = 32;

    /** A restart is the source's own once the others have gone on by so many events, and kept up for so long. */
    private static final int LONE_RESTART_EVENTS = 16;

    private static final int LONE_RESTART_TICKS = 8;

    private final FragmentSource source;
    private final SourcePosition position;
    private final NumberRange range;
    private final StepCheck steps;
    private final Agreement agreement;

    private long step;
    private boolean restartsAgain;
    private int ticksWithoutFollowers;
    private int ticksKeptUp;

    /** Since all sources have been waiting with a restart. */
    private int ticksTogether;

    /** Since the first of several changes that have followed each other. */
    private int ticksOutOfSequence;

    /** The place in the backlog at which it has found a further restart, or will look next. */
    private int backlogRead;

    /** How many fragments it has looked at. */
    int scanned;

    @Nullable
    SourcePosition joinable;

    /** The key up to which the others may go on without this source. */
    long passedKey;

    RestartCheck(FragmentSource source, SourcePosition position, NumberRange range, Agreement agreement) {
        this.source = source;
        this.position = position;
        this.range = range;
        this.agreement = agreement;
        steps = new StepCheck(source, range);
    }

    /** @param skipped how many strays have stood in for numbers since the last one in sequence */
    void begin(long change, long skipped) {
        step = change;
        position.passedKey = position.key;
        steps.countFrom(position.key + position.shift, skipped);
        scanned = 0;
        restartsAgain = false;
        ticksWithoutFollowers = 0;
        ticksKeptUp = 0;
        ticksTogether = 0;
        backlogRead = 1;
        position.backlog = Backlog.UNKNOWN;
    }

    /** A fragment was in sequence. */
    void end() {
        ticksOutOfSequence = 0;
    }

    void tick() {
        ticksTogether += agreement.allRestart() ? 1 : 0;
        ticksOutOfSequence++;
        ticksWithoutFollowers++;
        ticksKeptUp += agreement.isAnyKeepingUp() ? 1 : 0;
    }

    private boolean isGap() {
        return step > 0 && step <= range.maxGap;
    }

    /** Whether the numbers went forward, and not round to a new start. */
    private boolean hasJumped() {
        return isGap() || (step > 0 && position.number > StepCheck.DEEP);
    }

    /** @param origin the key that the others had when the change came */
    Finding check(long origin, boolean wasLeftOut) {
        SourcePosition other = agreement.joinable(hasJumped() || wasLeftOut);
        joinable = other;
        boolean allRestart = agreement.allRestart();
        long gone = (other == null ? agreement.highestKey() : agreement.keyBefore(other)) - origin;
        int wanted = (int) Math.min(Integer.MAX_VALUE - 1, Math.max(0, gone) + SLACK);
        // After a gap, the others have yet to reach the numbers that this source has before its next restart.
        boolean mayBeGap = hasJumped() && (other == null ? !allRestart : agreement.sharesShift(other));
        if (scanAhead(wanted, other == null && !allRestart)
                || (restartsAgain && !mayBeGap && gone >= scanned - Math.min(SLACK, scanned / 2))) {
            return Finding.STRAY;
        }
        if (other == null) {
            readBacklog();
        }
        if (allRestart && position.backlog == Backlog.MORE_RUNS && agreement.isAnyBacklog(Backlog.ONE_RUN)) {
            scanned = backlogRead;
            return Finding.STRAY;
        }
        // A jump forward is mostly a gap, for which the others are not held up long.
        boolean seenEnough = restartsAgain || scanned >= (hasJumped() ? Math.min(StepCheck.DEEP, wanted) : wanted);
        boolean looking = !seenEnough
                && source.horizon() == FragmentSource.Horizon.OPEN
                && ticksWithoutFollowers < NumberTracker.LOOK_AHEAD_TICKS;
        passedKey = Math.min(
                looking || (seenEnough && !hasJumped()) ? origin + scanned : Long.MAX_VALUE, firstOwnKey() - 1);
        position.passedKey = Math.min(passedKey, agreement.highestKey() + 1);
        if (!seenEnough && !hasJumped() && source.horizon() == FragmentSource.Horizon.FULL && gone > scanned) {
            return Finding.RESTART_ALONE;
        }
        // At a steady rate it never sees as far as it would like, since its fragments come no sooner than the others'.
        boolean alone = ticksKeptUp >= LONE_RESTART_TICKS && agreement.lowestGoingOn() - origin >= LONE_RESTART_EVENTS;
        return looking && !alone ? Finding.UNDECIDED : decide(alone, allRestart);
    }

    /**
     * A source that has waited long may have taken a whole run that another has missed. Both then look through all
     * that they have received, and the latest runs are joined.
     */
    private void readBacklog() {
        boolean waitedLong = ticksOutOfSequence >= LONE_RESTART_TICKS;
        if (!waitedLong
                && !agreement.isAnyBacklog(Backlog.READING)
                && !agreement.isAnyBacklog(Backlog.MORE_RUNS)
                && position.backlog == Backlog.UNKNOWN) {
            return;
        }
        if (hasFurtherRestart()) {
            position.backlog = Backlog.MORE_RUNS;
        } else if (ticksTogether >= NumberTracker.LOOK_AHEAD_TICKS || source.horizon() != FragmentSource.Horizon.OPEN) {
            position.backlog = Backlog.ONE_RUN;
        } else {
            position.backlog = Backlog.READING;
        }
    }

    private boolean hasFurtherRestart() {
        int seen = source.lookAhead(Integer.MAX_VALUE);
        while (backlogRead < seen - 1 && !steps.restartsAt(backlogRead)) {
            backlogRead++;
        }
        return backlogRead < seen - 1;
    }

    /** Whether the sources must first learn if they wait with the same run. */
    private boolean comparesBacklogs() {
        if (position.backlog == Backlog.READING || agreement.isAnyBacklog(Backlog.READING)) {
            return true;
        }
        return position.backlog == Backlog.MORE_RUNS
                ? agreement.isAnyBacklog(Backlog.UNKNOWN)
                : agreement.isAnyBacklog(Backlog.MORE_RUNS);
    }

    /** The lowest key that the fragment in question may get, as far as that is known. */
    private long firstOwnKey() {
        long afterGap = isGap() ? position.key + step : Long.MAX_VALUE;
        return joinable == null ? afterGap : Math.min(afterGap, agreement.keyIn(joinable));
    }

    private Finding decide(boolean alone, boolean allRestart) {
        if (joinable != null) {
            return Finding.JOINS;
        }
        boolean restartsToo = allRestart && agreement.restartedHere() != null;
        if (isGap() && !restartsToo && (alone || allRestart || agreement.highestKey() >= passedKey)) {
            return Finding.GAP;
        }
        if (allRestart && agreement.mayChooseShift() && !comparesBacklogs()) {
            return Finding.RESTART_OF_ALL;
        }
        return alone ? Finding.RESTART_ALONE : Finding.UNDECIDED;
    }

    /** Looks on from where it had got to, up to a second restart. Says whether the old numbers return there. */
    private boolean scanAhead(int wanted, boolean roughly) {
        int seen = source.lookAhead(wanted + 1);
        while (!restartsAgain && scanned < Math.min(wanted, seen - 1)) {
            scanned++;
            ticksWithoutFollowers = 0;
            if (steps.returnsAt(scanned, seen, false, roughly)) {
                return true;
            }
            restartsAgain = steps.restartsAt(scanned);
        }
        return false;
    }
}
