package dabc.mbs.internal.module;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.ProcessingModule;
import dabc.core.Values;
import dabc.core.testing.ModuleHarness;
import dabc.core.testing.Payload;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SelectingModulesTest {
    private static final int[] TRIGGERS = {14, 1, 2, 3, 1, 2, 3, 15};

    /** Event n has the n-th trigger, and one subevent with procid n % 2 and n words: 28 + 4n bytes. */
    private static List<Integer> passedBy(ProcessingModule module, Map<String, ?> settings)
            throws InterruptedException {
        try (ModuleHarness harness = ModuleHarness.start(module, Values.from(settings))) {
            for (int n = 0; n < TRIGGERS.length; n++) {
                ByteBuffer event = ByteBuffer.allocate(28 + 4 * n).order(ByteOrder.LITTLE_ENDIAN);
                event.putInt(10 + 2 * n)
                        .putInt(Mbs.TYPE_10_1)
                        .putInt(TRIGGERS[n] << 16)
                        .putInt(n);
                event.putInt(2 + 2 * n).putInt(Mbs.TYPE_10_1).putInt(n % 2);
                harness.feed("Input", new Payload(Mbs.BUFFER_TYPE, 1, event.array()));
            }
            harness.finish();
            List<Integer> numbers = new ArrayList<>();
            for (Payload buffer : harness.output("Output")) {
                for (EventView event = new EventView().reset(buffer.data()); event.next(); ) {
                    numbers.add((int) event.number());
                }
            }
            assertThat(harness.read("EventsPassed").text()).isEqualTo("" + numbers.size());
            assertThat(harness.read("EventsRejected").text()).isEqualTo("" + (TRIGGERS.length - numbers.size()));
            return numbers;
        }
    }

    @Test
    void anEventMustMeetAllConditionsUnlessItStartsOrStopsTheRun() throws Exception {
        assertThat(passedBy(new FilterModule(), Map.of("Triggers", "1, 3"))).containsExactly(0, 1, 3, 4, 6, 7);
        assertThat(passedBy(new FilterModule(), Map.of("Triggers", "1,3", "ProcId", 1)))
                .containsExactly(0, 1, 3, 7);
        assertThat(passedBy(new FilterModule(), Map.of("MinSize", 36, "MaxSize", 44, "KeepStartStop", false)))
                .containsExactly(2, 3, 4);
        assertThat(passedBy(new FilterModule(), Map.of("Triggers", "2", "Invert", true)))
                .containsExactly(0, 1, 3, 4, 6, 7);
    }

    @Test
    void startAndStopDoNotMoveThePrescaler() throws Exception {
        assertThat(passedBy(new PrescalerModule(), Map.of("Factor", 4))).containsExactly(0, 1, 5, 7);
        assertThat(passedBy(new PrescalerModule(), Map.of("Factor", 4, "KeepStartStop", false)))
                .containsExactly(0, 4);
    }

    @Test
    void conditionsThatCannotBeMeantAreRefused() {
        assertThatThrownBy(() -> passedBy(new FilterModule(), Map.of("Triggers", "1,two")))
                .hasMessageContaining("in Triggers, a trigger is \"two\"");
        assertThatThrownBy(() -> passedBy(new FilterModule(), Map.of("MinSize", 9, "MaxSize", 8)))
                .hasMessageContaining("MaxSize is below MinSize");
    }
}
