package dabc.bnet.internal.worker;

import static java.util.Objects.requireNonNull;

import dabc.bnet.internal.flow.Wires;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Gives every buffer to the file on {@code Output0} and to the server on {@code Output1}. */
final class Splitter extends AsyncModule {
    /** More than a server keeps for its clients. */
    private static final int COPIES = 160;

    private final InputPort input = input("Input", Wires.QUEUE_SIZE);
    private final OutputPort file = output("Output0", Wires.QUEUE_SIZE);
    private final OutputPort server = output("Output1");
    private @Nullable Pool copies;
    private @Nullable Buffer inHand;
    private volatile boolean serverConfirms;

    @Override
    public void configure() {
        copies = privatePool(setting(Mbs.BUFFER_SIZE).get(), COPIES);
    }

    /**
     * Any thread. A transport server must have sent an event before it is confirmed. A stream server may keep a buffer
     * for ever for a client that does not ask, so it gets a copy.
     */
    void setServerConfirms(boolean value) {
        serverConfirms = value;
    }

    @Override
    public void process() {
        while (file.canSend() && server.canSend() && (inHand != null || input.canReceive())) {
            Buffer events = inHand == null ? input.receive() : inHand;
            inHand = events;
            if (server.isConnected()) {
                Buffer twin = serverConfirms ? events.share() : copyOf(events);
                if (twin == null) {
                    return;
                }
                server.send(twin);
            }
            inHand = null;
            if (file.isConnected() || !server.isConnected()) {
                file.send(events);
            } else {
                events.release();
            }
        }
    }

    private @Nullable Buffer copyOf(Buffer events) {
        Buffer copy = requireNonNull(copies).take(events.size());
        if (copy != null) {
            ByteBuffer data = events.data();
            copy.data().put(0, data, data.position(), data.remaining());
            copy.setType(events.type());
            copy.setEvents(events.events());
        }
        return copy;
    }

    @Override
    public void close() {
        if (inHand != null) {
            inHand.release();
        }
    }
}
