package dabc.event;

import java.nio.ByteBuffer;

/**
 * Writes one event from fragments, with absolute puts into a little-endian buffer that has room for it. One thread
 * uses it, for one event at a time.
 */
public interface EventComposer {
    /** The size of an event without fragments. */
    int emptyBytes();

    /** How much this fragment adds to an event, with any padding. */
    int bytesOf(Event fragment);

    /**
     * Begins an event at this index.
     *
     * @param first the first of its fragments, which gives number and trigger; it is also passed to {@link #add}
     * @return the index for the first fragment
     */
    int begin(ByteBuffer out, int at, Event first);

    /** Gives the index for the next fragment. */
    int add(ByteBuffer out, int at, Event fragment);

    /** Completes the event that began at {@code start}. With its last fragment it has got to {@code at}. */
    void end(ByteBuffer out, int start, int at);
}
