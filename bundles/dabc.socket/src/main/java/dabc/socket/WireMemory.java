package dabc.socket;

import dabc.core.Buffer;
import dabc.core.Pool;

/**
 * What a device's wires need of memory; by default nothing. A {@link dabc.core.DabcException} from here is an error of
 * the node, and not a break that another connection would mend.
 */
public interface WireMemory {
    /** How many posted buffers a wire keeps for itself, because a word without data takes one up for a moment. */
    default int spareBuffers() {
        return 0;
    }

    /** Called when a port opens, with the pool that it receives into. */
    default void prepare(Pool pool) {}

    /** Called with each buffer before it is sent, on the port's thread. */
    default void prepare(Buffer buffer) {}
}
