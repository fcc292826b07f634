package dabc.event;

/**
 * A format's fast path for the usual case, in which all inputs have the same rising numbers and the same triggers. It
 * stops at anything else, and at an event whose role is not {@link Event.Role#DATA}. The builder's thread only.
 */
public interface BatchComposer {
    /** Told of events as they are put into the output. */
    interface Listener {
        void composed(int events, int bytes, long lastNumber);
    }

    /**
     * Builds one batch of events, consumes their fragments, and says whether it is worth trying another.
     *
     * @param previous the number of the event that was built last
     */
    boolean composeBatch(long previous);
}
