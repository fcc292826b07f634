package dabc.abb.internal;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Key;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Setting;

/** What the readout and the writer module have in common. A port's transport sees their pool settings. */
abstract class BoardModule extends AsyncModule {
    private static final double BYTES_PER_MB = 1 << 20;

    final Setting<Integer> queueSize = setting(Key.ofInt("RecvQueue", 10, "The length of the queues")
            .unit("buffers")
            .range(1, 65_536));
    final Setting<Boolean> standalone =
            setting(Key.ofBoolean("Standalone", true, "Discard or invent the data; otherwise pass Input on to Output"));
    final Setting<String> poolName;
    private final Rate rate;

    BoardModule(String pool, String rateName) {
        poolName = setting(Key.ofText(BoardTransport.POOL_NAME.name(), pool, "The pool of the buffers"));
        setting(BoardTransport.BUFFER_SIZE);
        setting(Key.ofInt("NumBuffers", 200, "How many buffers the pool gets").atLeast(1));
        rate = publish(new Rate(rateName, RateStyle.bar("MB/s", 1000), BYTES_PER_MB, "Data per second"));
    }

    final Buffer counted(Buffer buffer) {
        rate.add(buffer.size());
        return buffer;
    }
}
