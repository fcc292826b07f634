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
}
