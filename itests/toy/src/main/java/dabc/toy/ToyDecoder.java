package dabc.toy;

import dabc.event.file.EventDecoder;
import java.nio.ByteBuffer;

/** Reads what {@link ToyLayout} draws. A file without a trailer is that of a crashed run, and no error. */
final class ToyDecoder extends EventDecoder {
    private final int blockBytes;
    private long events;
    private boolean closed;

    ToyDecoder(int blockBytes) {
        this.blockBytes = blockBytes;
    }

    @Override
    protected Result decode(ByteBuffer window, boolean last) {
        if (offset() == 0) {
            if (window.remaining() < ToyLayout.HEADER_BYTES) {
                return need(window, ToyLayout.HEADER_BYTES, last, "the file header");
            }
            expect(window, ToyLayout.fileHeader(), "this is not a toy file");
        }
        while (window.hasRemaining()) {
            int marker = ToyBytes.get(window, window.position(), 1);
            if (closed) {
                throw damaged(window, window.position(), "data follows the trailer");
            } else if (marker == ToyLayout.WRITE_MARKER) {
                consume(window, 1);
            } else if (marker != ToyLayout.TRAILER_MARKER) {
                return decodeEvents(window, last);
            } else if (window.remaining() < ToyLayout.TRAILER_BYTES) {
                return need(window, ToyLayout.TRAILER_BYTES, last, "the trailer");
            } else {
                expect(window, ToyLayout.fileTrailer(events), "the trailer does not count " + events + " events");
                closed = true;
            }
        }
        return last ? Result.END : need(window, 1, false, "the file");
    }

    private void expect(ByteBuffer window, ByteBuffer bytes, String otherwise) {
        if (!window.slice(window.position(), bytes.remaining()).equals(bytes)) {
            throw damaged(window, window.position(), otherwise);
        }
        consume(window, bytes.remaining());
    }

    private Result decodeEvents(ByteBuffer window, boolean last) {
        int start = window.position();
        if (window.remaining() < ToyBytes.HEADER_BYTES) {
            return need(window, ToyBytes.HEADER_BYTES, last, "an event");
        }
        int bytes = ToyBytes.eventBytes(window, start);
        if (bytes < 0) {
            throw damaged(window, start, "no event begins here");
        }
        if (bytes > window.remaining()) {
            return need(window, bytes, last, "an event");
        }
        int count = 1;
        for (int room = Math.min(blockBytes, window.remaining()); room - bytes >= ToyBytes.HEADER_BYTES; count++) {
            int size = ToyBytes.eventBytes(window, start + bytes);
            if (size < 0 || size > room - bytes) {
                break;
            }
            bytes += size;
        }
        events += count;
        consume(window, bytes);
        return found(window, start, bytes, count);
    }
}
