package dabc.bnet.internal.worker;

import static java.util.Objects.requireNonNull;

import dabc.bnet.internal.flow.Wires;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Values;
import dabc.event.EventOutput;
import dabc.event.file.FileCommands;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Gives every buffer to the file on {@code Output0} and to the server on {@code Output1}. */
final class Splitter extends AsyncModule {
    private static final int COPY_BYTES = 4 << 20;
    private static final int FEWEST_COPIES = 16;

    private final InputPort input = input("Input", Wires.QUEUE_SIZE);
    private final OutputPort file = output("Output0", Wires.QUEUE_SIZE);
    private final OutputPort server = output("Output1");
    private @Nullable Pool copies;
    private final Counter unserved = counter(
            "EventsNotServed", "events", "Events that a stream server did not get, as it still kept all copies");
    private volatile boolean serverConfirms;

    @Override
    public void configure() {
        declareAccount().recordsThrough(file);
        int size = setting(EventOutput.BUFFER_SIZE).get();
        copies = privatePool(size, Math.max(FEWEST_COPIES, Math.min(256, COPY_BYTES / size)));
        command(FileCommands.FLUSH, arguments -> flushQueued());
    }

    /**
     * Any thread. An output that passes every event must have done so before the event is confirmed. A stream server
     * may keep a buffer for ever for a client that does not ask, so it gets a copy.
     */
    void setServerConfirms(boolean value) {
        serverConfirms = value;
    }

    @Override
    public void process() {
        while (file.canSend() && server.canSend() && input.canReceive()) {
            passOn(input.receive());
        }
    }

    private Values flushQueued() {
        boolean any = input.canReceive();
        while (input.canReceive()) {
            passOn(input.receive());
        }
        return Values.of(FileCommands.FLUSHED, any);
    }

    private void passOn(Buffer events) {
        if (server.isConnected()) {
            serve(events);
        }
        file.send(events);
    }

    private void serve(Buffer events) {
        Buffer twin = serverConfirms ? events.share() : copyOf(events);
        if (twin == null) {
            unserved.add(events.events());
        } else {
            server.sendCopy(twin);
            twin.release();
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
}
