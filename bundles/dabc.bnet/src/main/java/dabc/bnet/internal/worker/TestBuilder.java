package dabc.bnet.internal.worker;

import dabc.bnet.BuilderModule;
import dabc.bnet.Packet;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Timer;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Checks each sender's counter and checksum, and copies the parts into one event. */
final class TestBuilder extends BuilderModule {
    private final Tally tally = new Tally(this::publish, log());
    private final Counter verified = counter("BytesVerified", "bytes", "Payload whose checksum was right");
    private final Counter used =
            counter("FragmentsUsed", Counter.Kind.USED, "events", "Senders' events that went into built events");
    private final Timer watch = timer(tally::watch);
    private final CRC32C crc = new CRC32C();

    @Override
    public void start() {
        watch.every(Tally.PERIOD);
    }

    @Override
    protected boolean build(Packet packet) {
        Buffer event = events().canSend() ? eventPool().take() : null;
        if (event == null) {
            return false;
        }
        for (int i = 0; i < packet.parts(); i++) {
            ByteBuffer data = packet.part(i).data();
            if (data.remaining() < Long.BYTES
                    || data.getLong(data.position()) != packet.id()
                    || TestCombiner.checksum(crc, packet.part(i)) != packet.tag(i)) {
                event.release();
                throw new DabcException(
                        "the packet " + packet.id() + " of node " + packet.sender(i) + " arrived damaged");
            }
            ByteBuffer out = event.data();
            out.put(out.position(), data, data.position(), data.remaining())
                    .position(out.position() + data.remaining());
        }
        for (int i = 0; i < packet.parts(); i++) {
            used.add(packet.part(i).events());
        }
        verified.add(event.data().flip().remaining());
        event.setEvents(1);
        events().send(event);
        tally.count();
        if (packet.parts() < packet.senders()) {
            tally.lacks(packet.senders() - packet.parts(), packet);
        }
        return true;
    }

    @Override
    public boolean finish() {
        tally.sumUp();
        return true;
    }
}
