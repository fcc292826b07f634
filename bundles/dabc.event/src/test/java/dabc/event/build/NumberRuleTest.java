package dabc.event.build;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Counter;
import dabc.event.Event;
import dabc.event.truth.FaultySources;
import dabc.event.truth.Fragment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
            truth.check(build(
                            IntStream.range(0, truth.count())
                                    .mapToObj(truth::of)
                                    .toList(),
                            truth.triggers(),
                            random))
                    .ifPresent(problem -> problems.add(label + problem));
        }

        assertThat(problems.size())
                .as(() -> String.join("\n", problems.subList(0, Math.min(14, problems.size()))))
                .isZero();
    }

    @Test
    void anyNumbersAtAllAreWorkedOffWithoutATimeout() {
        for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            List<List<Fragment>> garbage = IntStream.range(0, 1 + random.nextInt(4))
                    .mapToObj(source -> garbage(source, random))
                    .toList();

            List<List<Fragment>> events = build(garbage, 0, random);

            assertThat(events.stream().flatMap(List::stream).collect(Collectors.toSet()))
                    .as("seed " + seed)
                    .hasSize(garbage.stream().mapToInt(List::size).sum());
            assertThat(events)
                    .allMatch(event -> event.stream()
                            .allMatch(each -> each.number() == event.get(0).number()));
        }
    }

    @Test
    void aLoneRestartIsRecognisedWhileTheTriggersGoOn() {
        List<SimulatedSource> sources = IntStream.range(0, 2)
                .mapToObj(source -> new SimulatedSource(IntStream.range(0, 10_000)
                        .mapToObj(n ->
                                new Fragment(source, n, n, source == 1 && n >= 2000 ? n - 1999 : n, Event.Role.DATA))
                        .toList()))
                .toList();
        NumberRule rule = ruleFor(sources);
        String alarm = "";
        for (int trigger = 0; trigger < 3000; trigger++) {
            for (SimulatedSource source : sources) {
                source.arriveUpTo(trigger);
            }
            buildAll(rule, sources, new ArrayList<>());
            alarm = trigger % 50 == 0 ? rule.tick() : alarm;
        }

        assertThat(alarm).startsWith("Input went from event 1999 to 1 and counts on");
        assertThat(sources.get(1).hasFragment()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSourceThatIsSilentThroughARunIsNotJoinedToIt(boolean deliversItLate) {
        List<SimulatedSource> sources = IntStream.range(0, 2)
                .mapToObj(source -> new SimulatedSource(IntStream.range(0, 3000)
                        .filter(n -> source == 0 || deliversItLate || n / 1000 != 1)
                        .mapToObj(n -> new Fragment(source, n, n, n % 1000 + 1, Event.Role.DATA))
                        .toList()))
                .toList();
        NumberRule rule = ruleFor(sources);
        List<List<Fragment>> events = new ArrayList<>();
        for (int trigger = 0; trigger < 3000; trigger++) {
            sources.get(0).arriveUpTo(trigger);
            sources.get(1).arriveUpTo(trigger / 1000 == 1 ? 999 : trigger);
            buildAll(rule, sources, events);
            if (trigger % 50 == 0) {
                rule.tick();
            }
        }

        assertThat(events)
                .allMatch(event ->
                        event.get(0).triggerId() == event.get(event.size() - 1).triggerId());
        assertThat(events).hasSize(3000);
    }

    private static NumberRule ruleFor(List<SimulatedSource> sources) {
        return new NumberRule(
                sources.stream()
                        .map(source -> new BuilderInput("Input", source, new Counter("Missing", "", "")))
                        .toList(),
                Integer.SIZE,
                0,
                true);
    }

    private static void buildAll(NumberRule rule, List<SimulatedSource> sources, List<List<Fragment>> events) {
        Match match = new Match(sources.size());
        while (rule.match(match)) {
            List<SimulatedSource> members = IntStream.range(0, match.count())
                    .mapToObj(place -> sources.get(match.member(place)))
                    .toList();
            events.add(members.stream().map(SimulatedSource::present).toList());
            members.forEach(SimulatedSource::consume);
            rule.consumed(match);
        }
    }

    private static List<Fragment> garbage(int source, Random random) {
        List<Fragment> fragments = new ArrayList<>();
        int odds = 1 + random.nextInt(20);
        long number = random.nextBoolean() ? 0 : random.nextInt();
        for (int serial = 0, count = random.nextInt(200); serial < count; serial++) {
            long jump = random.nextInt() >> random.nextInt(32);
            number = random.nextInt(odds) > 0 ? number + 1 : random.nextInt(5) == 0 ? random.nextInt(3) : number + jump;
            Event.Role role = random.nextInt(3 * odds) > 0 ? Event.Role.DATA : Event.Role.values()[random.nextInt(3)];
            fragments.add(new Fragment(source, serial, 0, number & 0xFFFF_FFFFL, role));
        }
        return fragments;
    }

    /** From 200 triggers a second to all at once, with sources that lag behind each other. */
    private static List<List<Fragment>> build(List<List<Fragment>> sent, int triggers, Random random) {
        List<SimulatedSource> sources = sent.stream().map(SimulatedSource::new).toList();
        NumberRule rule = ruleFor(sources);
        List<List<Fragment>> events = new ArrayList<>();
        int stepsPerTick = 10;
        int triggersPerStep = 5 << random.nextInt(10);
        for (int step = 1; (step - 8) * triggersPerStep < triggers; step++) {
            for (SimulatedSource source : sources) {
                source.arriveUpTo(step * triggersPerStep - random.nextInt(4 * triggersPerStep));
                buildAll(rule, sources, events);
            }
            if (step % stepsPerTick == 0) {
                rule.tick();
            }
        }
        return events;
    }
}
