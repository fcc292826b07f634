package dabc.gui.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private final History history = new History();

    private List<Float> last(int seconds) {
        return history.of("r", seconds).orElseThrow().values();
    }

    @Test
    void aSecondHoldsItsMeanAndAGapStaysOne() {
        history.add(1000, Map.of("r", 1.0));
        history.add(1000, Map.of("r", 3.0));
        history.add(1001, Map.of());
        history.add(1002, Map.of("r", 5.0));
        history.add(1003, Map.of());

        assertThat(last(5)).containsExactly(null, 2f, null, 5f, null);
    }

    @Test
    void longSpansComeFromMeansOfTwentySeconds() {
        LongStream.range(0, 2000).forEach(second -> history.add(second, Map.of("r", (double) second)));

        assertThat(last(600)).hasSize(600).startsWith(1400f).endsWith(1999f);
        assertThat(last(2000)).hasSize(100).startsWith(9.5f).endsWith(1989.5f);
    }

    @Test
    void aClockThatIsSetBackShowsNoValueFromTheFuture() {
        LongStream.range(5000, 5600).forEach(second -> history.add(second, Map.of("r", 7.0)));

        history.add(4000, Map.of("r", 1.0));

        assertThat(last(3)).containsExactly(null, null, 1f);
    }
}
