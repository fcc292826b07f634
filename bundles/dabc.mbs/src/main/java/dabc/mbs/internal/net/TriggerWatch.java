package dabc.mbs.internal.net;

import dabc.core.Buffer;
import dabc.core.OutputPort;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;

/**
 * An output that follows whether its source has stopped its acquisition. The buffers must hold whole, checked events in
 * one segment. The transport's thread only.
 */
final class TriggerWatch implements OutputPort {
    private static final int LENGTH_BASE_BYTES = 8;
    private static final int TRIGGER = 10;

    private final OutputPort port;
    private final Runnable onMissedStart;
    private boolean stopped;
    private boolean startExpected;

    /** @param onMissedStart told if the source was away after a stop, and returns in the middle of an acquisition */
    TriggerWatch(OutputPort port, Runnable onMissedStart) {
        this.port = port;
        this.onMissedStart = onMissedStart;
    }

    /** The connection has ended. Says whether the last event was a stop trigger, so that nothing was under way. */
    boolean endedAfterStop() {
        startExpected = stopped;
        return stopped;
    }

    @Override
    public void send(Buffer buffer) {
        ByteBuffer data = buffer.data();
        if (buffer.events() > 0) {
            if (startExpected && data.getShort(data.position() + TRIGGER) != Mbs.TRIGGER_START) {
                onMissedStart.run();
            }
            startExpected = false;
            stopped = data.getShort(lastEvent(data, buffer.events()) + TRIGGER) == Mbs.TRIGGER_STOP;
        }
        port.send(buffer);
    }

    private static int lastEvent(ByteBuffer data, int events) {
        int at = data.position();
        // Many small events are mostly of one size, and walking them would cost as much as decoding them did.
        int size = sizeAt(data, at);
        int guess = data.limit() - size;
        if ((long) size * events == data.remaining() && data.getLong(guess) == data.getLong(at)) {
            return guess;
        }
        for (int i = 1; i < events; i++) {
            at += sizeAt(data, at);
        }
        return at;
    }

    private static int sizeAt(ByteBuffer data, int event) {
        return LENGTH_BASE_BYTES + 2 * data.getInt(event);
    }

    @Override
    public boolean canSend() {
        return port.canSend();
    }

    @Override
    public String name() {
        return port.name();
    }

    @Override
    public boolean isConnected() {
        return port.isConnected();
    }
}
