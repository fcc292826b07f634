package dabc.mbs.internal.format;

import static dabc.fuzz.Fuzzing.join;
import static dabc.fuzz.Fuzzing.words;
import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.DabcException;
import dabc.event.file.EventBlock;
import dabc.event.file.EventDecoder;
import dabc.fuzz.Fuzzing;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventView;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The seeds and the oracle of the decoders. */
final class MbsStreams {
    static final int BUFFER_BYTES = 176;
    private static final int TYPE = Mbs.TYPE_10_1;

    private record Outcome(List<ByteBuffer> events, String error, long broken) {}

    private MbsStreams() {}

    /** Three events of 32 bytes, with one subevent each. */
    static ByteBuffer events() {
        int[] event = {12, TYPE, 1 << 16, 1, 4, TYPE, 3, 0xABCD};
        return ByteBuffer.wrap(
                join(words(event), words(event).putInt(12, 2), words(event).putInt(12, 3)));
    }

    static ByteBuffer header(int capacity, int type, int usedAndFlags, int number, int elements, int used) {
        return words(capacity, type, usedAndFlags, number, elements, 0, 0, 0, 1, 0, used, 0);
    }

    /** Two classic buffers, and an event that spans them. */
    static ByteBuffer classicBuffers() {
        return ByteBuffer.wrap(join(
                header(64, TYPE, 1 << 24 | 64, 7, 4, 0),
                events(),
                words(12, TYPE, 1 << 16, 4, 8, TYPE, 3, 1),
                header(64, TYPE, 1 << 16 | 56, 8, 4, 0),
                words(4, TYPE, 2, 3),
                events(),
                words(0, 0, 0, 0)));
    }

    static Stream<byte[]> inBothOrders(byte[]... streams) {
        return Stream.of(streams).flatMap(stream -> {
            ByteBuffer swapped = ByteBuffer.wrap(stream.clone());
            Layout.swapWords(swapped, 0, stream.length);
            return Stream.of(stream, swapped.array());
        });
    }

    /** Only sound events come out, and they and the error do not depend on how the input is cut into reads. */
    static void check(byte[] input, Supplier<EventDecoder> decoders) throws Exception {
        Outcome whole = Fuzzing.frugally(input, () -> decode(input, decoders.get(), () -> input.length));

        assertThat(whole.error).matches("|at offset \\d+: .+|its greeting .+");
        assertThat(whole.events.stream().mapToInt(ByteBuffer::remaining).sum()).isLessThanOrEqualTo(input.length);
        assertThat(decode(input, decoders.get(), Fuzzing.readSizes(input))).isEqualTo(whole);
    }

    private static Outcome decode(byte[] input, EventDecoder decoder, IntSupplier readSizes) {
        List<ByteBuffer> events = new ArrayList<>();
        ByteBuffer window =
                ByteBuffer.allocate(input.length).order(ByteOrder.LITTLE_ENDIAN).limit(0);
        int fed = 0;
        boolean last = false;
        while (true) {
            EventDecoder.Result result;
            try {
                result = decoder.next(window, last);
            } catch (DabcException e) {
                return new Outcome(events, e.getMessage(), decoder.brokenEvents());
            }
            if (result == EventDecoder.Result.END) {
                return new Outcome(events, "", decoder.brokenEvents());
            } else if (result == EventDecoder.Result.BLOCK) {
                events.addAll(walk(decoder.block()));
            } else {
                assertThat(last).as("asks for input after the end").isFalse();
                assertThat(decoder.needed())
                        .isBetween(window.remaining() + 1, Mbs.LARGEST_EVENT_BYTES + Layout.HEADER_BYTES);
                int piece = Math.min(input.length - fed, readSizes.getAsInt());
                window.compact().put(input, fed, piece).flip();
                fed += piece;
                last = piece == 0;
            }
        }
    }

    private static List<ByteBuffer> walk(EventBlock block) {
        List<ByteBuffer> events = new ArrayList<>();
        EventView event = new EventView().reset(block.data(), block.offset(), block.offset() + block.length());
        while (event.next()) {
            int size = Mbs.EVENT_HEADER_BYTES;
            for (SubeventView subevent = new SubeventView().reset(event); subevent.next(); ) {
                size += subevent.size();
            }
            assertThat(size).isEqualTo(event.size());
            assertThat(event.data().getInt(event.offset() + Layout.TYPE)).isEqualTo(TYPE);
            events.add(ByteBuffer.allocate(size).put(0, event.data(), event.offset(), size));
        }
        assertThat(block.events()).isPositive().isEqualTo(events.size());
        return events;
    }
}
