package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.testing.ModuleHarness;
import dabc.core.testing.Payload;
import dabc.mbs.internal.module.GeneratorModule;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorTest {
    @ParameterizedTest
    @CsvSource({"0,0", "1,0", "2,2", "3,4", "1,6", "2,32", "1,484", "1,486"})
    void everyEventHasItsOwnNumberInEachSubeventAcrossBuffersAndTheWrap(int subevents, int bytes) throws Exception {
        long first = 0xFFFF_FF00L;
        Values settings = Values.from(Map.of(
                "Go4Random",
                false,
                "NumEvents",
                777,
                "FirstEventNumber",
                first,
                "FirstProcId",
                5,
                "NumSubevents",
                subevents,
                "SubeventSize",
                bytes,
                "BufferSize",
                2048));
        try (ModuleHarness harness = ModuleHarness.start(new GeneratorModule(), settings)) {
            Data.until(() -> harness.node().state() == State.READY);
            harness.finish();

            long number = first;
            for (Payload payload : harness.output("Output")) {
                long before = number;
                for (EventView event = new EventView().reset(payload.data()); event.next(); number++) {
                    assertThat(event.number()).isEqualTo(number & 0xFFFF_FFFFL);
                    int procId = 5;
                    for (SubeventView subevent = new SubeventView().reset(event); subevent.next(); procId++) {
                        assertThat(subevent.procId()).isEqualTo(procId);
                        assertThat(subevent.size()).isEqualTo(Mbs.SUBEVENT_HEADER_BYTES + bytes);
                        assertThat(bytes < 4 || subevent.word(0) == (int) number)
                                .isTrue();
                        assertThat(bytes < 8 || subevent.word(1) == procId).isTrue();
                    }
                    assertThat(procId - 5).isEqualTo(subevents);
                }
                assertThat(payload.events()).isEqualTo(number - before);
            }
            assertThat(number - first).isEqualTo(777);
        }
    }
}
