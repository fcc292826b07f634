package dabc.bnet.internal.worker;

import dabc.bnet.internal.flow.Wires;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Setting;
import java.nio.ByteBuffer;

/** Fills buffers with a 64-bit counter from 1, a 64-bit id of the source, and then words that depend on both. */
final class TestReadout extends AsyncModule {
    static final Key<Integer> SIZE =
            Key.ofInt("ReadoutBuffer", 2048, "The size of a buffer").unit("bytes");
    static final int HEAD_BYTES = 2 * Long.BYTES;

    private static final long STEP = 0x9E3779B97F4A7C15L;

    private final long source;
    private final Setting<Long> total =
            setting(Key.ofLong("NumEvents", 0, "The data ends after so many buffers; 0 for never")
                    .atLeast(0));
    private final OutputPort output = output("Output", Wires.QUEUE_SIZE);
    private final Pool pool = pool("ReadoutPool", SIZE);
    private long counter;

    TestReadout(long source) {
        this.source = source;
    }

    @Override
    public void configure() {
        declareAccount();
    }

    @Override
    public void process() {
        while (total.get() == 0 || counter < total.get()) {
            Buffer buffer = output.canSend() ? pool.take() : null;
            if (buffer == null) {
                return;
            }
            ByteBuffer data = buffer.data().putLong(0, ++counter).putLong(Long.BYTES, source);
            long word = (counter ^ source << 32) * STEP;
            for (int at = HEAD_BYTES; at + Long.BYTES <= data.limit(); at += Long.BYTES, word += STEP) {
                data.putLong(at, word);
            }
            buffer.setEvents(1);
            output.send(buffer);
        }
        endOfData();
    }
}
