package dabc.event.file;

import java.nio.ByteBuffer;

/** A run of whole, checked events that a decoder found. It is valid until the decoder is asked again. */
public final class EventBlock {
    private ByteBuffer data = ByteBuffer.allocate(0);
    private int offset;
    private int length;
    private int events;

    EventBlock() {}

    void set(ByteBuffer newData, int newOffset, int newLength, int newEvents) {
        data = newData;
        offset = newOffset;
        length = newLength;
        events = newEvents;
    }

    /** The decoder's input, or its own memory if the event had to be joined from pieces. */
    public ByteBuffer data() {
        return data;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    public int events() {
        return events;
    }
}
