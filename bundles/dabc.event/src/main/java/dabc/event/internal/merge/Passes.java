package dabc.event.internal.merge;

import dabc.event.internal.merge.Segment.Boundary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Groups the segments of all writers into passes: the parts of a run between two restarts of its numbers. It first
 * takes every boundary for a restart and lines the writers up, and then joins the passes that nothing keeps apart.
 */
final class Passes {
    // What speaks for a segment's place in a pass. Equal ranges of numbers add up to 1.
    private static final double COPIES = 2;
    private static final double NO_CONFLICT = 0.1;
    private static final double CONFLICT = -1;

    private final Overlaps overlaps;
    private final List<List<Segment>> writers;
    private List<List<Segment>> passes = new ArrayList<>();

    private Passes(List<List<Segment>> writers, Overlaps overlaps) {
        this.writers = writers;
        this.overlaps = overlaps;
    }

    /** The passes in the order of the run. It warns of each place that the files leave open. */
    static List<List<Segment>> of(List<List<Segment>> writers, Overlaps overlaps, Consumer<String> warnings) {
        Passes run = new Passes(writers, overlaps);
        writers.stream()
                .sorted(Comparator.comparingInt(writer -> -writer.size()))
                .forEach(run::lineUp);
        run.joinPasses();
        run.warnOfGuesses(warnings);
        return run.passes;
    }

    /** A sequence alignment: each segment, in its order, goes into a later pass or into a new one. */
    private void lineUp(List<Segment> writer) {
        double[][] best = new double[writer.size() + 1][passes.size() + 1];
        boolean[][] fits = new boolean[writer.size()][passes.size()];
        for (int s = writer.size() - 1; s >= 0; s--) {
            for (int p = passes.size() - 1; p >= 0; p--) {
                double with = score(writer.get(s), passes.get(p)) + best[s + 1][p + 1];
                double without = Math.max(best[s + 1][p], best[s][p + 1]);
                fits[s][p] = with >= without;
                best[s][p] = Math.max(with, without);
            }
        }
        List<List<Segment>> result = new ArrayList<>();
        int p = 0;
        for (int s = 0; s < writer.size(); s++) {
            // A segment without a pass stays next to the one before it, which it may yet join.
            while (p < passes.size()
                    && !fits[s][p]
                    && (best[s][p + 1] > best[s + 1][p] || (s == 0 && best[s][p] == 0))) {
                result.add(passes.get(p++));
            }
            List<Segment> pass = p < passes.size() && fits[s][p] ? passes.get(p++) : new ArrayList<>();
            pass.add(writer.get(s));
            result.add(pass);
        }
        result.addAll(passes.subList(p, passes.size()));
        passes = result;
    }

    private double score(Segment segment, List<Segment> pass) {
        if (overlaps.conflicts(segment, pass)) {
            return CONFLICT;
        }
        double low = segment.lowestFrom(segment);
        double high = segment.highestFrom(segment);
        double passLow = lowest(pass, segment);
        double passHigh = highest(pass, segment);
        double shared = Math.max(0, Math.min(high, passHigh) - Math.max(low, passLow) + 1);
        double either = Math.max(high, passHigh) - Math.min(low, passLow) + 1;
        return (overlaps.hasCopies(segment, pass) ? COPIES : NO_CONFLICT) + shared / either;
    }

    private void joinPasses() {
        List<List<Segment>> joined = new ArrayList<>();
        int from = 0;
        while (from < passes.size()) {
            List<Segment> together = new ArrayList<>(passes.get(from));
            int to = from + 1;
            while (to < passes.size() && !isRestart(together, passes.get(to))) {
                together.addAll(passes.get(to++));
            }
            // Numbers that begin again may also stay below those before them, and then repeat none.
            int begin = 0;
            int end = 0;
            for (List<Segment> pass : passes.subList(from, to)) {
                end += pass.size();
                List<Segment> before = together.subList(begin, end);
                if (end == together.size() || staysBelow(together.subList(end, together.size()), before)) {
                    joined.add(before);
                    begin = end;
                }
            }
            from = to;
        }
        passes = joined;
    }

    private boolean isRestart(List<Segment> before, List<Segment> next) {
        return next.stream()
                .anyMatch(segment -> overlaps.conflicts(segment, before)
                        || (segment.boundary() == Boundary.RESTART && follows(segment, before)));
    }

    /** Work that was taken over reaches up to the other events, but for the packets of builders that are not merged. */
    private static boolean staysBelow(List<Segment> later, List<Segment> before) {
        Segment origin = before.get(0);
        double step = before.stream().mapToDouble(Segment::widestStep).max().orElseThrow();
        return highest(later, origin) + 2 * step < lowest(before, origin)
                && later.stream().anyMatch(segment -> follows(segment, before));
    }

    /** Whether its writer wrote it right after one of the others. */
    private static boolean follows(Segment segment, List<Segment> others) {
        return segment.boundary() != Boundary.NONE
                && others.stream().anyMatch(other -> other.index() == segment.index() - 1);
    }

    private void warnOfGuesses(Consumer<String> warnings) {
        int[] passOf = new int[Segment.MAX_COUNT];
        for (int p = 0; p < passes.size(); p++) {
            for (Segment segment : passes.get(p)) {
                passOf[segment.index()] = p;
            }
        }
        for (List<Segment> writer : writers) {
            for (int s = 0; s < writer.size(); s++) {
                Segment segment = writer.get(s);
                int from = s == 0 ? 0 : passOf[segment.index() - 1] + 1;
                int to = s == writer.size() - 1 ? passes.size() : passOf[segment.index() + 1];
                int own = passOf[segment.index()];
                if (from <= own && own < to && hasOtherPlace(segment, passes.get(own), passes.subList(from, to))) {
                    warnings.accept(segment.file() + ": the files do not show between which restarts of the numbers its"
                            + " events from " + Long.toUnsignedString(segment.first()) + " on belong; they were put "
                            + (own == 0 ? "before the first" : "after restart " + own) + ", and may be out of order");
                    break;
                }
            }
        }
    }

    /** @param possible the passes that its writer's order allows, with its own */
    private boolean hasOtherPlace(Segment segment, List<Segment> own, List<List<Segment>> possible) {
        List<Segment> others =
                own.stream().filter(other -> !other.equals(segment)).toList();
        if (others.isEmpty() || overlaps.hasCopies(segment, others)) {
            return others.isEmpty() && possible.size() > 1;
        }
        boolean inRange = reaches(others, segment);
        return possible.stream()
                .anyMatch(pass -> !pass.contains(segment)
                        && !overlaps.conflicts(segment, pass)
                        && (!inRange || reaches(pass, segment)));
    }

    private static boolean reaches(List<Segment> pass, Segment segment) {
        return lowest(pass, segment) <= segment.highestFrom(segment)
                && highest(pass, segment) >= segment.lowestFrom(segment);
    }

    private static double lowest(List<Segment> pass, Segment origin) {
        return pass.stream().mapToDouble(each -> each.lowestFrom(origin)).min().orElseThrow();
    }

    private static double highest(List<Segment> pass, Segment origin) {
        return pass.stream().mapToDouble(each -> each.highestFrom(origin)).max().orElseThrow();
    }
}
