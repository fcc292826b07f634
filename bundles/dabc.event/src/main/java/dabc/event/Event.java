package dabc.event;

import java.nio.ByteBuffer;

/** One event in memory, or one source's fragment of an event. It is a view, and valid until its owner moves on. */
public interface Event {
    /** What an event says about its source. */
    enum Role {
        DATA,
        /** The source begins to take data, as with MBS trigger 14. */
        START,
        /** The source has stopped taking data, as with MBS trigger 15. */
        STOP
    }

    ByteBuffer data();

    /** The index of the first byte in {@link #data()}. */
    int offset();

    /** In bytes, with header and padding: the next event begins this far on. */
    int size();

    /** An unsigned number of {@link EventFormat#numberBits()} bits, after which it wraps. */
    long number();

    /** The type of the trigger, which all fragments of one event should share. */
    int trigger();

    default Role role() {
        return Role.DATA;
    }
}
