package dabc.bnet.internal.flow;

import dabc.bnet.internal.protocol.LongQueue;
import dabc.core.Buffer;
import dabc.core.OutputPort;
import java.util.ArrayDeque;

/** An output that keeps a reference to what it sends, and so learns when all others have released it. */
public final class WatchedOutput implements OutputPort {
    private final OutputPort port;
    private final ArrayDeque<Buffer> watched = new ArrayDeque<>();

    /** Pairs of a number of segments sent, and the checkpoint that was reached with them. */
    private final LongQueue checkpoints = new LongQueue();

    private long sent;
    private long reached;

    public WatchedOutput(OutputPort port) {
        this.port = port;
    }

    @Override
    public String name() {
        return port.name();
    }

    @Override
    public boolean isConnected() {
        return port.isConnected();
    }

    @Override
    public boolean canSend() {
        return port.canSend();
    }

    @Override
    public void send(Buffer buffer) {
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            watched.add(segment.slice(0, 0));
            sent++;
        }
        port.send(buffer);
    }

    public void checkpoint(long value) {
        checkpoints.add(sent);
        checkpoints.add(value);
    }

    /** The latest checkpoint before which every buffer has been released. */
    public long lastReleasedCheckpoint() {
        while (!watched.isEmpty() && !watched.element().isShared()) {
            watched.remove().release();
        }
        while (!checkpoints.isEmpty() && checkpoints.first() <= sent - watched.size()) {
            checkpoints.remove();
            reached = checkpoints.remove();
        }
        return reached;
    }

    public void forget() {
        watched.forEach(Buffer::release);
        watched.clear();
    }
}
