package dabc.event.internal.merge;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Consecutive events of one writer, between two places at which its numbers may have begun again. */
final class Segment {
    /** What precedes a segment in its writer's files. */
    enum Boundary {
        NONE,
        /** A restart, or work taken over from another builder; the other files must tell. */
        STEP_BACK,
        RESTART
    }

    /** More are not compared with each other, so that time and memory stay bounded. */
    static final int MAX_COUNT = 1024;

    private static final int MAX_FIRST_NUMBERS = 16;

    /** A wider step is a jump of the numbers, and not the packets of other builders. */
    private static final int MAX_PACKET_STEP = 4096;

    private final NumberRange range;
    private final int index;
    private final Boundary boundary;
    private final Path file;
    private final Chain chain;
    private final List<Long> firstNumbers = new ArrayList<>();
    private long last;
    private double widestStep = 1;

    // Distances from its first number.
    private double position;
    private double lowest;
    private double highest;

    Segment(NumberRange range, int index, Boundary boundary, Path file) {
        this.range = range;
        this.index = index;
        this.boundary = boundary;
        this.file = file;
        chain = new Chain(range);
    }

    /** Takes a number that is no stray. */
    void extendTo(long number) {
        if (!firstNumbers.isEmpty()) {
            double step = range.distance(last, number);
            // Only a number from which they count on, so that a burst of zeros does not hide a later restart.
            if (step > 0 && step <= MAX_PACKET_STEP) {
                lowest = Math.min(lowest, position);
                widestStep = Math.max(widestStep, step);
            }
            position += step;
            highest = Math.max(highest, position);
        }
        if (firstNumbers.size() < MAX_FIRST_NUMBERS) {
            firstNumbers.add(number);
        }
        last = number;
    }

    /** Whether a step to this number leads below all of the segment, or at least half the way back to 0 or across it. */
    boolean isFarBack(long number) {
        return position + range.distance(last, number) <= lowest
                || NumberRange.isBelow(number, last >>> 1)
                || NumberRange.isBelow(last, number);
    }

    /** Its lowest number, as a distance from the first number of a segment. */
    double lowestFrom(Segment origin) {
        return range.distance(origin.first(), first()) + lowest;
    }

    double highestFrom(Segment origin) {
        return range.distance(origin.first(), first()) + highest;
    }

    long first() {
        return firstNumbers.isEmpty() ? 0 : firstNumbers.get(0);
    }

    long last() {
        return last;
    }

    List<Long> firstNumbers() {
        return firstNumbers;
    }

    double widestStep() {
        return widestStep;
    }

    /** Its place among all segments, in the order in which they are read. */
    int index() {
        return index;
    }

    Boundary boundary() {
        return boundary;
    }

    /** Where it begins. */
    Path file() {
        return file;
    }

    Chain chain() {
        return chain;
    }
}
