package exampleplugin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dabc.core.Values;
import dabc.core.testing.ModuleHarness;
import dabc.core.testing.Payload;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FilterTest {
    private static final int EVENT_BYTES = Mbs.EVENT_HEADER_BYTES + Mbs.SUBEVENT_HEADER_BYTES + 4;

    @Test
    void passesTheEventsThatReachTheThreshold() throws Exception {
        try (ModuleHarness harness = ModuleHarness.start(new Filter(), Values.of(Filter.THRESHOLD, 100))) {
            harness.feed("Input", eventsWithWords(99, 100, 7, 2000));
            harness.finish();

            assertEquals(List.of(1L, 3L), numbers(harness.output("Output")));
            assertEquals("2", harness.read("EventsRejected").text());
        }
    }

    /** Events numbered from 0, each with one subevent of one word. Lengths count 16-bit words after the first 8 bytes. */
    private static Payload eventsWithWords(int... words) {
        ByteBuffer data = ByteBuffer.allocate(words.length * EVENT_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int number = 0; number < words.length; number++) {
            data.putInt((EVENT_BYTES - 8) / 2).putInt(Mbs.TYPE_10_1);
            data.putInt(Mbs.TRIGGER_ORDINARY << 16).putInt(number);
            data.putInt(4).putInt(Mbs.TYPE_10_1).putInt(0).putInt(words[number]);
        }
        return new Payload(Mbs.BUFFER_TYPE, words.length, data.array());
    }

    private static List<Long> numbers(List<Payload> buffers) {
        List<Long> numbers = new ArrayList<>();
        for (Payload buffer : buffers) {
            for (EventView event = new EventView().reset(buffer.data()); event.next(); ) {
                numbers.add(event.number());
            }
        }
        return numbers;
    }
}
