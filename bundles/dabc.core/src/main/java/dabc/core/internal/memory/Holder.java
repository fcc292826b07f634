package dabc.core.internal.memory;

/** Who has a buffer: a part, or the queue that it waits in. */
public interface Holder {
    /** For messages about leaks and double releases. */
    String holderName();

    /** Whether a buffer with this holder has been sent, so that no part may touch it. */
    default boolean isQueue() {
        return false;
    }

    /** Whether the code that is calling belongs to a part other than this holder. False if that cannot be told. */
    default boolean excludesCaller() {
        return false;
    }

    /**
     * A segment has come into this holder's hands. Says whether {@link #gaveUp()} is to be called for it.
     *
     * @param received whether it came through a port, and not from a pool or from another buffer
     */
    default boolean acquired(boolean received) {
        return false;
    }

    /** A segment was sent or released. Any thread. */
    default void gaveUp() {}
}
