package dabc.toy;

import dabc.event.Event;
import dabc.event.EventComposer;
import java.nio.ByteBuffer;

/** Gives a built event the first fragment's number and trigger, and then the blocks of all. */
final class ToyComposer implements EventComposer {
    @Override
    public int emptyBytes() {
        return ToyBytes.HEADER_BYTES;
    }

    @Override
    public int bytesOf(Event fragment) {
        return fragment.size() - ToyBytes.HEADER_BYTES;
    }

    @Override
    public int begin(ByteBuffer out, int at, Event first) {
        return ToyBytes.putHeader(out, at, first.trigger(), first.number());
    }

    @Override
    public int add(ByteBuffer out, int at, Event fragment) {
        out.put(at, fragment.data(), fragment.offset() + ToyBytes.HEADER_BYTES, bytesOf(fragment));
        return at + bytesOf(fragment);
    }

    @Override
    public void end(ByteBuffer out, int start, int at) {
        ToyBytes.putSize(out, start, at - start);
    }
}
