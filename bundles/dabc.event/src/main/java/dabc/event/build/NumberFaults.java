package dabc.event.build;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a source has done wrong lately, kept as numbers until an alarm needs the words. The builder's thread only. */
final class NumberFaults {
    enum Kind {
        STRAY,
        REPEAT,
        TRIGGER
    }

    /** Fragments in a row that are written alone for one reason. */
    private static final class Stretch {
        Kind kind = Kind.STRAY;
        long first;
        long previous;
        long count;

        String describe() {
            String after = previous < 0 ? " as its first" : " after " + previous;
            return switch (kind) {
                case REPEAT ->
                    count == 1
                            ? "sent event " + first + " again" + after
                            : "sent " + count + " events again, from " + first + after;
                case TRIGGER -> "has a start or stop trigger as event " + first + ", and others have not";
                case STRAY ->
                    count == 1
                            ? "sent the stray event number " + first + after
                            : "left the others' numbers for " + count + " events, with " + first + after;
            };
        }
    }

    /** So many faults of one tick are described, and the rest are counted. */
    private static final int MAX_DESCRIBED = 8;

    private final Stretch[] stretches =
            Stream.generate(Stretch::new).limit(MAX_DESCRIBED).toArray(Stretch[]::new);
    private int count;
    private boolean continues;
    private boolean changed;
    private String text = "";
    private int ticksLeft;
    private long restartNumber;
    private long beforeRestart = -1;

    /** @param last the last number that was in sequence; negative if there was none */
    void note(Kind kind, long number, long last) {
        Stretch stretch = stretches[Math.max(0, Math.min(count, MAX_DESCRIBED) - 1)];
        if (continues && stretch.kind == kind) {
            stretch.count += count <= MAX_DESCRIBED ? 1 : 0;
        } else {
            count = changed ? count + 1 : 1;
            if (count <= MAX_DESCRIBED) {
                Stretch next = stretches[count - 1];
                next.kind = kind;
                next.first = number;
                next.previous = last;
                next.count = 1;
            }
        }
        continues = true;
        changed = true;
    }

    /** A fragment was in sequence. */
    void endStretch() {
        continues = false;
    }

    /** @param last negative if it is the others whose numbers have changed */
    void noteRestart(long number, long last) {
        restartNumber = number;
        beforeRestart = last;
    }

    /** Gives the end of a sentence about the source, or nothing. */
    String tick(boolean isApart) {
        if (changed) {
            changed = false;
            ticksLeft = InputWatch.ALARM_TICKS;
            text = Stream.of(stretches).limit(count).map(Stretch::describe).collect(Collectors.joining("; "))
                    + (count > MAX_DESCRIBED ? "; and had " + (count - MAX_DESCRIBED) + " more faults" : "")
                    + ". Those fragments are written alone";
        }
        String recent = ticksLeft > 0 ? text : "";
        ticksLeft = Math.max(0, ticksLeft - 1);
        if (!isApart) {
            return recent;
        }
        return (beforeRestart < 0
                        ? "counts on from event " + restartNumber + ", but the others have restarted"
                        : "went from event " + beforeRestart + " to " + restartNumber
                                + " and counts on from there, but the others did not")
                + "; its events are written alone until all count alike";
    }
}
