package dabc.bnet.internal.worker;

import dabc.bnet.Packet;
import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.event.Event;
import org.jspecify.annotations.Nullable;

/** A buffer that the {@link Packer} fills with events. */
final class OpenPacket {
    private final Pool pool;
    private final OutputPort output;
    private @Nullable Buffer buffer;
    private int used;
    private int events;

    OpenPacket(Pool pool, OutputPort output) {
        this.pool = pool;
        this.output = output;
    }

    int events() {
        return events;
    }

    boolean fits(Event event) {
        return event.size() <= pool.bufferSize() - used;
    }

    /** False means that there is no buffer now. Throws {@link DabcException} if the event does not fit. */
    boolean add(Event event) {
        if (!fits(event)) {
            throw tooLarge(event);
        }
        if (buffer == null && output.canSend()) {
            buffer = pool.take();
        }
        if (buffer == null) {
            return false;
        }
        buffer.data().put(used, event.data(), event.offset(), event.size());
        used += event.size();
        events++;
        return true;
    }

    private DabcException tooLarge(Event event) {
        String what = "event " + event.number() + " has " + event.size() + " bytes";
        return new DabcException(
                used == 0
                        ? what + ", more than the TransportBuffer of " + pool.bufferSize()
                                + "; raise that on the controller"
                        : what + ", and does not fit the TransportBuffer of " + pool.bufferSize() + " behind " + events
                                + " others; raise that on the controller, or lower NumEventsCombine");
    }

    /** Sends the events, if there are any. */
    void send(long id, long tag) {
        Buffer full = buffer;
        if (full != null) {
            full.data().limit(used);
            full.setEvents(events);
            Packet.label(full, id, tag);
            buffer = null;
            used = 0;
            events = 0;
            output.send(full);
        }
    }

    /** Gives up the events, at close, and counts them. */
    int discard() {
        if (buffer != null) {
            buffer.release();
            buffer = null;
        }
        return events;
    }
}
