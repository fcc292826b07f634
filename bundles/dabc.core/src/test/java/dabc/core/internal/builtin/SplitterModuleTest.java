package dabc.core.internal.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Values;
import dabc.core.testing.ModuleHarness;
import dabc.core.testing.Payload;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SplitterModuleTest {
    /** Buffers whose event counts are 1 to 100, more than the queues hold. */
    private static List<List<Integer>> split(String mode) throws InterruptedException {
        try (ModuleHarness harness = ModuleHarness.start(new SplitterModule(), Values.from(Map.of("Mode", mode)))) {
            IntStream.rangeClosed(1, 100).forEach(i -> harness.feed("Input", new Payload(0, i, new byte[8])));
            harness.finish();
            assertThat(harness.read("Events").text()).isEqualTo("5050");
            return Stream.of("Output0", "Output1")
                    .map(port ->
                            harness.output(port).stream().map(Payload::events).toList())
                    .toList();
        }
    }

    private static List<Integer> upTo100(int first, int step) {
        return Stream.iterate(first, i -> i <= 100, i -> i + step).toList();
    }

    @Test
    void copyGivesEachOutputEverything() throws Exception {
        assertThat(split("Copy")).containsExactly(upTo100(1, 1), upTo100(1, 1));
    }

    @Test
    void roundRobinGivesEachBufferToOne() throws Exception {
        assertThat(split("RoundRobin")).containsExactly(upTo100(1, 2), upTo100(2, 2));
    }
}
