package dabc.mbs;

import dabc.core.DabcException;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Processor;
import dabc.event.EventOutput;
import java.nio.ByteBuffer;

/**
 * Packs events into buffers, and sends each buffer to all connected outputs. Call {@link #flush()} from a timer, so
 * that events do not linger when the rate is low, and from {@link Processor#finish()}.
 *
 * <pre>{@code
 * if (writer.beginEvent(number, trigger, Mbs.SUBEVENT_HEADER_BYTES + 8)) {
 *     int payload = writer.addSubevent(procId, 8);
 *     writer.data().putInt(payload, first).putInt(payload + 4, second);
 *     writer.endEvent();
 * }
 * }</pre>
 */
public final class EventWriter {
    private final EventOutput output;

    /** The size so far of the event that is being written; 0 between events. */
    private int openBytes;

    /** If no output is connected, the first counts what is discarded. */
    public EventWriter(Pool pool, OutputPort... outputs) {
        if (outputs.length == 0) {
            throw new DabcException("an EventWriter needs an output");
        }
        output = new EventOutput(Mbs.BUFFER_TYPE, pool, outputs);
    }

    /** Writes a whole event. False means that there is no room now; the module is called again when there is. */
    public boolean copy(EventView event) {
        openBytes = 0;
        return output.copy(event);
    }

    /**
     * Starts an event. False means that there is no room now; the module is called again when there is.
     *
     * @param subeventBytes the most that its subevents will take, with their headers
     */
    public boolean beginEvent(long number, int trigger, int subeventBytes) {
        if (!reserve(Mbs.EVENT_HEADER_BYTES + subeventBytes)) {
            return false;
        }
        int at = output.freeOffset();
        data().putInt(at + 4, Mbs.TYPE_10_1).putInt(at + 8, trigger << 16).putInt(at + 12, (int) number);
        openBytes = Mbs.EVENT_HEADER_BYTES;
        return true;
    }

    /**
     * Adds a subevent of type 10/1, and gives the index in {@link #data()} at which its payload is to be put.
     *
     * @param fullId procid | subcrate << 16 | control << 24
     * @param payloadBytes an even number
     */
    public int addSubevent(int fullId, int payloadBytes) {
        if (payloadBytes < 0 || payloadBytes % 2 != 0) {
            throw new DabcException("a subevent cannot have " + payloadBytes + " bytes: its size must be even");
        }
        int start = claim(Mbs.SUBEVENT_HEADER_BYTES + payloadBytes);
        data().putInt(start, (payloadBytes + 4) / 2)
                .putInt(start + 4, Mbs.TYPE_10_1)
                .putInt(start + 8, fullId);
        return start + Mbs.SUBEVENT_HEADER_BYTES;
    }

    public void addSubevent(SubeventView subevent) {
        data().put(claim(subevent.size()), subevent.data(), subevent.offset(), subevent.size());
    }

    /** Adds all subevents of another event. */
    public void addSubevents(EventView event) {
        int bytes = event.size() - Mbs.EVENT_HEADER_BYTES;
        data().put(claim(bytes), event.data(), event.offset() + Mbs.EVENT_HEADER_BYTES, bytes);
    }

    public void endEvent() {
        claim(0);
        data().putInt(output.freeOffset(), (openBytes - 8) / 2);
        addEvents(1, openBytes);
    }

    /** The buffer that is being filled; use absolute puts. It may be another one after each beginEvent. */
    public ByteBuffer data() {
        return output.data();
    }

    /** For loops of one's own: makes room for so many bytes. False means the same as for {@link #beginEvent}. */
    public boolean reserve(int bytes) {
        // An event that was begun does not move to the next buffer.
        openBytes = bytes <= data().limit() - output.freeOffset() ? openBytes : 0;
        return output.reserve(bytes);
    }

    /** Whole events may be put into {@link #data()} from this index up to its limit. */
    public int freeOffset() {
        return output.freeOffset();
    }

    /** Adds the whole events that were put at {@link #freeOffset()}. */
    public void addEvents(int count, int bytes) {
        output.addEvents(count, bytes);
        openBytes = 0;
    }

    /** Sends the whole events that have been written so far. */
    public void flush() {
        output.flush();
        openBytes = 0;
    }

    private int claim(int bytes) {
        int start = output.freeOffset() + openBytes;
        if (openBytes == 0 || bytes > data().limit() - start) {
            throw new DabcException(
                    openBytes == 0 ? "no event has been begun" : "the event is larger than beginEvent was told");
        }
        openBytes += bytes;
        return start;
    }
}
