package dabc.core.internal.memory;

/** Who has a buffer: a part, or the queue that it waits in. */
public interface Holder {
    /** For messages about leaks and double releases. */
    String holderName();

    /** Whether a buffer with this holder has been sent, so that no part may touch it. */
    default boolean isQueue() {
        return false;
    }
}
