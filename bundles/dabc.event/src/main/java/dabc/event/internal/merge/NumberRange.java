package dabc.event.internal.merge;

/** Arithmetic on event numbers, which are unsigned and wrap. */
final class NumberRange {
    /** A builder that takes over from another goes back by what the senders' pools hold, which is far less. */
    private static final long MAX_NEAR = 1 << 24;

    private final int bits;
    private final long mask;
    private final long near;

    NumberRange(int bits) {
        this.bits = bits;
        mask = -1L >>> (Long.SIZE - bits);
        near = Math.min(MAX_NEAR, mask >>> 2);
    }

    static boolean isBelow(long one, long other) {
        return Long.compareUnsigned(one, other) < 0;
    }

    long forward(long from, long to) {
        return to - from & mask;
    }

    /** Whether the shorter way from one number to another leads up, across the wrap if need be. */
    boolean isAhead(long from, long to) {
        return from != to && isBelow(forward(from, to), forward(to, from));
    }

    /** The shorter way, which is negative if it leads down. */
    double distance(long from, long to) {
        return (double) (((to - from) << (Long.SIZE - bits)) >> (Long.SIZE - bits));
    }

    boolean isNear(long one, long other) {
        return !isBelow(near, forward(one, other)) || !isBelow(near, forward(other, one));
    }

    /** Whether a source that has just begun to count could be here. */
    boolean isLow(long number) {
        return isBelow(number, Math.max(2, near >> 8));
    }

    /** 1 if the shorter way crosses the wrap upwards, -1 if it does downwards, and else 0. */
    int wraps(long from, long to) {
        return (isAhead(from, to) ? 1 : 0) - (isBelow(from, to) ? 1 : 0);
    }

    /** A number as a part of the whole range, from 0 to 1. */
    double fraction(long number) {
        return Math.scalb((double) (number >>> 1), 1 - bits) + Math.scalb((double) (number & 1), -bits);
    }

    double nearFraction() {
        return fraction(near);
    }
}
