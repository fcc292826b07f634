package dabc.core.internal.flow;

import dabc.core.Counter;
import dabc.core.internal.memory.PooledBuffer;
import java.util.List;

/** What has gone one way through a port. The port's thread counts; any thread reads. */
public final class Traffic {
    public final Counter buffers;
    public final Counter bytes;
    public final Counter events;

    /** Buffers with a payload that do not say how many events they hold. It is not shown. */
    public final Counter uncounted = new Counter("BuffersUncounted", "buffers", "Buffers without an event count");

    public Traffic(String verb, String meaning) {
        buffers = new Counter("Buffers" + verb, "buffers", "Buffers " + meaning);
        bytes = new Counter("Bytes" + verb, "bytes", "Bytes of payload and header " + meaning);
        events = new Counter("Events" + verb, "events", "Events " + meaning);
    }

    void count(PooledBuffer buffer) {
        buffers.increment();
        int size = buffer.size();
        bytes.add(size + buffer.headerSize());
        events.add(buffer.events());
        if (buffer.events() == 0 && size > 0) {
            uncounted.increment();
        }
    }

    public List<Counter> counters() {
        return List.of(buffers, bytes, events);
    }
}
