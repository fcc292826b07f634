package dabc.mbs.internal.format;

import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;

/** Gives a built event the first fragment's number and trigger, and then the subevents of all. */
final class MbsComposer implements EventComposer {
    @Override
    public int emptyBytes() {
        return Mbs.EVENT_HEADER_BYTES;
    }

    @Override
    public int bytesOf(Event fragment) {
        return fragment.size() - Mbs.EVENT_HEADER_BYTES;
    }

    @Override
    public int begin(ByteBuffer out, int at, Event first) {
        out.putInt(at + 4, Mbs.TYPE_10_1).putInt(at + 8, first.trigger() << 16).putInt(at + 12, (int) first.number());
        return at + Mbs.EVENT_HEADER_BYTES;
    }

    @Override
    public int add(ByteBuffer out, int at, Event fragment) {
        int bytes = bytesOf(fragment);
        out.put(at, fragment.data(), fragment.offset() + Mbs.EVENT_HEADER_BYTES, bytes);
        return at + bytes;
    }

    @Override
    public void end(ByteBuffer out, int start, int at) {
        out.putInt(start, (at - start - Layout.ELEMENT_HEADER_BYTES) / 2);
    }
}
