package dabc.socket.internal.connection;

import dabc.core.Buffer;
import dabc.core.Counter;

/** The account of the buffers that a connection gave up. */
final class Unsent {
    private final Counter buffers;
    private long events;

    Unsent(Counter buffers) {
        this.buffers = buffers;
    }

    /** Counts the buffer, and releases it. */
    void add(Buffer buffer) {
        buffers.increment();
        events += buffer.events();
        buffer.release();
    }

    boolean isEmpty() {
        return buffers.get() == 0;
    }

    @Override
    public String toString() {
        return events + " events in " + buffers.get() + " buffers";
    }
}
