package dabc.mbs.internal.format;

import static dabc.fuzz.Fuzzing.join;
import static dabc.fuzz.Fuzzing.words;
import static dabc.mbs.internal.format.MbsStreams.classicBuffers;
import static dabc.mbs.internal.format.MbsStreams.events;
import static dabc.mbs.internal.format.MbsStreams.header;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class LmdFuzzTest {
    private static final int BLOCK_BYTES = 100;

    static Stream<byte[]> seeds() {
        return MbsStreams.inBothOrders(
                join(
                        header(0, Layout.ELEMENT_FILE, 0, 0, 7, 0),
                        events(),
                        words(4, Layout.TIME_STAMP, 0, 0),
                        events(),
                        words(4, Layout.INDEX, 0, 0)),
                join(header(64, Layout.CLASSIC_FILE, 0, 0, 0, 0), ByteBuffer.allocate(128), classicBuffers()),
                join(header(65_512, Layout.CLASSIC_FILE, 0, 0, 0, 0), header(65_512, 0x1000A, 0, 1, 3, 48), events()));
    }

    @MethodSource("seeds")
    @FuzzTest
    void read(byte[] input) throws Exception {
        MbsStreams.check(input, () -> new FileDecoder(BLOCK_BYTES));
    }
}
