package dabc.bnet;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.event.truth.FaultySources;
import dabc.event.truth.Fragment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Sources of known truth with random faults in their numbers, through real nodes into files. Each run has many faults,
 * and {@code -Ddabc.runs} gives the number of runs.
 */
class RandomNumberFaultsTest {
    private static final int RUNS = Integer.getInteger("dabc.runs", 16);
    private static final int FIRST_SEED = Integer.getInteger("dabc.seed", 0);
    private static final int FAULTS = 150;
    private static final int[][] READERS = {{1, 1}, {1, 1, 1}, {2, 1}, {2, 2}};
    private static final int[] EVENTS_PER_PACKET = {1, 3, 10, 64};

    @TempDir
    Path folder;

    static Stream<Arguments> runs() {
        return IntStream.range(FIRST_SEED, FIRST_SEED + RUNS)
                .boxed()
                .flatMap(seed -> Stream.of(Arguments.of(false, seed), Arguments.of(true, seed)));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void aFaultCostsOnlyTheEventsThatItTouches(boolean isBnet, int seed) throws Exception {
        int[] readers = READERS[seed % READERS.length];
        FaultySources truth = new FaultySources(seed, IntStream.of(readers).sum(), FAULTS);
        String settings = "NumEventsCombine=" + EVENTS_PER_PACKET[seed / READERS.length % EVENTS_PER_PACKET.length]
                + " TriggersPerSecond=" + (seed % 3 == 0 ? 20_000 : 0);
        try (BuildingRun run = new BuildingRun(folder, isBnet, settings, readers)) {
            IntStream.range(0, truth.count()).forEach(source -> ScriptedSource.play(source, truth.of(source)));
            List<List<Fragment>> events = run.finish(truth.count()).stream()
                    .map(event -> event.stream()
                            .map(place -> truth.of(place[0]).get(place[1]))
                            .toList())
                    .toList();
            String label = "seed " + seed + ", " + settings + ", " + Arrays.toString(readers) + ": ";
            assertThat(truth.check(events)).as(label).isEmpty();
            assertThat(run.record().get("reasons").toString())
                    .as(label)
                    .contains("FragmentsLost")
                    .doesNotContain("balance");
        }
    }
}
