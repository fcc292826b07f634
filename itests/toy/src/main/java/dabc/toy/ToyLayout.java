package dabc.toy;

import dabc.core.DabcException;
import dabc.event.file.EventDecoder;
import dabc.event.file.FileEncoder;
import dabc.event.file.FileLayout;
import dabc.event.file.FileRepair;
import dabc.event.file.ScannedFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Toy files. Unlike LMD files they have bytes between the events, and are closed by a trailer.
 *
 * <pre>
 * header      "TOY", the version "1", and a line feed
 * each write  0x5A, then events
 * trailer     0xED, then the count of events in 40 bits
 * </pre>
 */
final class ToyLayout implements FileLayout {
    static final int HEADER_BYTES = 5;
    static final int WRITE_MARKER = 0x5A;
    static final int TRAILER_MARKER = 0xED;
    static final int TRAILER_BYTES = 6;

    static ByteBuffer fileHeader() {
        return StandardCharsets.US_ASCII.encode("TOY1\n");
    }

    static ByteBuffer fileTrailer(long events) {
        ByteBuffer trailer = ByteBuffer.allocate(TRAILER_BYTES).put(0, (byte) TRAILER_MARKER);
        ToyBytes.put(trailer, 1, TRAILER_BYTES - 1, events);
        return trailer;
    }

    @Override
    public String name() {
        return "toy";
    }

    @Override
    public boolean recognizes(ByteBuffer beginning) {
        return beginning.limit() >= HEADER_BYTES
                && beginning.slice(0, HEADER_BYTES).equals(fileHeader());
    }

    @Override
    public EventDecoder newDecoder(int blockBytes) {
        return new ToyDecoder(blockBytes);
    }

    @Override
    public FileEncoder newEncoder() {
        return new FileEncoder() {
            @Override
            public ByteBuffer header() {
                return fileHeader();
            }

            @Override
            public List<ByteBuffer> encode(List<ByteBuffer> events) {
                List<ByteBuffer> pieces = new ArrayList<>(events);
                pieces.add(0, ByteBuffer.wrap(new byte[] {WRITE_MARKER}));
                return pieces;
            }

            @Override
            public ByteBuffer trailer(long events) {
                return fileTrailer(events);
            }
        };
    }

    @Override
    public Optional<String> closingFault(ScannedFile file) {
        long trailer = file.size() - TRAILER_BYTES;
        return trailer >= eventsEnd(file) && file.bytes(trailer, TRAILER_BYTES).equals(fileTrailer(file.events()))
                ? Optional.empty()
                : Optional.of("it was never closed");
    }

    @Override
    public void planRepair(ScannedFile file, FileRepair repair) {
        if (file.damage().isEmpty() && closingFault(file).isEmpty()) {
            return;
        }
        if (file.decodedEnd() == 0) {
            throw new DabcException(file.damage().orElseThrow() + "; nothing in it can be repaired");
        }
        if (eventsEnd(file) < file.size()) {
            repair.cut(eventsEnd(file), false);
        }
        repair.write(eventsEnd(file), fileTrailer(file.events()));
        repair.report("wrote", "write", "the trailer");
    }

    private static long eventsEnd(ScannedFile file) {
        return Math.max(HEADER_BYTES, file.eventsEnd());
    }
}
