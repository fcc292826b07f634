package dabc.event.internal.merge;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Events whose cycles are known relative to each other, such as all of one builder. */
final class Chain {
    private static final int MIN_STRAYS_OF_DISORDER = 8;

    /** A gap across the wrap is believed if another gap is so many times as wide. */
    private static final int GAP_RATIO = 4;

    private static final double MOST_NUMBERS = 0.75;

    private final NumberRange range;
    private long events;
    private long strays;
    private long restarts;
    private long lowestCycle = Long.MAX_VALUE;
    private long lowestNumber;
    private double highest = Double.NEGATIVE_INFINITY;
    private long offset;

    Chain(NumberRange range) {
        this.range = range;
    }

    void add(long cycle, long number) {
        events++;
        if (restarts == 0) {
            lowerTo(cycle, number);
            highest = Math.max(highest, (double) cycle + range.fraction(number));
        }
    }

    /** The chain of one writer's consecutive segments. */
    static Chain of(List<Segment> segments) {
        Chain all = new Chain(segments.get(0).chain().range);
        for (Segment segment : segments) {
            Chain part = segment.chain();
            if (all.restarts == 0) {
                all.lowerTo(part.lowestCycle, part.lowestNumber);
                all.highest = Math.max(all.highest, part.highest);
            }
            all.events += part.events;
            all.strays += part.strays;
            all.restarts += part.restarts;
        }
        return all;
    }

    private void lowerTo(long cycle, long number) {
        if (cycle < lowestCycle || (cycle == lowestCycle && NumberRange.isBelow(number, lowestNumber))) {
            lowestCycle = cycle;
            lowestNumber = number;
        }
    }

    long events() {
        return events;
    }

    void addStray() {
        events++;
        strays++;
    }

    void addRestart() {
        restarts++;
    }

    long restarts() {
        return isOrdered() ? restarts : 0;
    }

    /** Numbers in no order tell nothing about wraps, and are sorted as they are. */
    boolean isOrdered() {
        return strays < MIN_STRAYS_OF_DISORDER || 4 * strays < events;
    }

    /** One of its own cycles as a cycle of the run, after {@link #align}. */
    long inRun(long cycle) {
        return isOrdered() ? cycle + offset : 0;
    }

    /** Whether, before any restart, it goes so far round that equal numbers may be a wrap apart. */
    boolean usesMostNumbers() {
        return end() - start() > MOST_NUMBERS;
    }

    private double start() {
        return range.fraction(lowestNumber);
    }

    private double end() {
        return highest - (double) lowestCycle;
    }

    /** Finds the number at which the run began, and has every chain begin within one cycle from there. */
    static void align(List<Chain> all) {
        List<Chain> chains = all.stream()
                .filter(Chain::isOrdered)
                .sorted(Comparator.comparing(chain -> chain.lowestNumber, Long::compareUnsigned))
                .toList();
        if (chains.isEmpty()) {
            return;
        }
        // A run that uses all numbers leaves no gap. Its builders began together, so their beginnings tell.
        long origin =
                first(chains, Chain::end).or(() -> first(chains, Chain::start)).orElse(chains.get(0)).lowestNumber;
        for (Chain chain : chains) {
            chain.offset = (NumberRange.isBelow(chain.lowestNumber, origin) ? 1 : 0) - chain.lowestCycle;
        }
    }

    /** The chain after the widest gap; but the lowest one, unless the run plainly crosses the wrap. */
    private static Optional<Chain> first(List<Chain> chains, ToDoubleFunction<Chain> end) {
        Chain lowest = chains.get(0);
        double reach = chains.stream().mapToDouble(end).max().orElseThrow() - 1;
        double gapAtWrap = lowest.start() - reach;
        boolean crossesWrap = reach >= 0 || gapAtWrap <= lowest.range.nearFraction();
        Chain afterWidest = null;
        double widest = 0;
        for (Chain chain : chains) {
            if (chain.start() - reach > widest) {
                widest = chain.start() - reach;
                afterWidest = chain;
            }
            reach = Math.max(reach, end.applyAsDouble(chain));
        }
        return crossesWrap || (widest > 0.5 && widest > GAP_RATIO * gapAtWrap)
                ? Optional.ofNullable(afterWidest)
                : Optional.of(lowest);
    }
}
