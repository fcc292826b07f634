package dabc.event.build;

import java.util.ArrayList;
import dabc.core.Counter;
import dabc.event.truth.FaultySources;
import dabc.event.truth.Fragment;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import static org.assertj.core.api.Assertions.assertThat;

/** The rule against sources of known truth, in simulated time. {@code -Ddabc.seeds} gives the number of cases. */
class NumberRuleTest {
    private static final int SEEDS = Integer.getInteger("dabc.seeds", 3000);
    private static final int FIRST_SEED = Integer.getInteger("dabc.seed", 0);

    @Test
    void aFaultCostsOnlyTheEventsThatItTouches() {
        List<String> problems = new ArrayList<>();
        for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            FaultySources truth = new FaultySources(seed, 2 + random.nextInt(3), 1 + random.nextInt(4));
            String label = "seed " + seed + ": ";
            truth.check(build(truth, random)).ifPresent(problem -> problems.add(label + problem));
        }

        assertThat(problems.size()).as(() -> String.join("\n", problems.subList(0, Math.min(14, problems.size())))).isZero();
    }

    /** From 200 triggers a second to all at once, with sources that lag behind each other. */
    private static List<List<Fragment>> build(FaultySources truth, Random random) {
        List<SimulatedSource> sources =
                IntStream.range(0, truth.count()).mapToObj(i -> new SimulatedSource(truth.of(i))).toList();
        NumberRule rule = new NumberRule(
                sources.stream().map(source -> new BuilderInput("Input", source, new Counter("Missing", "", ""))).toList(),
                Integer.SIZE,
                0,
                true);
        Match match = new Match(sources.size());
        List<List<Fragment>> events = new ArrayList<>();
        int stepsPerTick = 10;
        int triggersPerStep = 5 << random.nextInt(10);
        for (int step = 1; (step - 200) * triggersPerStep < truth.triggers(); step++) {
            for (SimulatedSource source : sources) {
                source.arriveUpTo(step * triggersPerStep - random.nextInt(4 * triggersPerStep));
                while (rule.match(match)) {
                    events.add(IntStream.range(0, match.count()).mapToObj(place -> sources.get(match.member(place)).present()).toList());
                    IntStream.range(0, match.count()).forEach(place -> sources.get(match.member(place)).consume());
                    rule.consumed(match);
                }
            }
            if (step % stepsPerTick == 0) {
                rule.tick();
            }
        }
        return events;
    }
}
