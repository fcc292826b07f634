package dabc.gui.internal.mbssim;

import dabc.core.AsyncModule;
import dabc.core.Command;
import dabc.core.OutputPort;
import dabc.core.Timer;
import dabc.core.Values;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** One node's readout: an event with one subevent for each trigger. */
final class Readout extends AsyncModule {
    static final int TRIGGER_TYPES = 16;
    static final Duration TICK = Duration.ofMillis(20);
    static final String OPEN_FILE = "OpenFile";
    static final String CLOSE_FILE = "CloseFile";

    private static final long MIXER = 0x9E3779B97F4A7C15L;
    private static final int ADC_BITS = 11;

    private final EventWriter toAll;

    /** With a pool of its own, because the transport server keeps what a client that has left did not get. */
    private final EventWriter pastTransport;

    private final Timer tick = timer(() -> {});
    private final AtomicLongArray triggers = new AtomicLongArray(TRIGGER_TYPES);
    private final TriggerBus bus;
    private final int index;
    private final int payloadBytes;
    private volatile BooleanSupplier feedsTransport = () -> false;
    private long done;

    Readout(TriggerBus bus, int index, int payloadBytes) {
        OutputPort stream = output("Stream");
        OutputPort file = output("File");
        toAll = new EventWriter(pool("Served" + index, Mbs.BUFFER_SIZE), output("Transport"), stream, file);
        pastTransport = new EventWriter(pool("Unserved" + index, Mbs.BUFFER_SIZE), stream, file);
        this.bus = bus;
        this.index = index;
        this.payloadBytes = payloadBytes;
    }

    /** The payload is the event's number, and then values like an ADC's, which follow from number and node. */
    static int word(long number, int procId, int place) {
        long mixed = (number * MIXER + procId * 1000L + place) * MIXER;
        mixed = (mixed ^ (mixed >>> Integer.SIZE)) * MIXER;
        int first = (int) (mixed >>> (Long.SIZE - ADC_BITS));
        int second = (int) (mixed >>> Integer.SIZE) & ((1 << ADC_BITS) - 1);
        return place == 0 ? (int) number : first + second;
    }

    void feedTransportWhile(BooleanSupplier condition) {
        feedsTransport = condition;
    }

    /** By type; the total is at 0. Any thread may ask. */
    long[] triggerCounts() {
        return IntStream.range(0, TRIGGER_TYPES).mapToLong(triggers::get).toArray();
    }

    @Override
    public void configure() {
        assemblyCommand(
                Command.of(OPEN_FILE, "Begins an LMD file", Mbs.FILE_NAME, Mbs.FILE_SIZE_LIMIT), (assembly, values) -> {
                    assembly.attach(path() + "/File", Mbs.LMD_OUTPUT, values);
                    return Values.NONE;
                });
        assemblyCommand(Command.of(CLOSE_FILE, "Closes it"), (assembly, values) -> {
            assembly.detach(path() + "/File");
            return Values.NONE;
        });
    }

    @Override
    public void start() {
        tick.every(TICK);
    }

    @Override
    public void process() {
        EventWriter writer = feedsTransport.getAsBoolean() ? toAll : pastTransport;
        TriggerBus.Batch batch = bus.next(index, done);
        int type = batch.firstType();
        while (done < batch.last() && write(writer, done + 1, type)) {
            triggers.incrementAndGet(type);
            triggers.set(0, ++done);
            type = TriggerBus.typeOf(done + 1);
        }
        writer.flush();
    }

    private boolean write(EventWriter writer, long number, int type) {
        if (!writer.beginEvent(number, type, Mbs.SUBEVENT_HEADER_BYTES + payloadBytes)) {
            return false;
        }
        int payload = writer.addSubevent(index + 1, payloadBytes);
        for (int place = 0; place < payloadBytes / Integer.BYTES; place++) {
            writer.data().putInt(payload + place * Integer.BYTES, word(number, index + 1, place));
        }
        writer.endEvent();
        return true;
    }
}
