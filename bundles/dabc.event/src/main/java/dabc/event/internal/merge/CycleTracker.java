package dabc.event.internal.merge;

import static java.util.Objects.requireNonNull;

import dabc.event.internal.merge.Segment.Boundary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows the numbers in one writer's files, and gives each event its cycle, which grows with each wrap and restart.
 * It looks ahead to tell what a jump is: a lone outlier is a stray, going back to numbers that had other contents is a
 * restart, and a short step back is work taken over from another builder. A long one may be either, so it begins a
 * {@link Segment}, which {@link Passes} compares with the other writers'.
 */
final class CycleTracker {
    interface Sink {
        /** Once for each event, in their order. */
        void accept(Segment segment, long cycle) throws IOException;
    }

    /** @param content its length in the upper half, and its checksum in the lower */
    record Seen(long number, long content, boolean isStartTrigger, Path file, boolean beginsFile) {}

    private record Place(long cycle, long number) {}

    private static final int LOOK_AHEAD = 4096;
    private static final int MAX_REMEMBERED = 1 << 16;
    private static final int MIN_CONFLICTS_OF_RESTART = 3;

    private static final int MIN_WHOLE_EVENTS = 8;
    private static final int MIN_EVENTS_OF_SEGMENT = 3;

    private final NumberRange range;
    private final Sink sink;
    private final @Nullable Seen[] waiting = new Seen[LOOK_AHEAD];
    private int head;
    private int size;

    /** The contents of the first events since the last wrap or boundary, to which a restart comes back. */
    private Map<Long, Long> earliest = new HashMap<>();

    private @Nullable Segment segment;
    private int segments;
    private boolean hasAllBoundaries = true;
    private long cycleOfEarliest;
    private long numberOfStartTrigger;
    private @Nullable Place beforeJump;
    private long cycle;
    private long highestCycle;
    private long cycleOfRestart;
    private long position;
    private long lastStep;
    private boolean startTriggerInFile;

    CycleTracker(NumberRange range, Sink sink) {
        this.range = range;
        this.sink = sink;
    }

    void add(Seen event) throws IOException {
        if (size == LOOK_AHEAD) {
            decide();
        }
        waiting[(head + size++) % LOOK_AHEAD] = event;
    }

    /** After a writer's last file. */
    void endSeries() throws IOException {
        while (size > 0) {
            decide();
        }
        segment = null;
    }

    /** False if there were too many to begin a segment at each. */
    boolean hasAllBoundaries() {
        return hasAllBoundaries && segments <= Segment.MAX_COUNT;
    }

    private Seen ahead(int events) {
        return requireNonNull(waiting[(head + events) % LOOK_AHEAD]);
    }

    private void decide() throws IOException {
        Seen event = ahead(0);
        startTriggerInFile &= !event.beginsFile;
        boolean inLine = segment == null ? beginChain() : follow(event);
        if (inLine && !isOutlier()) {
            if (mayBeginAgain(event)) {
                beginSegment(Boundary.STEP_BACK);
            }
            requireNonNull(segment).extendTo(event.number);
        }
        Segment owner = requireNonNull(segment);
        if (inLine) {
            owner.chain().add(cycle, position);
            remember(event);
        } else {
            owner.chain().addStray();
        }
        if (event.isStartTrigger) {
            startTriggerInFile = true;
            numberOfStartTrigger = event.number;
        }
        sink.accept(owner, cycle);
        head = (head + 1) % LOOK_AHEAD;
        size--;
    }

    /** Whether the next event goes on from the segment's last number, and this one does not lie between them. */
    private boolean isOutlier() {
        Segment current = requireNonNull(segment);
        if (size < 2 || current.firstNumbers().isEmpty()) {
            return size > 2
                    && range.isAhead(ahead(1).number, ahead(0).number)
                    && range.isAhead(ahead(1).number, ahead(2).number);
        }
        long last = current.last();
        long next = ahead(1).number;
        return range.isAhead(last, next)
                && NumberRange.isBelow(range.forward(last, next), range.forward(last, ahead(0).number));
    }

    /** Whether the numbers go far back here, or back in a new file, and count on from there. */
    private boolean mayBeginAgain(Seen event) {
        Segment current = requireNonNull(segment);
        if (size < MIN_EVENTS_OF_SEGMENT
                || current.firstNumbers().size() < MIN_EVENTS_OF_SEGMENT
                || !range.isNear(current.last(), event.number)) {
            return false;
        }
        for (int i = 0; i < MIN_EVENTS_OF_SEGMENT; i++) {
            if (!range.isAhead(ahead(i).number, current.last())
                    || (i > 0 && !range.isAhead(ahead(i - 1).number, ahead(i).number))) {
                return false;
            }
        }
        return (event.beginsFile || current.isFarBack(event.number)) && !areLateFragments(current.last());
    }

    private void beginSegment(Boundary boundary) {
        if (boundary == Boundary.NONE || segments < Segment.MAX_COUNT) {
            segment = new Segment(range, segments++, boundary, ahead(0).file);
        } else {
            hasAllBoundaries = false;
        }
        earliest = new HashMap<>();
        cycleOfEarliest = cycle;
    }

    private void remember(Seen event) {
        highestCycle = Math.max(highestCycle, cycle);
        if (cycle > cycleOfEarliest) {
            cycleOfEarliest = cycle;
            earliest = new HashMap<>();
        }
        if (cycle == cycleOfEarliest && earliest.size() < MAX_REMEMBERED) {
            earliest.putIfAbsent(event.number, event.content);
        }
    }

    /** False if its first event is a stray. */
    private boolean beginChain() {
        cycle = 0;
        highestCycle = 0;
        cycleOfRestart = 0;
        lastStep = 0;
        beforeJump = null;
        beginSegment(Boundary.NONE);
        boolean stray = size > 2
                && !range.isNear(ahead(0).number, ahead(1).number)
                && range.isNear(ahead(1).number, ahead(2).number);
        position = ahead(stray ? 1 : 0).number;
        return !stray;
    }

    /** Moves to the event's number, unless it is a stray. */
    private boolean follow(Seen event) {
        long number = event.number;
        boolean near = range.isNear(position, number);
        if (!NumberRange.isBelow(position, number) && !(near && range.isAhead(position, number)) && beginsAgain()) {
            restart();
        } else if (near) {
            cycle += range.wraps(position, number);
        } else if (isStray(number)) {
            return false;
        } else if (beforeJump != null && range.isNear(beforeJump.number, number)) {
            Place back = beforeJump;
            beforeJump = new Place(cycle, position);
            cycle = back.cycle + range.wraps(back.number, number);
        } else if (event.beginsFile && NumberRange.isBelow(number, position) && !continuesSeries(event)) {
            return beginChain();
        } else {
            jump(number);
        }
        lastStep = range.forward(position, number);
        position = number;
        return true;
    }

    /** Whether the ascending stretch that begins here repeats numbers of this cycle, and is no copy of those events. */
    private boolean beginsAgain() {
        Seen first = ahead(0);
        // The same builder may get a packet twice, but then as a rule in another file.
        if (first.isStartTrigger
                && startTriggerInFile
                && first.number != position
                && (first.number == numberOfStartTrigger || earliest.containsKey(first.number))) {
            return true;
        }
        int copies = 0;
        int conflicts = 0;
        for (int i = 0; i < size && (i == 0 || NumberRange.isBelow(ahead(i - 1).number, ahead(i).number)); i++) {
            Seen event = ahead(i);
            Long before = earliest.get(event.number);
            if (before != null) {
                // A copy that lacks an input has another length.
                boolean sameLength = before >>> Integer.SIZE == event.content >>> Integer.SIZE;
                copies += before == event.content ? 1 : 0;
                conflicts += before != event.content && (sameLength || NumberRange.isBelow(first.number, 2)) ? 1 : 0;
            }
        }
        return conflicts >= MIN_CONFLICTS_OF_RESTART && conflicts > copies && !areLateFragments(position);
    }

    /**
     * Whether the events from here up to the number that was reached before are all shorter than those that follow.
     * They are then fragments that came too late to be joined.
     */
    private boolean areLateFragments(long reached) {
        int late = 0;
        long longest = 0;
        while (late < size && !range.isAhead(reached, ahead(late).number)) {
            if (late > 0 && !range.isAhead(ahead(late - 1).number, ahead(late).number)) {
                return false;
            }
            longest = Math.max(longest, ahead(late++).content >>> Integer.SIZE);
        }
        for (int i = late; i < late + MIN_WHOLE_EVENTS; i++) {
            if (i >= size || ahead(i).content >>> Integer.SIZE <= longest) {
                return false;
            }
        }
        return true;
    }

    private void restart() {
        cycle = highestCycle + 1;
        cycleOfRestart = cycle;
        beforeJump = null;
        requireNonNull(segment).chain().addRestart();
        beginSegment(Boundary.RESTART);
    }

    /** Whether the next event goes on from the present position, and not from this number. */
    private boolean isStray(long number) {
        if (size < 2 || range.isNear(number, ahead(1).number)) {
            return false;
        }
        long next = ahead(1).number;
        return range.isNear(position, next)
                || NumberRange.isBelow(range.forward(position, next), range.forward(position, number));
    }

    /** Files with one name may be of several writers. Only steps as wide as before lead across the wrap. */
    private boolean continuesSeries(Seen event) {
        return NumberRange.isBelow(range.forward(position, event.number) >>> 2, lastStep)
                && !Long.valueOf(event.content).equals(earliest.get(event.number));
    }

    /** A lasting change to a far number. */
    private void jump(long number) {
        int wraps = range.wraps(position, number);
        boolean stepsAcrossWrap = wraps != 0 && NumberRange.isBelow(range.forward(position, number) >>> 2, lastStep);
        if (!stepsAcrossWrap && NumberRange.isBelow(number, position) && range.isLow(number) && size > 1) {
            restart();
            return;
        }
        beforeJump = new Place(cycle, position);
        // Back across a wrap only if there has been one; otherwise it is a long way forward.
        cycle += wraps < 0 && cycle <= cycleOfRestart ? 0 : wraps;
    }
}
