package dabc.mbs.internal.module;

import dabc.core.Alarm;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the inputs that hold the others up, and those whose events are missing. The combiner's thread only. */
final class InputWatch {
    static final Duration TICK = Duration.ofMillis(500);

    private static final long TICK_MS = TICK.toMillis();
    private static final long SILENCE_ALARM_MS = 2000;

    /** An alarm for missing events stands until none has been missed for so long. */
    private static final long GAP_ALARM_MS = 5000;

    private static final class Watched {
        final Merger.Input input;
        long silentMs;
        long missingSeen;
        long gapAlarmLeftMs;

        Watched(Merger.Input input) {
            this.input = input;
            this.missingSeen = input.missing.get();
        }
    }

    private final List<Watched> all;
    private final Alarm silence;
    private final Alarm gaps;

    InputWatch(List<Merger.Input> inputs, Alarm silence, Alarm gaps) {
        this.all = inputs.stream().map(Watched::new).toList();
        this.silence = silence;
        this.gaps = gaps;
    }

    /** @param timeoutS how long a silent input is waited for; 0 for ever */
    void tick(double timeoutS) {
        // If no input has data there is no beam, and nobody is to blame.
        boolean othersHaveData = false;
        for (int i = 0; i < all.size(); i++) {
            Merger.Input input = all.get(i).input;
            othersHaveData |= input.reader.hasEvent() || input.heard;
        }
        boolean trouble = silence.isRaised() || gaps.isRaised();
        for (int i = 0; i < all.size(); i++) {
            trouble |= update(all.get(i), othersHaveData, timeoutS);
        }
        if (trouble) {
            report();
        }
    }

    private static boolean update(Watched watched, boolean othersHaveData, double timeoutS) {
        Merger.Input input = watched.input;
        if (input.heard || input.reader.hasEvent() || input.reader.hasEnded()) {
            watched.silentMs = 0;
        } else if (othersHaveData) {
            watched.silentMs += TICK_MS;
        }
        input.heard = false;
        input.excluded = timeoutS > 0 && watched.silentMs >= timeoutS * 1000;
        // That DoHalt ends a silent input does not excuse it.
        input.silent = isSilent(watched) || (input.silent && input.reader.hasEnded());
        boolean missedMore = input.missing.get() > watched.missingSeen;
        watched.missingSeen = input.missing.get();
        watched.gapAlarmLeftMs = missedMore ? GAP_ALARM_MS : Math.max(0, watched.gapAlarmLeftMs - TICK_MS);
        return missedMore || isSilent(watched);
    }

    private static boolean isSilent(Watched watched) {
        return watched.input.excluded || watched.silentMs >= SILENCE_ALARM_MS;
    }

    private void report() {
        String waitedFor = names(watched -> isSilent(watched) && !watched.input.excluded);
        String excluded = names(watched -> watched.input.excluded);
        show(
                silence,
                Stream.of(
                                waitedFor.isEmpty() ? "" : "Waiting for data from " + waitedFor,
                                excluded.isEmpty() ? "" : "Going on without " + excluded + " until it sends again")
                        .filter(text -> !text.isEmpty())
                        .collect(Collectors.joining(". ")));
        String lacking = names(watched -> watched.gapAlarmLeftMs > 0);
        show(gaps, lacking.isEmpty() ? "" : "Events are incomplete: they lack " + lacking);
    }

    private static void show(Alarm alarm, String text) {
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
