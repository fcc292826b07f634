package dabc.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** What the fuzz targets share. */
public final class Fuzzing {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final long ALLOWANCE_BYTES = 1 << 20;
    private static final int BYTES_PER_INPUT_BYTE = 1000;

    private Fuzzing() {}

    /** Runs a parser, which may allocate in proportion to its input, but not to a length that the input claims. */
    public static <T> T frugally(byte[] input, Callable<T> parser) throws Exception {
        long most = ALLOWANCE_BYTES + (long) BYTES_PER_INPUT_BYTE * input.length;
        long before = THREADS.getCurrentThreadAllocatedBytes();
        T result = parser.call();
        if (THREADS.getCurrentThreadAllocatedBytes() - before > most) {
            // The first run may have loaded classes.
            before = THREADS.getCurrentThreadAllocatedBytes();
            parser.call();
            assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
                    .as("bytes allocated")
                    .isLessThan(most);
        }
        return result;
    }

    /** The sizes of reads, tiny and larger. They follow from the input, so that a finding can be replayed. */
    public static IntSupplier readSizes(byte[] input) {
        Random random = new Random(Arrays.hashCode(input));
        return () -> 1 + random.nextInt(random.nextBoolean() ? 8 : 300);
    }

    /** Cuts an input into packets, each after a length of 16 bits. */
    public static List<byte[]> packets(byte[] input) {
        List<byte[]> packets = new ArrayList<>();
        for (ByteBuffer rest = ByteBuffer.wrap(input); rest.remaining() >= Character.BYTES; ) {
            byte[] packet = new byte[Math.min(rest.getChar(), rest.remaining())];
            rest.get(packet);
            packets.add(packet);
        }
        return packets;
    }

    /** The input that {@link #packets} cuts into these. */
    public static byte[] asPackets(ByteBuffer... packets) {
        return join(Stream.of(packets)
                .flatMap(packet -> Stream.of(ByteBuffer.allocate(2).putChar(0, (char) packet.remaining()), packet))
                .toArray(ByteBuffer[]::new));
    }

    public static byte[] join(ByteBuffer... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (ByteBuffer part : parts) {
            byte[] bytes = new byte[part.remaining()];
            part.duplicate().get(bytes);
            all.writeBytes(bytes);
        }
        return all.toByteArray();
    }

    /** Little-endian. */
    public static ByteBuffer words(int... words) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * words.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(words);
        return bytes;
    }

    public static Stream<byte[]> texts(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(StandardCharsets.UTF_8));
    }
}
