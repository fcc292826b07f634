package dabc.toy;

import dabc.core.DabcException;
import dabc.event.EventCursor;
import java.nio.ByteBuffer;

final class ToyCursor implements EventCursor {
    private ByteBuffer data = ByteBuffer.allocate(0);
    private int offset;
    private int size;
    private int end;

    @Override
    public ToyCursor reset(ByteBuffer events, int from, int to) {
        data = events;
        offset = from;
        size = 0;
        end = to;
        return this;
    }

    @Override
    public boolean next() {
        int at = offset + size;
        if (at >= end) {
            return false;
        }
        int claimed = end - at < ToyBytes.HEADER_BYTES ? -1 : ToyBytes.eventBytes(data, at);
        if (claimed < 0 || claimed > end - at) {
            throw new DabcException("not toy data: the last " + (end - at) + " bytes begin with no whole event");
        }
        offset = at;
        size = claimed;
        return true;
    }

    @Override
    public int end() {
        return end;
    }

    @Override
    public ByteBuffer data() {
        return data;
    }

    @Override
    public int offset() {
        return offset;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public long number() {
        return ToyBytes.number(data, offset);
    }

    @Override
    public int trigger() {
        return ToyBytes.trigger(data, offset);
    }

    @Override
    public Role role() {
        return switch (trigger()) {
            case ToyBytes.TRIGGER_START -> Role.START;
            case ToyBytes.TRIGGER_STOP -> Role.STOP;
            default -> Role.DATA;
        };
    }
}
