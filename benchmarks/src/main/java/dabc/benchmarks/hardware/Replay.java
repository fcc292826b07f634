package dabc.benchmarks.hardware;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Transport;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.sim.Detector;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** One second of a simulated board, made once and then sent again and again, so that the source costs nothing. */
final class Replay extends Transport implements Detector.Sink {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final double HITS_PER_SECOND = 2e6;
    private static final long LENGTH_NS = 1_000_000_000;

    private final OutputPort out = toModule();
    private final Pool pool = privatePool(BUFFER_BYTES, 256);
    private final List<Buffer> buffers = new ArrayList<>();
    private final int roc;
    private ByteBuffer filling = ByteBuffer.allocate(0);
    private int next;

    Replay(int roc) {
        this.roc = roc;
    }

    @Override
    public void open() {
        new Detector(roc, HITS_PER_SECOND, 20.0 * roc, 1, 0).runUntil(LENGTH_NS, this);
        buffers.forEach(buffer -> buffer.data().flip());
    }

    @Override
    public void add(long message, long trueNs) {
        if (filling.remaining() < Messages.BYTES) {
            Buffer fresh = requireNonNull(pool.take());
            buffers.add(fresh);
            filling = fresh.data();
        }
        Messages.write(filling, filling.position(), message);
        filling.position(filling.position() + Messages.BYTES);
    }

    @Override
    public void process() {
        while (out.canSend()) {
            out.send(buffers.get(next).share());
            next = (next + 1) % buffers.size();
        }
    }

    @Override
    public void close() {
        buffers.forEach(Buffer::release);
    }
}
