package dabc.event.build;

import dabc.core.Alarm;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the inputs that hold the others up, and those whose fragments are missing. The builder's thread only. */
final class InputWatch {
    /** An alarm for a fault stands until there has been none for so long. */
    static final int ALARM_TICKS = 20;

    /** So many inputs are described in one alarm. */
    static final int MAX_NAMED = 5;

    private static final long TICK_MS = EventBuilder.TICK.toMillis();
    private static final long SILENCE_ALARM_MS = 2000;

    private static final class Watched {
        final BuilderInput input;
        long silentMs;
        long missingSeen;
        int gapTicksLeft;

        Watched(BuilderInput input) {
            this.input = input;
            this.missingSeen = input.missing.get();
        }
    }

    private final List<Watched> all;
    private final BuildFigures figures;
    private long allSilentMs;
    private long lostSeen;

    /** Since any input first had data; negative until then. */
    long runningMs = -1;

    InputWatch(List<BuilderInput> inputs, BuildFigures figures) {
        this.all = inputs.stream().map(Watched::new).toList();
        this.figures = figures;
    }

    /** At DoStart. The time that the node was stopped is nobody's silence. */
    void restart() {
        allSilentMs = 0;
        for (Watched watched : all) {
            watched.silentMs = 0;
            watched.missingSeen = watched.input.missing.get();
        }
        lostSeen = figures.lost.get();
    }

    void tick(BuildOptions options) {
        double warningS = options.noDataWarningS();
        // If no input has data there is no beam, and nobody is to blame.
        boolean anyData = false;
        boolean allStopped = true;
        for (int i = 0; i < all.size(); i++) {
            BuilderInput input = all.get(i).input;
            anyData |= input.source.hasFragment() || input.heard;
            allStopped &= input.stopped || input.source.hasEnded();
        }
        runningMs = runningMs >= 0 || anyData ? Math.max(0, runningMs) + TICK_MS : -1;
        allSilentMs = anyData || allStopped ? 0 : allSilentMs + TICK_MS;
        if (warningS == 0 || allSilentMs < warningS * 1000) {
            figures.noData.clear();
        } else if (!figures.noData.isRaised()) {
            figures.noData.raise(
                    "No input has sent data for " + allSilentMs / 1000.0 + " s, and not all have sent a stop trigger");
        }
        boolean trouble = figures.silence.isRaised() || figures.gaps.isRaised();
        // What is missing only at a ragged start or end raises no alarm.
        boolean lostMore = figures.lost.get() > lostSeen;
        lostSeen = figures.lost.get();
        for (int i = 0; i < all.size(); i++) {
            trouble |= update(all.get(i), anyData, lostMore, options.inputTimeoutS());
        }
        if (trouble && options.namesSilentInputs()) {
            reportSilence();
        }
        if (trouble) {
            reportGaps();
        }
    }

    private static boolean update(Watched watched, boolean othersHaveData, boolean lostMore, double timeoutS) {
        BuilderInput input = watched.input;
        if (input.heard || input.source.hasFragment() || input.source.hasEnded()) {
            watched.silentMs = 0;
            input.ticksWithoutData = 0;
        } else {
            watched.silentMs += othersHaveData ? TICK_MS : 0;
            input.ticksWithoutData++;
        }
        input.heard = false;
        input.excluded = timeoutS > 0 && watched.silentMs >= timeoutS * 1000;
        // An input that was silent before DoHalt still counts as missing.
        input.silent = isSilent(watched) || (input.silent && input.source.hasEnded());
        boolean missedMore = lostMore && input.missing.get() > watched.missingSeen;
        watched.missingSeen = input.missing.get();
        watched.gapTicksLeft = missedMore ? ALARM_TICKS : Math.max(0, watched.gapTicksLeft - 1);
        return missedMore || isSilent(watched);
    }

    private static boolean isSilent(Watched watched) {
        return watched.input.excluded || watched.silentMs >= SILENCE_ALARM_MS;
    }

    private void reportSilence() {
        String waitedFor = names(watched -> isSilent(watched) && !watched.input.excluded);
        String excluded = names(watched -> watched.input.excluded);
        show(
                figures.silence,
                Stream.of(
                                waitedFor.isEmpty() ? "" : "Waiting for data from " + waitedFor,
                                excluded.isEmpty() ? "" : "Going on without " + excluded + " until it sends again")
                        .filter(text -> !text.isEmpty())
                        .collect(Collectors.joining(". ")));
    }

    private void reportGaps() {
        String lacking = names(watched -> watched.gapTicksLeft > 0);
        show(figures.gaps, lacking.isEmpty() ? "" : "Events are incomplete: they lack " + lacking);
    }

    static void show(Alarm alarm, String text) {
        if (text.isEmpty()) {
            alarm.clear();
        } else {
            alarm.raise(text);
        }
    }

    private String names(Predicate<Watched> chosen) {
        return all.stream().filter(chosen).map(watched -> watched.input.name).collect(Collectors.joining(", "));
    }
}
