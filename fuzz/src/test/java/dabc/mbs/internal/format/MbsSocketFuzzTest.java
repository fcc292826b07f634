package dabc.mbs.internal.format;

import static dabc.fuzz.Fuzzing.join;
import static dabc.mbs.internal.format.MbsStreams.BUFFER_BYTES;
import static dabc.mbs.internal.format.MbsStreams.classicBuffers;
import static dabc.mbs.internal.format.MbsStreams.events;
import static dabc.mbs.internal.format.MbsStreams.header;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** What a transport server and a stream server send. */
class MbsSocketFuzzTest {
    static Stream<byte[]> seeds() {
        return MbsStreams.inBothOrders(
                join(
                        new Hello(false, BUFFER_BYTES, 2, true).encode(),
                        classicBuffers(),
                        ByteBuffer.allocate(2 * BUFFER_BYTES),
                        header(0, 0, 0, 0, -1, 0)),
                join(
                        new Hello(false, 1 << 20, 1, false).encode(),
                        header(48, Layout.VARIABLE_BUFFER, 0, 0, 3, 48),
                        events(),
                        header(0, Layout.VARIABLE_BUFFER, 0, 0, 0, 0)));
    }

    @MethodSource("seeds")
    @FuzzTest
    void read(byte[] input) throws Exception {
        MbsStreams.check(input, () -> new ServerDecoder(false));
        MbsStreams.check(input, () -> new ServerDecoder(true));
    }
}
