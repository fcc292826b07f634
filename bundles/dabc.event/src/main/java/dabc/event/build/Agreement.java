package dabc.event.build;

import dabc.event.build.SourcePosition.State;
import org.jspecify.annotations.Nullable;

/** What the other sources' positions say about a change in one source's numbers. It changes nothing. */
final class Agreement {
    enum Answer {
        NOT_YET,
        YES,
        NO
    }

    private final SourcePosition own;
    private final OtherSources others;
    private final NumberRange range;

    Agreement(SourcePosition own, OtherSources others, NumberRange range) {
        this.own = own;
        this.others = others;
        this.range = range;
    }

    /** The key that the number in question has in another source's numbering. */
    long keyIn(SourcePosition other) {
        return other.key + range.ahead(own.number, other.key + other.shift);
    }

    /** The last key before another source's numbering; or before the number in question, if they share it. */
    long keyBefore(SourcePosition other) {
        return sharesShift(other) ? keyIn(other) - 1 : other.keyBefore;
    }

    boolean sharesShift(SourcePosition other) {
        return range.ahead(other.shift, own.shift) == 0;
    }

    /** Whether a source is still in a numbering that this one has left, or the view of it lags. */
    private boolean isOutdated(SourcePosition other) {
        return other.key < own.beganKey && !sharesShift(other);
    }

    /** One that has already acted on the agreement that this source waits for. */
    @Nullable
    SourcePosition forked() {
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (other.forkKey == own.key && other.key > own.key) {
                return other;
            }
        }
        return null;
    }

    /** One that has acted on an agreement which this source has passed by, and whose keys are ahead for that. */
    @Nullable
    SourcePosition forkedWithout() {
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (other.forkKey != SourcePosition.NO_KEY
                    && other.forkKey < own.key
                    && range.ahead(other.shiftBefore, own.shift) == 0
                    && range.ahead(own.shift, other.shift) > 0
                    && range.ahead(own.shift, other.shift) <= range.maxGap) {
                return other;
            }
        }
        return null;
    }

    /** Whether all others have done the same as this source, at the same key. */
    Answer allDoTheSame() {
        Answer answer = Answer.YES;
        boolean anyOther = others.count() == 0;
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (other.state == State.ABSENT || (other.state == State.ENDED && other.key > own.key)) {
                return Answer.NO;
            }
            if (other.state == State.ENDED) {
                continue;
            }
            anyOther = true;
            if (other.key > own.key || (other.state == State.RESTART && other.passedKey > own.key)) {
                return Answer.NO;
            }
            if (other.key < own.key || other.state == State.RESTART || other.state == State.FOLLOWING) {
                answer = Answer.NOT_YET;
            } else if (other.state != own.state
                    || !sharesShift(other)
                    || (own.state == State.STRAY && other.number != own.number)) {
                return Answer.NO;
            }
        }
        return anyOther ? answer : Answer.NO;
    }

    /** For a first number: the source whose numbering it fits best. */
    @Nullable
    SourcePosition nearest() {
        SourcePosition best = null;
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (other.hasKey()
                    && (best == null || Math.abs(keyIn(other) - other.key) < Math.abs(keyIn(best) - best.key))) {
                best = other;
            }
        }
        return best;
    }

    private boolean isJustBelow(long number) {
        long distance = range.ahead(own.number, number);
        return distance > 0 && distance <= range.maxGap;
    }

    /** Whether all others have shown a first number, and none is just below this source's. */
    boolean isLowestFirst() {
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (other.state == State.NEW || (other.state == State.FIRST && isJustBelow(other.number))) {
                return false;
            }
        }
        return true;
    }

    /**
     * Another numbering in which the number in question follows on this source's last key, or nearly so. For one that
     * is still waiting with its restart, that is the numbering which it would have by itself.
     */
    @Nullable
    SourcePosition continuedExactly(long dueKey, long tolerance) {
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            boolean waits = other.state == State.RESTART;
            long key = waits ? other.key + 1 + range.ahead(own.number, other.number) : keyIn(other);
            if (other.isPresent()
                    && other.hasKey()
                    && !isOutdated(other)
                    && (waits || !sharesShift(other))
                    && Math.abs(key - dueKey) <= tolerance) {
                return other;
            }
        }
        return null;
    }

    /**
     * After a lasting change: the source in whose numbering this one can go on soonest.
     *
     * @param mayKeepShift whether that may be its own numbering
     */
    @Nullable
    SourcePosition joinable(boolean mayKeepShift) {
        SourcePosition best = null;
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (!other.hasKey() || isOutdated(other) || (sharesShift(other) ? !mayKeepShift : mayBeInOldRun(other))) {
                continue;
            }
            long key = keyIn(other);
            // A source that counts from the start, while the other is further on, has not begun at the same trigger.
            long lateness = sharesShift(other) ? 0 : Math.min(StepCheck.DEEP, own.number / 2);
            // In its own numbering it waits until the other has come close, since the numbers may return before that.
            long reach = sharesShift(other) ? StepCheck.NEAR : range.maxGap;
            if (key > own.key - lateness && key - other.key <= reach && (best == null || key < keyIn(best))) {
                best = other;
            }
        }
        return best;
    }

    /** Whether the number in question follows a gap, and lies in a run that the other has finished. */
    private boolean mayBeInOldRun(SourcePosition other) {
        return isGap(own) && keyIn(own) <= other.keyBefore && !leftAtOwnKey(other.keyBefore);
    }

    private boolean isGap(SourcePosition position) {
        long step = range.ahead(position.number, position.key + position.shift);
        return step > 0 && step <= range.maxGap;
    }

    private boolean leftAtOwnKey(long key) {
        return Math.abs(key - own.key) <= RestartCheck.SLACK;
    }

    /**
     * One that has restarted just where this source's numbers change. This source has then most likely restarted too,
     * and missed the first events, even if its step looks like a gap or a repeat.
     */
    @Nullable
    SourcePosition restartedHere() {
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            boolean restarted = other.state == State.RESTART
                    ? restartsAlike(other) && !isGap(other) && leftAtOwnKey(other.key)
                    : other.isPresent()
                            && !sharesShift(other)
                            && !isOutdated(other)
                            && other.forkKey == SourcePosition.NO_KEY
                            && leftAtOwnKey(other.keyBefore);
            if (restarted && own.key - own.beganKey > RestartCheck.SLACK) {
                return other;
            }
        }
        return null;
    }

    /** Whether another source waits with a restart, and says this of its backlog. */
    boolean isAnyBacklog(SourcePosition.Backlog backlog) {
        for (int i = 0; i < others.count(); i++) {
            if (others.get(i).state == State.RESTART && others.get(i).backlog == backlog) {
                return true;
            }
        }
        return false;
    }

    private boolean restartsAlike(SourcePosition other) {
        return other.state == State.RESTART && Math.abs(range.ahead(other.number, own.number)) <= range.maxGap;
    }

    /** Whether no other source goes on in an old numbering. */
    boolean allRestart() {
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            // One that is still behind may be at a fault of its own, and come here later.
            if (other.isPresent() && (other.state != State.RESTART || other.passedKey < own.key)) {
                return false;
            }
        }
        return true;
    }

    /** Of those that restart alike, the one that did so at the lowest key chooses the new shift. */
    boolean mayChooseShift() {
        for (int i = 0; i < others.count(); i++) {
            if (restartsAlike(others.get(i)) && others.get(i).key < own.key) {
                return false;
            }
        }
        return true;
    }

    /** The lowest number that this source and those that do as it does are waiting with, at this key or later. */
    long lowestNumber(long fromKey) {
        boolean found = own.key >= fromKey;
        long lowest = own.number;
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            boolean alike = own.state == State.RESTART ? restartsAlike(other) : other.state == own.state;
            if (alike && other.key >= fromKey && (!found || range.ahead(other.number, lowest) < 0)) {
                found = true;
                lowest = other.number;
            }
        }
        return lowest;
    }

    /** A key after which this number may come, so that no source that restarts alike by the last key goes back. */
    long keyBeforeInAll(long number, long lastKey) {
        long key = own.key + range.ahead(number, own.number);
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (restartsAlike(other) && other.key <= lastKey) {
                key = Math.max(key, other.key + range.ahead(number, other.number));
            }
        }
        return key;
    }

    long highestKey() {
        long highest = own.key;
        for (int i = 0; i < others.count(); i++) {
            highest = Math.max(highest, others.get(i).key);
        }
        return highest;
    }

    /** The same, among the sources that wait with nearly the same number. */
    long highestKeyOfAlike() {
        long highest = own.key;
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (restartsAlike(other) && Math.abs(range.ahead(other.number, own.number)) <= RestartCheck.SLACK) {
                highest = Math.max(highest, other.key);
            }
        }
        return highest;
    }

    /** The key that all have passed which go on in an old numbering; this source's own if there are none. */
    long lowestGoingOn() {
        long lowest = Long.MAX_VALUE;
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            lowest = other.isPresent() && other.state != State.RESTART ? Math.min(lowest, other.key) : lowest;
        }
        return lowest == Long.MAX_VALUE ? own.key : lowest;
    }

    boolean isAnyRestarting() {
        for (int i = 0; i < others.count(); i++) {
            if (others.get(i).state == State.RESTART) {
                return true;
            }
        }
        return false;
    }

    /** Whether one that goes on has worked off its backlog. */
    boolean isAnyKeepingUp() {
        for (int i = 0; i < others.count(); i++) {
            if (others.get(i).state == State.FOLLOWING && others.get(i).keepsUp) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether a source that takes part has another numbering.
     *
     * @param evenIfBehind whether that holds for one that may just not have come to the change yet
     */
    boolean isAnyApart(boolean evenIfBehind) {
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            boolean mayFollow = !evenIfBehind && (isOutdated(other) || other.state == State.RESTART);
            if (other.isPresent() && other.hasKey() && !sharesShift(other) && !mayFollow) {
                return true;
            }
        }
        return false;
    }

    /** Whether every source that may still give data is known to have this one's numbering. */
    boolean areAllTogether() {
        for (int i = 0; i < others.count(); i++) {
            SourcePosition other = others.get(i);
            if (other.state != State.ENDED && (!other.hasKey() || !sharesShift(other))) {
                return false;
            }
        }
        return true;
    }
}
