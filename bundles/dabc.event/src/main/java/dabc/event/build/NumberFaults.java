package dabc.event.build;

import org.jspecify.annotations.Nullable;

/** What a source has last done wrong, kept as numbers until an alarm needs the words. The builder's thread only. */
final class NumberFaults {
    enum Kind {
        STRAY,
        REPEAT,
        TRIGGER,
        /** Its numbers changed for good. This one stands for as long as that keeps it from the others. */
        RESTART
    }

    private @Nullable Kind kind;
    private long number;
    private long previous;
    private int ticksLeft;
    private long restartNumber;
    private long beforeRestart;

    /** @param last the last number that was in sequence; negative if there was none */
    void note(Kind what, long suspicious, long last) {
        if (what == Kind.RESTART) {
            restartNumber = suspicious;
            beforeRestart = last;
        } else if (ticksLeft < InputWatch.ALARM_TICKS) {
            // The first of a tick is kept: it tells where a burst began.
            kind = what;
            number = suspicious;
            previous = last;
            ticksLeft = InputWatch.ALARM_TICKS;
        }
    }

    /** Gives the end of a sentence about the source, or nothing. */
    String tick(boolean isApart) {
        Kind shown = ticksLeft > 0 ? kind : null;
        ticksLeft = Math.max(0, ticksLeft - 1);
        if (isApart) {
            return "went from event " + beforeRestart + " to " + restartNumber
                    + " and counts on from there, but the others did not; its events are written alone until all count alike";
        }
        if (shown == null) {
            return "";
        }
        String after = previous < 0 ? " as its first" : " after " + previous;
        return switch (shown) {
            case REPEAT -> "sent event " + number + " again" + after + "; what it repeats is written alone";
            case TRIGGER ->
                "has a start or stop trigger as event " + number + ", and others have not; it is written alone";
            default -> "sent the stray event number " + number + after + "; it is written alone";
        };
    }
}
