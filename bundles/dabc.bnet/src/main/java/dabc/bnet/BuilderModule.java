package dabc.bnet;

import dabc.bnet.internal.flow.Parts;
import dabc.bnet.internal.flow.WatchedOutput;
import dabc.bnet.internal.flow.Wires;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.DuplexPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Timer;
import dabc.socket.Connections;
import java.time.Duration;

/**
 * Makes events of packets. A packet is confirmed to its senders when all buffers that were sent up to the next
 * {@link #flush()} have been released downstream. So a filter or a storage must release a buffer only when it is done
 * with it, and must not keep it while it waits for more data.
 */
public abstract class BuilderModule extends AsyncModule {
    /** The size of the buffers of {@link #eventPool()}. */
    public static final Key<Integer> EVENT_BUFFER = Key.ofInt(
                    "EventBuffer", 32_768, "The size of a buffer of built events")
            .unit("bytes")
            .range(16, Connections.LARGEST_BUFFER_BYTES);

    /** A release wakes nobody, so it is looked for. */
    private static final Duration RELEASE_POLL = Duration.ofMillis(1);

    private static final int RECEIPT_BUFFERS = 4;

    private final DuplexPort input = duplex("Input", Wires.QUEUE_SIZE);
    private final WatchedOutput output = new WatchedOutput(output("Output", Wires.QUEUE_SIZE));
    private final Pool eventPool = pool("EventPool", EVENT_BUFFER);
    private final Pool receipts = privatePool(1, RECEIPT_BUFFERS);
    private final Timer poll = timer(() -> {});
    private final Parts packet = new Parts();
    private long built;
    private long flushed;
    private long reported;

    protected BuilderModule() {}

    /**
     * Writes the events of a packet to {@link #events()}.
     *
     * @return false if there is no room now; the call then comes again with the same packet
     */
    protected abstract boolean build(Packet whole) throws Exception;

    /** Sends all that has been built and is still held. */
    protected void flush() throws Exception {}

    protected final OutputPort events() {
        return output;
    }

    protected final Pool eventPool() {
        return eventPool;
    }

    @Override
    public final void process() throws Exception {
        while (packet.fillFrom(input) && build(packet)) {
            packet.release();
            built++;
        }
        if (flushed < built) {
            flush();
            flushed = built;
            output.checkpoint(built);
        }
        long safe = output.lastReleasedCheckpoint();
        Buffer receipt = safe > reported ? receipts.take(0) : null;
        if (receipt != null) {
            receipt.header().limit(Long.BYTES).putLong(0, safe - reported);
            reported = safe;
            input.send(receipt);
        }
        if (safe < flushed) {
            poll.after(RELEASE_POLL);
        }
    }

    /** An override must call this. */
    @Override
    public void close() throws Exception {
        packet.release();
        output.forget();
    }
}
