package dabc.itests.formats;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** An event of a {@link Specimen}, with the truth about it. */
record MadeEvent(long number, int trigger, long[] words, byte[] bytes) {
    static MadeEvent of(Specimen specimen, long number, int trigger, Random random) {
        long[] words = random.longs(random.nextInt(random.nextInt(4) == 0 ? 201 : 6))
                .map(word -> word >>> (Long.SIZE - Byte.SIZE * specimen.wordBytes()))
                .toArray();
        ByteBuffer event = specimen.maker().event(number, trigger, words);
        byte[] bytes = new byte[event.remaining()];
        event.get(bytes);
        return new MadeEvent(number, trigger, words, bytes);
    }

    /** Data events, of which many have the lowest or the highest number. */
    static List<MadeEvent> list(Specimen specimen, int count, Random random) {
        int unusedBits = Long.SIZE - specimen.format().numberBits();
        return Stream.generate(() -> random.nextBoolean() ? random.nextLong() : random.nextLong(-1, 1))
                .map(bits -> of(specimen, bits >>> unusedBits, random.nextInt(1, 8), random))
                .limit(count)
                .toList();
    }

    static byte[] join(List<MadeEvent> events) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        events.forEach(event -> all.writeBytes(event.bytes));
        return all.toByteArray();
    }
}
