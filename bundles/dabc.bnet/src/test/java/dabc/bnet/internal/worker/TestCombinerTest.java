package dabc.bnet.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.core.Parameter;
import dabc.core.Values;
import dabc.core.testing.ModuleHarness;
import dabc.core.testing.Payload;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TestCombinerTest {
    @Test
    void whatOneInputHasLeftWhenAnotherEndsIsCounted() throws InterruptedException {
        try (ModuleHarness harness = ModuleHarness.start(new TestCombiner(2, false), Values.NONE)) {
            for (int i = 0; i < 5; i++) {
                harness.feed("Input0", new Payload(0, 1, new byte[16]));
            }
            // The first is then in the combiner's hand.
            Parameter fill =
                    harness.node().parameter("Module/Input0/InputQueueFill").orElseThrow();
            await().atMost(Duration.ofMinutes(1)).until(() -> fill.read().text().equals("4"));
            harness.finish();
            assertThat(harness.read("BuffersUnmatched").text()).isEqualTo("5");
        }
    }
}
