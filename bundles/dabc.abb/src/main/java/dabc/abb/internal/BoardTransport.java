package dabc.abb.internal;

import static java.util.Objects.requireNonNull;

import dabc.abb.internal.dma.Region;
import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Timer;
import dabc.core.Transport;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Reads a board's region into buffers, and writes buffers to it. It never waits for the board, so DoStop is answered at
 * once; a transfer that is then under way is taken up by the next DoStart.
 */
final class BoardTransport extends Transport {
    /** A counter from 1 and an id, each 64 bits. */
    static final int STAMP_BYTES = 16;

    static final Key<String> POOL_NAME =
            Key.ofText("PoolName", "", "The pool that the board fills; by default the port has one of its own");
    static final Key<Integer> BUFFER_SIZE = Key.ofInt("BufferSize", 16_384, "The size of a buffer")
            .unit("bytes")
            .atLeast(STAMP_BYTES);

    private static final long BOARD_ID = 88;
    private static final int OWN_POOL_BYTES = 4 << 20;
    private static final int FEWEST_BUFFERS = 16;
    private static final int MOST_BUFFERS = 256;
    private static final Duration TICK = Duration.ofMillis(1);

    /** At DoHalt, a read is given so long before it is called off. */
    private static final long LAST_READ_NS = 500_000_000;

    private final PciBoardDevice device;
    private final Counter buffersRead = counter("BuffersRead", "buffers", "Buffers that the board has filled");
    private final Counter buffersWritten = counter("BuffersWritten", "buffers", "Buffers that the board has taken");
    private final Counter unwritten =
            counter("BuffersNotWritten", Counter.Kind.FAULT, "buffers", "Buffers that had to be given up");
    private final Counter eventsRead =
            counter("EventsRead", Counter.Kind.TAKEN, "events", "One for each buffer that the board has filled");
    private final Counter eventsWritten =
            counter("EventsWritten", Counter.Kind.DELIVERED, "events", "Events that the board has taken");
    private final Counter eventsLost =
            counter("EventsLost", Counter.Kind.LOST, "events", "Events in the buffers that had to be given up");
    private final Counter missed = counter("InterruptsMissed", "", "Transfers that ended without an interrupt");
    private final Alarm noInterrupts = alarm("NoInterrupts", "Transfers end without an interrupt");
    private final Timer tick = timer(() -> {});
    private @Nullable OutputPort out;
    private @Nullable InputPort in;
    private @Nullable Pool pool;
    private @Nullable Lane reading;
    private @Nullable Lane writing;
    private @Nullable Buffer filling;
    private @Nullable Buffer emptying;
    private @Nullable Buffer segment;
    private int segmentDone;
    private int piece;
    private long missedBefore;
    private boolean ending;
    private long endingSinceNs;

    BoardTransport(PciBoardDevice device) {
        this.device = device;
    }

    /** Polling and copying would hold up the module. */
    @Override
    public boolean blocks() {
        return true;
    }

    @Override
    public void configure() {
        if (servesInput()) {
            out = toModule();
            String name = setting(POOL_NAME).get();
            int bytes = device.region(true).bytes();
            pool = name.isEmpty()
                    ? privatePool(bytes, Math.max(FEWEST_BUFFERS, Math.min(MOST_BUFFERS, OWN_POOL_BYTES / bytes)))
                    : pool(name, BUFFER_SIZE);
        }
        if (servesOutput()) {
            in = fromModule();
        }
    }

    @Override
    public void open() throws IOException {
        if (pool != null) {
            reading = newLane(true);
            reading.mover.prepare(pool);
        }
        if (in != null) {
            device.checkOnBoard(device.region(false), false);
            writing = newLane(false);
        }
    }

    private Lane newLane(boolean reads) throws IOException {
        device.claim(reads, path());
        return new Lane(
                device.newMover(reads, this::wakeUp, missed::increment),
                (reads ? "a read from " : "a write to ") + device.driver().path(),
                device.timeoutNs(),
                this::wakeUp,
                () -> tick.after(TICK));
    }

    @Override
    public void process() throws IOException {
        if (reading != null) {
            read(reading, requireNonNull(out));
        }
        if (writing != null) {
            write(writing, requireNonNull(in));
        }
    }

    private void read(Lane lane, OutputPort port) throws IOException {
        while ((lane.isBusy() || beginRead(lane, port)) && completes(lane)) {
            Buffer full = requireNonNull(filling);
            filling = null;
            buffersRead.increment();
            if (device.stampsBuffers()) {
                full.data().putLong(0, buffersRead.get()).putLong(Long.BYTES, BOARD_ID);
            }
            full.setEvents(1);
            eventsRead.increment();
            port.send(full);
        }
    }

    private boolean beginRead(Lane lane, OutputPort port) throws IOException {
        releaseFilling();
        if (isHalting() || !port.canSend()) {
            return false;
        }
        Region region = device.region(true);
        Buffer fresh = requireNonNull(pool).take(region.bytes());
        filling = fresh;
        if (fresh != null) {
            lane.begin(region, fresh, 0, region.bytes());
        }
        return fresh != null;
    }

    private void write(Lane lane, InputPort port) throws IOException {
        while ((lane.isBusy() || beginWrite(lane, port)) && completes(lane)) {
            segmentDone += piece;
        }
    }

    /** What is longer than the region goes in several transfers, so that nothing is cut off. */
    private boolean beginWrite(Lane lane, InputPort port) throws IOException {
        while (segment == null || segmentDone == segment.data().remaining()) {
            segmentDone = 0;
            segment = segment == null ? null : segment.next();
            if (segment == null && !nextBuffer(port)) {
                return false;
            }
        }
        Region region = device.region(false);
        piece = Math.min(region.bytes(), segment.data().remaining() - segmentDone);
        lane.begin(region, segment, segmentDone, piece);
        return true;
    }

    private boolean nextBuffer(InputPort port) {
        if (emptying != null) {
            eventsWritten.add(emptying.events());
            emptying.release();
            emptying = null;
            buffersWritten.increment();
        }
        if (!port.canReceive()) {
            return false;
        }
        Buffer buffer = port.receive();
        for (Buffer part = buffer; part != null; part = part.next()) {
            if ((part.data().position() | part.data().remaining()) % Integer.BYTES != 0) {
                int bytes = buffer.size();
                giveUp(buffer);
                throw new DabcException(
                        "a buffer of " + bytes + " bytes was not written: the board takes only aligned 32-bit words");
            }
        }
        emptying = buffer;
        segment = buffer;
        return true;
    }

    private boolean completes(Lane lane) throws IOException {
        if (!lane.completes()) {
            return false;
        }
        if (missed.get() == missedBefore) {
            noInterrupts.clear();
        } else if (!noInterrupts.isRaised()) {
            noInterrupts.raise("No interrupt comes from " + device.driver().path() + "; polling instead");
        }
        missedBefore = missed.get();
        return true;
    }

    @Override
    public boolean finish() throws IOException {
        if (!ending) {
            ending = true;
            endingSinceNs = System.nanoTime();
        }
        process();
        if (reading != null && System.nanoTime() - endingSinceNs > LAST_READ_NS) {
            reading.abort();
        }
        return emptying == null && (reading == null || !reading.isBusy());
    }

    private void giveUp(Buffer buffer) {
        unwritten.increment();
        eventsLost.add(buffer.events());
        buffer.release();
    }

    private void releaseFilling() {
        if (filling != null) {
            filling.release();
            filling = null;
        }
    }

    @Override
    public void close() throws IOException {
        // The board must have let go of the buffers before their pools get them back.
        try (Closeable buffers = this::releaseBuffers;
                Closeable read = reading == null ? null : reading.mover;
                Closeable write = writing == null ? null : writing.mover) {
            device.release(path());
        }
    }

    private void releaseBuffers() {
        releaseFilling();
        if (emptying != null) {
            giveUp(emptying);
            throw new DabcException("the board did not take all of the last buffer");
        }
    }
}
