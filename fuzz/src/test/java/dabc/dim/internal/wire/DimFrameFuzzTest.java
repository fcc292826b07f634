package dabc.dim.internal.wire;

import static dabc.fuzz.Fuzzing.join;
import static dabc.fuzz.Fuzzing.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.fuzz.Fuzzing;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** Frames do not depend on the reads, and each body is refused, or read as a message that can be sent on unchanged. */
class DimFrameFuzzTest {
    private interface Reader<T> {
        T decode(ByteBuffer body) throws ProtocolException;
    }

    private record Outcome(List<ByteBuffer> bodies, String end) {}

    static Stream<byte[]> seeds() {
        ServerInfo server = new ServerInfo("localhost", "S", 0x7F00_0001, 1, 5100, Format.OUR_HOST);
        return Stream.of(
                join(new Greeting("localhost", "1").encode(), words(12, 0, Frame.TEST), new Lookup("a", 1).encode()),
                join(new Registration(server, List.of(Entry.of("a", 1, true, "I"))).encode()),
                join(new Order(Order.DUPLICATE, 1, "text").encode()),
                join(new Location(1, "I", server).encode()),
                join(Request.command("a", 1, words(1, 2)).encode()),
                join(new Update(1, Instant.EPOCH, 2, words(1, 2)).encode()));
    }

    @MethodSource("seeds")
    @FuzzTest
    void read(byte[] input) throws Exception {
        Outcome whole = Fuzzing.frugally(input, () -> cut(input, () -> input.length));
        assertThat(cut(input, Fuzzing.readSizes(input))).isEqualTo(whole);

        for (ByteBuffer body : whole.bodies) {
            check(body, Greeting::decode, message -> join(message.encode()));
            check(body, Registration::decode, message -> join(message.encode()));
            check(body, Order::decode, message -> join(message.encode()));
            check(body, Lookup::decode, message -> join(message.encode()));
            check(body, Location::decode, message -> join(message.encode()));
            check(body, Request::decode, message -> join(message.encode()));
            check(body, each -> Update.decode(each, false), message -> join(message.encode()));
            check(body, each -> Update.decode(each, true), message -> join(message.encode()));
        }
    }

    private static Outcome cut(byte[] input, IntSupplier readSizes) {
        FrameDecoder decoder = new FrameDecoder(Limits.dataBodyBytes(16 << 20));
        List<ByteBuffer> bodies = new ArrayList<>();
        try {
            for (int at = 0, size; at < input.length; at += size) {
                size = Math.min(input.length - at, readSizes.getAsInt());
                ByteBuffer read = ByteBuffer.wrap(input, at, size);
                for (ByteBuffer body = decoder.next(read); body != null; body = decoder.next(read)) {
                    bodies.add(body);
                }
                assertThat(read.remaining()).isZero();
            }
            return new Outcome(bodies, decoder.isInsideFrame() ? "cut off" : "");
        } catch (ProtocolException e) {
            return new Outcome(bodies, e.getMessage());
        }
    }

    private static <T> void check(ByteBuffer body, Reader<T> reader, Function<T, byte[]> writer)
            throws ProtocolException {
        T message;
        try {
            message = reader.decode(body.duplicate().order(ByteOrder.LITTLE_ENDIAN));
        } catch (ProtocolException e) {
            assertThat(e).hasMessageMatching("(?s)(garbled|neither) .+");
            return;
        }
        // A stamp of the last second before 2106 may carry past its 32 bits.
        boolean overflows = message instanceof Update update
                && update.time() != null
                && update.time().getEpochSecond() >> 32 > 0;
        if (message != null && !overflows) {
            byte[] frame = writer.apply(message);
            assertThat(reader.decode(Frame.rest(ByteBuffer.wrap(frame).position(Frame.HEADER_BYTES))))
                    .isEqualTo(message);
        }
    }
}
