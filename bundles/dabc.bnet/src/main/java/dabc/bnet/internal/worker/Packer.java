package dabc.bnet.internal.worker;

import dabc.bnet.Packet;
import dabc.bnet.WorkerApplication;
import dabc.bnet.internal.flow.Wires;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.Histogram;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.mbs.EventReader;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream of MBS events into packets: with K events in each, the numbers 1 to K are packet 1. Ids must ascend, so
 * when the numbers wrap or start again, the ids go on in a new era.
 */
final class Packer extends AsyncModule {
    private static final long ERA = 1L << 33;

    private final int eventsPerPacket;
    private final EventReader reader = new EventReader(input("Input"));
    private final OutputPort output = output("Output", Wires.QUEUE_SIZE);
    private final Pool pool = pool("TransportPool", WorkerApplication.TRANSPORT_BUFFER);
    private final Histogram packed;
    private @Nullable Buffer packet;
    private long era;
    private long id = -1;
    private int used;
    private int events;

    Packer(int eventsPerPacket) {
        this.eventsPerPacket = eventsPerPacket;
        int top = Math.max(5, eventsPerPacket);
        packed = publish(
                new Histogram("PackedEvents", Math.min(top, 1000), 0.5, top + 0.5, "Events", "Events in each packet"));
    }

    static long firstEvent(long id, int eventsPerPacket) {
        return Math.max(0, (id % ERA - 1) * eventsPerPacket + 1);
    }

    static long lastEvent(long id, int eventsPerPacket) {
        return id % ERA * eventsPerPacket;
    }

    @Override
    public void process() {
        while (reader.hasEvent()) {
            EventView event = reader.event();
            long number = event.number();
            long index = (number + eventsPerPacket - 1) / eventsPerPacket;
            if (era + index != id) {
                send();
            }
            Buffer open = packet == null ? begin(index) : packet;
            if (open == null) {
                return;
            }
            if (event.size() > pool.bufferSize() - used) {
                throw tooLarge(event);
            }
            open.data().put(used, event.data(), event.offset(), event.size());
            used += event.size();
            events++;
            if (number == index * eventsPerPacket || event.trigger() == Mbs.TRIGGER_STOP) {
                send();
            }
            reader.consume();
        }
    }

    private @Nullable Buffer begin(long index) {
        packet = output.canSend() ? pool.take() : null;
        if (packet != null) {
            era += era + index <= id ? ERA : 0;
            id = era + index;
        }
        return packet;
    }

    private DabcException tooLarge(EventView event) {
        String what = "event " + event.number() + " has " + event.size() + " bytes";
        return new DabcException(
                used == 0
                        ? what + ", more than the TransportBuffer of " + pool.bufferSize()
                                + "; raise that on the controller"
                        : what + ", and does not fit the TransportBuffer of " + pool.bufferSize() + " behind " + events
                                + " others; raise that on the controller, or lower NumEventsCombine");
    }

    private void send() {
        Buffer full = packet;
        packet = null;
        if (full != null && events == 0) {
            full.release();
        } else if (full != null) {
            full.data().limit(used);
            full.setEvents(events);
            Packet.label(full, id, 0);
            packed.fill(events);
            output.send(full);
        }
        used = 0;
        events = 0;
    }

    @Override
    public boolean finish() {
        send();
        return true;
    }

    @Override
    public void close() {
        long lost = events;
        if (packet != null) {
            packet.release();
        }
        for (; reader.hasEvent(); reader.consume()) {
            lost++;
        }
        if (lost > 0) {
            throw new DabcException(lost + " events were not sent");
        }
    }
}
