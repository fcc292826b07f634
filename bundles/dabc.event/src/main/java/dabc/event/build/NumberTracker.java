package dabc.event.build;

import static java.util.Objects.requireNonNull;

import dabc.event.Event;
import dabc.event.FragmentSource;
import dabc.event.build.SourcePosition.State;
import org.jspecify.annotations.Nullable;

/**
 * Follows one source's event numbers, and gives each fragment a key that rises through wraps and restarts. A number
 * out of sequence is judged by the fragments that follow it, and then by what the other sources do at that point.
 * It does no I/O and reads no clock, so one node and a BNET's senders use it alike. One thread only.
 */
public final class NumberTracker {
    public enum Verdict {
        /** Nothing can be said yet. No fragment will get a key up to {@link #passedKey()}. */
        WAIT,
        /** The fragment has {@link #key()} and {@link #shift()}. */
        IN_SEQUENCE,
        /** It must be joined with no other. */
        ALONE
    }

    /** How long followers are waited for. */
    static final int LOOK_AHEAD_TICKS = 2;

    private final FragmentSource source;
    private final NumberRange range;
    private final OtherSources others;
    private final int keysPerPacket;
    private final SourcePosition position = new SourcePosition();
    private final StepCheck steps;
    private final Agreement agreement;
    private final RestartCheck restart;
    final NumberFaults faults = new NumberFaults();

    private Verdict verdict = Verdict.WAIT;
    private Event.Role lastRole = Event.Role.DATA;
    private long changes;
    private boolean idle;
    private int ticksWaited;

    /** Strays since the last fragment in sequence, each of which may have stood for a number. */
    private long skipped;

    /** How many fragments after the present one are known to be strays. */
    private int straysAhead;

    /** The number that would continue a repetition; negative if there is none. */
    private long nextRepeated = -1;

    /** The longest of the recent steps; 1 if the last step was 1. */
    private long usualStep = 1;

    private boolean resumed;
    /** Whether others may have another numbering, and whether that is because this source restarted alone. */
    private boolean apart;

    private boolean restartedAlone;

    /** @param keysPerPacket for a BNET, where a new numbering must begin a new packet; else 0 */
    public NumberTracker(FragmentSource source, int numberBits, OtherSources others, int keysPerPacket) {
        this.source = source;
        this.range = new NumberRange(numberBits);
        this.others = others;
        this.keysPerPacket = keysPerPacket;
        steps = new StepCheck(source, range);
        agreement = new Agreement(position, others, range);
        restart = new RestartCheck(source, position, range, agreement);
    }

    /** For the other sources. It is brought up to date by {@link #judge()}. */
    public SourcePosition position() {
        return position;
    }

    /** Grows whenever the position changes in more than its key, so that the others should be told. */
    public long changes() {
        return changes;
    }

    /** Whether it waits to learn where the others stand. */
    public boolean needsOthers() {
        return position.state != State.NEW && position.state != State.FOLLOWING && position.isPresent();
    }

    public long key() {
        return position.key;
    }

    public long shift() {
        return range.reduce(position.shift);
    }

    /** No later fragment will be in sequence with this key or a lower one, unless it is late. */
    public long passedKey() {
        if (position.state == State.RESTART) {
            return restart.passedKey;
        }
        // After a start or stop trigger its key may come again. An outlier must let the others get past that key.
        boolean mayComeAgain =
                lastRole != Event.Role.DATA && position.state != State.STRAY && position.state != State.REPEAT;
        return mayComeAgain ? position.key - 1 : position.key;
    }

    /** The key that the others have passed while this source waits with a restart; else as {@link #passedKey()}. */
    public long passedByAll() {
        return position.state == State.RESTART ? Math.min(restart.passedKey, agreement.lowestGoingOn()) : passedKey();
    }

    /** Judges the source's present fragment. The verdict stands until {@link #consumed()}. */
    public Verdict judge() {
        if (verdict != Verdict.WAIT) {
            return verdict;
        }
        idle = !source.hasFragment();
        if (idle && source.hasEnded()) {
            enter(position.state == State.ABSENT ? State.ABSENT : State.ENDED);
        } else if (position.state == State.STOPPED) {
            resolveStop();
        }
        if (idle) {
            return verdict;
        }
        position.number = range.reduce(source.fragment().number());
        if (position.state == State.FOLLOWING) {
            follow();
        } else if (position.state == State.NEW) {
            checkFirst();
        }
        if (position.state == State.FIRST) {
            resolveFirst();
        } else if (position.state == State.STRAY || position.state == State.REPEAT) {
            resolveOutlier();
        }
        if (position.state == State.RESTART) {
            resolveRestart();
        }
        return verdict;
    }

    /**
     * For a BNET, when another source's position has changed. Views lag, so the others may have agreed on a new shift
     * while this source went on without it; it then follows them.
     */
    public void othersChanged() {
        SourcePosition other = position.state == State.FOLLOWING ? agreement.forkedWithout() : null;
        if (other != null) {
            position.changeShift(
                    position.key + range.ahead(position.shift, other.shift),
                    other.shift,
                    other.forkKey,
                    other.keyBefore);
            changes++;
        }
    }

    /** For a BNET: its reader has been halted, and a successor may go on. The others must agree on nothing meanwhile. */
    public void leave() {
        enter(State.ABSENT);
    }

    /** The fragment that was judged has been consumed. */
    public void consumed() {
        if (verdict == Verdict.IN_SEQUENCE && lastRole == Event.Role.STOP && keysPerPacket > 0) {
            enter(State.STOPPED);
        }
        verdict = Verdict.WAIT;
        ticksWaited = 0;
    }

    /** Called every {@link EventBuilder#TICK}. Gives what the source has done wrong lately, to follow its name. */
    public String tick() {
        ticksWaited += verdict == Verdict.WAIT && !idle ? 1 : 0;
        position.keepsUp = !source.hasFragment()
                || (agreement.isAnyRestarting() && source.lookAhead(RestartCheck.SLACK) < RestartCheck.SLACK);
        if (position.state == State.RESTART) {
            restart.tick();
        }
        boolean wasApart = apart;
        apart = apart && !agreement.areAllTogether();
        changes += wasApart == apart ? 0 : 1;
        restartedAlone &= apart;
        boolean settled = !resumed && position.state != State.RESTART;
        return faults.tick(apart && settled && agreement.isAnyApart(restartedAlone));
    }

    private void enter(State state) {

        if (position.state != state) {
            position.state = state;
            changes++;
        }
    }

    private long lastNumber() {
        return position.hasKey() ? range.reduce(position.key + position.shift) : -1;
    }

    private boolean isOverdue() {
        return ticksWaited >= LOOK_AHEAD_TICKS;
    }

    private void accept(long key) {
        long step = key - position.key;
        usualStep = step <= 1 || !position.hasKey() ? 1 : Math.max(step, usualStep - usualStep / 8);
        position.key = key;
        lastRole = source.fragment().role();
        skipped = 0;
        straysAhead = 0;
        nextRepeated = -1;
        resumed = false;
        restart.end();
        faults.endStretch();
        verdict = Verdict.IN_SEQUENCE;
        enter(State.FOLLOWING);
    }

    private void join(SourcePosition other) {
        if (position.hasKey() && agreement.sharesShift(other)) {
            accept(agreement.keyIn(other));
        } else {
            adopt(agreement.keyIn(other), SourcePosition.NO_KEY, other.keyBefore);
        }
    }

    /** Accepts the fragment in another numbering. */
    private void adopt(long key, long forkKey, long keyBefore) {
        position.changeShift(key, position.number - key, forkKey, keyBefore);
        changes++;
        long habit = usualStep;
        accept(key);
        usualStep = habit;
    }

    private void writeAlone(NumberFaults.Kind fault) {

        faults.note(fault, position.number, lastNumber());
        skipped += fault == NumberFaults.Kind.STRAY ? 1 : 0;
        nextRepeated = fault == NumberFaults.Kind.REPEAT ? range.reduce(position.number + 1) : -1;
        verdict = Verdict.ALONE;
        enter(position.hasKey() ? State.FOLLOWING : State.NEW);
    }

    private void checkFirst() {
        StepCheck.Finding finding = steps.checkFirst(isOverdue());
        if (finding == StepCheck.Finding.STRAY) {
            writeAlone(NumberFaults.Kind.STRAY);
        } else if (finding == StepCheck.Finding.FORWARD) {
            enter(State.FIRST);
        }
    }

    private void resolveFirst() {
        SourcePosition other = agreement.nearest();
        if (other == null && agreement.isLowestFirst()) {
            adopt(position.number, SourcePosition.NO_KEY, SourcePosition.NO_KEY);
        } else if (other != null && agreement.keyIn(other) - other.key <= range.maxGap) {
            join(other);
        } else if (other != null) {
            // So far ahead, it is as if it had begun with the other and then jumped.
            position.shift = other.shift;
            position.key = other.key - 1;
            enter(State.FOLLOWING);
            follow();
        }
    }

    private void follow() {
        long step = range.ahead(position.number, position.key + position.shift);
        if (straysAhead > 0) {
            straysAhead--;
            writeAlone(NumberFaults.Kind.STRAY);
        } else if ((step == 1 + skipped && !resumed) || (step == 0 && mayShareKey())) {
            accept(position.key + step);
        } else if (step <= 0 && position.number == nextRepeated) {
            writeAlone(NumberFaults.Kind.REPEAT);
        } else {
            boolean usual = usualStep > 1 && step > 0 && step <= 4 * usualStep;
            switch (steps.check(lastNumber(), skipped, usual, isOverdue())) {
                case STRAY -> {
                    straysAhead = steps.strays - 1;
                    enter(State.STRAY);
                }
                case FORWARD, BACK -> changeForGood(step, false);
                case LONG_FORWARD -> changeForGood(step, true);
                case UNDECIDED -> {}
            }
        }
    }

    /** A start or stop trigger need not use up its number. */
    private boolean mayShareKey() {
        return lastRole != Event.Role.DATA && source.fragment().role() != lastRole;
    }

    private void changeForGood(long step, boolean mayReturn) {
        boolean near = step > 0 ? step <= range.maxGap : -step <= StepCheck.DEEP && position.number >= -step;
        boolean begins = step < 0 && source.fragment().role() == Event.Role.START;
        // A reader that has been away cannot tell how far its source's new run has got.
        boolean unsure = resumed && -step > StepCheck.NEAR + keysPerPacket;
        if (!near || begins || unsure) {
            beginRestart(step);
            return;
        }
        SourcePosition other = apart || step < 0 ? takenUp(step) : null;
        if (other == null ? mayReturn : other.state == State.RESTART) {
            beginRestart(step);
        } else if (other != null) {
            join(other);
        } else if (step > 0) {
            accept(position.key + step);
        } else {
            enter(State.REPEAT);
        }
    }

    /** The source whose numbers this one has taken up with this step, if there is one. */
    private @Nullable SourcePosition takenUp(long step) {
        if (Math.abs(step) <= 2 * StepCheck.NEAR) {
            return null;
        }
        SourcePosition other =
                agreement.continuedExactly(position.key + skipped + 1, StepCheck.NEAR + 2L * keysPerPacket);
        return other == null && step < 0 ? agreement.restartedHere() : other;
    }

    /** The first key after this one at which a numbering can begin with this number. */
    private long firstKeyAfter(long key, long number) {
        if (keysPerPacket == 0) {
            return key + 1;
        }
        // Packets go on ending at the multiples of their size.
        long nextPacket = Math.floorDiv(key + keysPerPacket - 1, keysPerPacket) * keysPerPacket + 1;
        return nextPacket + Math.floorMod(number - 1, keysPerPacket);
    }

    private void resolveOutlier() {
        long step = range.ahead(position.number, position.key + position.shift);
        SourcePosition forked = agreement.forked();
        Agreement.Answer answer = agreement.allDoTheSame();
        if (forked != null) {
            adopt(agreement.keyIn(forked), position.key, position.key);
        } else if (answer == Agreement.Answer.YES) {
            long lowest = agreement.lowestNumber(position.key);
            adopt(
                    firstKeyAfter(position.key, lowest) + range.ahead(position.number, lowest),
                    position.key,
                    position.key);
        } else if (answer == Agreement.Answer.NO && position.state == State.REPEAT && takenUp(step) != null) {
            // The other source has come to its own change only now.
            changeForGood(step, false);
        } else if (answer == Agreement.Answer.NO) {
            writeAlone(position.state == State.STRAY ? NumberFaults.Kind.STRAY : NumberFaults.Kind.REPEAT);
        }
    }

    /** If all have stopped at one key, they all skip a packet's worth of keys, so that the last packet can go. */
    private void resolveStop() {
        Agreement.Answer answer = agreement.forked() == null ? agreement.allDoTheSame() : Agreement.Answer.YES;
        if (answer == Agreement.Answer.YES) {
            position.changeShift(
                    position.key + keysPerPacket, position.shift - keysPerPacket, position.key, position.key);
        }
        if (answer != Agreement.Answer.NOT_YET) {
            enter(State.FOLLOWING);
        }
    }

    private void beginRestart(long step) {
        restart.begin(step, skipped);
        faults.noteRestart(position.number, lastNumber());
        enter(State.RESTART);
    }

    private void resolveRestart() {
        switch (restart.check(
                Math.max(position.key + skipped, others.builtUpTo()), others.builtUpTo() > position.key)) {
            case STRAY -> {
                straysAhead = restart.scanned - 1;
                writeAlone(NumberFaults.Kind.STRAY);
            }
            case JOINS -> join(requireNonNull(restart.joinable));
            case GAP -> accept(agreement.keyIn(position));
            case RESTART_OF_ALL -> {
                restartedAlone = false;
                chooseShift(agreement.highestKey());
            }
            case RESTART_ALONE -> {
                restartedAlone = true;
                chooseShift(agreement.highestKeyOfAlike());
            }
            case UNDECIDED -> {}
        }
    }

    /** A source that changed long before that key keeps its place in time, so its first fragments come out as late. */
    private void chooseShift(long afterKey) {
        long lowest = agreement.lowestNumber(afterKey - RestartCheck.SLACK);
        long after = Math.max(Math.max(afterKey, others.builtUpTo()), agreement.keyBeforeInAll(lowest, afterKey));
        apart = true;
        adopt(firstKeyAfter(after, lowest) + range.ahead(position.number, lowest), SourcePosition.NO_KEY, afterKey);
    }

    /** Whether it could take a fragment that all other sources have too, at this key and in this numbering. */
    boolean isLevelWith(NumberTracker other) {
        return verdict == Verdict.WAIT
                && (position.state != State.RESTART || position.backlog == SourcePosition.Backlog.UNKNOWN)
                && position.key == other.position.key
                && (!position.hasKey() || shift() == other.shift());
    }

    /** All sources have given this number at this key, which needs no judging. */
    void takeInStep(long key, long number, Event.Role role) {
        position.key = key;
        position.shift = number - key;
        position.state = State.FOLLOWING;
        lastRole = role;
        skipped = 0;
        straysAhead = 0;
        nextRepeated = -1;
        apart = false;
        usualStep = 1;
        faults.endStretch();
        restart.end();
    }

    /** The same for the present fragment. */
    void acceptInStep(long key) {
        takeInStep(key, source.fragment().number(), source.fragment().role());
        verdict = Verdict.IN_SEQUENCE;
    }

    /**
     * Goes on where an earlier reader of this source left off. Call it before the first {@link #judge()}, and when the
     * others' positions are known.
     *
     * @param reachedKey a key that the earlier one is known to have passed, if its position is older
     */
    public void resume(SourcePosition earlier, long reachedKey) {
        if (!earlier.hasKey()) {
            return;
        }
        position.key = earlier.key;
        position.shift = earlier.shift;
        position.number = earlier.number;
        position.forkKey = earlier.forkKey;
        position.shiftBefore = earlier.shiftBefore;
        position.keyBefore = earlier.keyBefore;
        // The others may have acted on what it last told them.
        SourcePosition other = earlier.state == State.RESTART ? agreement.joinable(false) : agreement.forked();
        if (other != null && earlier.state != State.FOLLOWING) {
            position.key = earlier.state == State.STOPPED ? earlier.key + keysPerPacket : agreement.keyIn(other) - 1;
            position.shift = other.shift;
        }
        position.key = Math.max(position.key, reachedKey);
        resumed = true;
        apart = true;
        faults.noteRestart(lastNumber(), -1);
        enter(State.FOLLOWING);
    }

    /** For a module's successor, which judges the present fragment anew. */
    long[] saveState() {
        long key = verdict == Verdict.IN_SEQUENCE ? position.key - 1 : position.key;
        return new long[] {key, position.shift, verdict == Verdict.ALONE ? 0 : skipped, apart ? 1 : 0};
    }

    void restoreState(long[] state) {
        position.key = state[0];
        position.shift = state[1];
        skipped = state[2];
        apart = state[3] == 1;
        verdict = Verdict.WAIT;
        position.state = position.hasKey() ? State.FOLLOWING : State.NEW;
    }
}
