package dabc.toy;

import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.event.EventOutput;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/**
 * Makes events that a test can predict. Event n, counted from 1, has trigger 1 and one block with 1 + n % 4 samples,
 * which count up from n / 16. So events whose numbers are equal after a wrap still differ.
 */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(ToyGenerator.NAME)
public final class ToyGenerator extends Transport {
    static final String NAME = "toy::Generator";
    static final Key<Integer> SOURCE =
            Key.ofInt("Source", 0, "The source that the blocks name").range(0, 255);
    static final Key<Long> NUM_EVENTS = Key.ofLong("NumEvents", 0, "How many to make; 0 is no limit");

    private static final Key<Integer> BUFFER_SIZE = Key.ofInt("BufferSize", 4096, "The size of a buffer");

    private final Setting<Integer> source = setting(SOURCE);
    private final Setting<Long> events = setting(NUM_EVENTS);
    private final Counter made = counter("EventsGenerated", Counter.Kind.TAKEN, "events", "Events that were made");
    private final EventOutput output = new EventOutput(ToyFormat.BUFFER_TYPE, pool("Pool", BUFFER_SIZE), toModule());
    private long next = 1;

    @Override
    public void configure() {
        declareFormat(ToyFormat.NAME);
    }

    @Override
    public void process() {
        for (long last = events.get(); last == 0 || next <= last; next++) {
            int samples = 1 + (int) (next % 4);
            int size = ToyBytes.HEADER_BYTES + ToyBytes.blockBytes(samples);
            if (!output.reserve(size)) {
                return;
            }
            ByteBuffer data = output.data();
            int block = ToyBytes.putHeader(data, output.freeOffset(), 1, next);
            ToyBytes.putSize(data, output.freeOffset(), size);
            ToyBytes.putBlock(data, block, source.get(), samples, next / 16);
            output.addEvents(1, size);
            made.increment();
        }
        endOfData();
    }

    @Override
    public boolean finish() {
        output.flush();
        return true;
    }
}
