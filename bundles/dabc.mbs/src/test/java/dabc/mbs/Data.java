package dabc.mbs;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.mbs.internal.cli.EventScanner;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;

/** Makes MBS data byte by byte, without the product's own writer. */
public final class Data {
    private Data() {}

    public static ByteBuffer bytes(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** An event with a subevent for each payload size, whose bytes depend on the number. */
    public static byte[] event(long number, int trigger, int procId, int... payloads) {
        ByteBuffer event =
                bytes(16 + IntStream.of(payloads).map(size -> 12 + size).sum());
        event.putInt(event.capacity() / 2 - 4)
                .putInt(0x1000A)
                .putInt(trigger << 16)
                .putInt((int) number);
        for (int size : payloads) {
            event.putInt(size / 2 + 2).putInt(0x1000A).putInt(procId);
            for (int i = 0; i < size; i++) {
                event.put((byte) (number + i));
            }
        }
        return event.array();
    }

    public static List<byte[]> events(int from, int to, int procId, int payload) {
        return IntStream.range(from, to)
                .mapToObj(number -> event(number, 1, procId, payload))
                .toList();
    }

    public static byte[] join(List<byte[]> parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        parts.forEach(all::writeBytes);
        return all.toByteArray();
    }

    public static byte[] swapped(byte[] words) {
        ByteBuffer other = ByteBuffer.allocate(words.length);
        other.asIntBuffer()
                .put(ByteBuffer.wrap(words).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer());
        return other.array();
    }

    public static byte[] hello(int size, int perStream, int streams) {
        return bytes(16)
                .putInt(1)
                .putInt(size)
                .putInt(perStream)
                .putInt(streams)
                .array();
    }

    public static byte[] variableBuffer(List<byte[]> events) {
        byte[] data = join(events);
        return bytes(48 + data.length)
                .putInt(4, 0x10064)
                .putInt(32, 1)
                .putInt(40, data.length / 2)
                .put(48, data)
                .array();
    }

    public static byte[] elementFile(List<byte[]> events) {
        return join(List.of(
                bytes(48)
                        .putInt(4, 0x10065)
                        .putInt(16, events.size())
                        .putInt(32, 1)
                        .array(),
                join(events)));
    }

    /** Classic buffers, filled to the brim, so that events span them. */
    public static List<byte[]> classicBuffers(List<byte[]> events, int size) {
        List<ByteBuffer> buffers = new ArrayList<>();
        ByteBuffer buffer = bytes(0);
        for (byte[] event : events) {
            int done = 8;
            do {
                if (buffer.remaining() < 12) {
                    buffer = bytes(size)
                            .putInt(0, size / 2 - 24)
                            .putInt(4, 0x1000A)
                            .putInt(12, 7 + buffers.size())
                            .putInt(32, 1);
                    buffer.put(10, (byte) (done > 8 ? 1 : 0)).position(48);
                    buffers.add(buffer);
                }
                int piece = Math.min(event.length - done, buffer.remaining() - 8);
                buffer.putInt(piece / 2).putInt(0x1000A).put(event, done, piece);
                done += piece;
                buffer.putShort(8, (short) (buffer.position() / 2 - 24))
                        .putInt(16, buffer.getInt(16) + 1)
                        .put(11, (byte) (done < event.length ? 1 : 0));
            } while (done < event.length);
        }
        return buffers.stream().map(ByteBuffer::array).toList();
    }

    public static List<byte[]> read(Object files) {
        List<byte[]> all = new ArrayList<>();
        new EventScanner(event -> all.add(copyOf(event))).scan(List.of(files.toString()));
        return all;
    }

    public static byte[] copyOf(EventView event) {
        byte[] copy = new byte[event.size()];
        event.data().get(event.offset(), copy);
        return copy;
    }

    public static Path sample(String name) {
        Path file = Path.of(System.getProperty("dabc.root"), "../shared/samples/mbs", name);
        assumeTrue(Files.exists(file), "the reference material is not beside the project");
        return file;
    }

    public static void until(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofSeconds(60))
                .until(condition);
    }
}
