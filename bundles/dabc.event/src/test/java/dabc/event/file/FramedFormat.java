package dabc.event.file;

import dabc.core.DabcName;
import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.event.EventTree;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Events of a 16-bit number and 16 bits of data, in files that use what LMD does not: a mark, then frames of a length
 * and so many bytes of events, and a length of 0 as the trailer.
 */
@DabcName("format:framed")
public final class FramedFormat implements EventFormat, FileLayout {
    static final int MARK = 0x4D415246;

    private static final int WORD = 4;

    static ByteBuffer word(int value) {
        return ByteBuffer.allocate(WORD).order(ByteOrder.LITTLE_ENDIAN).putInt(0, value);
    }

    @Override
    public String name() {
        return "framed";
    }

    @Override
    public int bufferType() {
        return 900;
    }

    @Override
    public int numberBits() {
        return 16;
    }

    @Override
    public int maxEventBytes() {
        return WORD;
    }

    @Override
    public EventCursor newCursor() {
        return new Cursor();
    }

    @Override
    public EventComposer newComposer() {
        throw new UnsupportedOperationException("these events are only read and written");
    }

    @Override
    public void describeInto(Event event, EventTree root) {
        root.setWords(event.data(), event.offset() + 2, 2, 2, ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public FileLayout fileLayout() {
        return this;
    }

    @Override
    public boolean recognizes(ByteBuffer beginning) {
        return beginning.remaining() >= WORD && beginning.getInt(0) == MARK;
    }

    @Override
    public EventDecoder newDecoder(int blockBytes) {
        return new EventDecoder() {
            @Override
            protected Result decode(ByteBuffer in, boolean last) {
                if (in.remaining() < WORD) {
                    return last && !in.hasRemaining() ? Result.END : need(in, WORD, last, "a frame");
                }
                int start = in.position();
                int length = in.getInt(start);
                if (length == MARK || length == 0) {
                    consume(in, WORD);
                    return decode(in, last);
                }
                if (length < 0 || length > 1 << 24 || length % WORD != 0) {
                    throw damaged(in, start, "a frame claims " + length + " bytes");
                }
                if (in.remaining() < WORD + length) {
                    return need(in, WORD + length, last, "a frame");
                }
                consume(in, WORD + length);
                return found(in, start + WORD, length, length / WORD);
            }
        };
    }

    @Override
    public FileEncoder newEncoder() {
        return new FileEncoder() {
            @Override
            public ByteBuffer header() {
                return word(MARK);
            }

            @Override
            public List<ByteBuffer> encode(List<ByteBuffer> events) {
                List<ByteBuffer> frames = new ArrayList<>();
                events.forEach(some -> frames.addAll(List.of(word(some.remaining()), some)));
                return frames;
            }

            @Override
            public ByteBuffer trailer(long events) {
                return word(0);
            }
        };
    }

    @Override
    public Optional<String> closingFault(ScannedFile file) {
        return file.decodedEnd() > Math.max(WORD, file.eventsEnd())
                ? Optional.empty()
                : Optional.of("it was never closed");
    }

    @Override
    public void planRepair(ScannedFile file, FileRepair repair) {
        FileLayout.super.planRepair(file, repair);
        if (closingFault(file).isPresent()) {
            repair.write(file.decodedEnd(), word(0));
            repair.report("wrote", "write", "the trailer");
        }
    }

    private static final class Cursor implements EventCursor {
        private ByteBuffer data = ByteBuffer.allocate(0);
        private int offset;
        private int end;

        @Override
        public EventCursor reset(ByteBuffer events, int from, int to) {
            data = events;
            offset = from - WORD;
            end = to;
            return this;
        }

        @Override
        public boolean next() {
            offset += WORD;
            return offset < end;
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
            return WORD;
        }

        @Override
        public long number() {
            return data.getChar(offset);
        }

        @Override
        public int trigger() {
            return 1;
        }
    }
}
