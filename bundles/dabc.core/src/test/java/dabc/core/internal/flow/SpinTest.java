package dabc.core.internal.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpinTest {
    @Test
    void aThreadWhoseWorkNeverComesInTimeHardlySpins() {
        Spin spin = new Spin();
        BitSet spun = new BitSet();

        IntStream.range(0, 10_000)
                .forEach(wait -> spin.until(() -> {
                    spun.set(wait);
                    return false;
                }));

        assertThat(spun.cardinality()).isLessThan(100);
    }
}
