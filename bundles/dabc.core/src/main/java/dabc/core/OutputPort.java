package dabc.core;

import org.osgi.annotation.versioning.ProviderType;

/** An unconnected output discards what it is sent, and counts it. */
@ProviderType
public interface OutputPort extends Port {
    /** Whether to send now. After a false answer the module is called again when there is room. */
    boolean canSend();

    /**
     * Passes a buffer on, and with it the ownership. It never fails: a buffer that finds the queue full waits in the
     * port, and {@link #canSend()} is false until it has gone.
     */
    void send(Buffer buffer);

    /**
     * Sends a {@link Buffer#share() share} of a buffer that the caller keeps, so that its events count only once in the
     * part's {@link Account}. Call it for an unconnected output too: nothing is sent then, but if that is a file's
     * output, the events are counted as not recorded.
     */
    default void sendCopy(Buffer buffer) {
        if (isConnected()) {
            send(buffer.share());
        }
    }
}
