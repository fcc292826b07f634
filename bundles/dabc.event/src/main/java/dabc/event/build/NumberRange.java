package dabc.event.build;

/** Arithmetic on event numbers that wrap. */
final class NumberRange {
    /** Keys must have room for many wraps, so wider numbers are compared in their low bits. */
    private static final int MAX_BITS = 48;

    private static final long USUAL_MAX_GAP = 1 << 16;

    /** A longer step forward is not taken for a gap until the other inputs come near it. */
    final long maxGap;

    private final int unusedBits;

    NumberRange(int bits) {
        unusedBits = Long.SIZE - Math.min(bits, MAX_BITS);
        maxGap = Math.max(1, Math.min(USUAL_MAX_GAP, 1L << (Long.SIZE - unusedBits - 2)));
    }

    /** The number within the range, from 0. */
    long reduce(long number) {
        return number << unusedBits >>> unusedBits;
    }

    /** How far a number is ahead of another, by the shorter way round; negative if it is behind. */
    long ahead(long number, long other) {
        return (number - other) << unusedBits >> unusedBits;
    }
}
