package dabc.core;

import org.osgi.annotation.versioning.ProviderType;

/** Where a part receives buffers. Its own thread only. */
@ProviderType
public interface InputPort extends Port {
    /**
     * Whether to receive now. It is also false when the module has had its turn on the thread; the module is then
     * called again, so a loop on this condition never starves commands or other modules.
     */
    boolean canReceive();

    /** The next buffer, which the caller then owns. Throws {@link DabcException} if there is none. */
    Buffer receive();

    /** Whether the queue is empty and nothing more will come. An unconnected input has ended. */
    boolean hasEnded();
}
