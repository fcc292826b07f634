package dabc.bnet.internal.worker;

import static java.util.Objects.requireNonNull;

import dabc.bnet.Packet;
import dabc.bnet.WorkerApplication;
import dabc.bnet.internal.flow.Wires;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Pool;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Makes a packet of one buffer from each input. Their counter is its id, and the CRC-32C of all bytes is its tag. */
final class TestCombiner extends AsyncModule {
    private final InputPort[] inputs;
    private final @Nullable Buffer[] pieces;
    private final boolean chains;
    private final OutputPort output = output("Output", Wires.QUEUE_SIZE);
    private final Pool pool = pool("TransportPool", WorkerApplication.TRANSPORT_BUFFER);
    private final Counter unmatched =
            counter("BuffersUnmatched", "buffers", "Buffers that one input gave after another had ended");
    private final Counter leftOut =
            counter("EventsUnmatched", Counter.Kind.LEFT_OUT, "events", "The events in those buffers");
    private final Counter used =
            counter("FragmentsUsed", Counter.Kind.USED, "events", "Input events that went into packets");
    private final Counter built = counter("EventsBuilt", Counter.Kind.BUILT, "events", "Packets that were made");
    private final CRC32C crc = new CRC32C();

    TestCombiner(int count, boolean chains) {
        inputs = IntStream.range(0, count)
                .mapToObj(n -> input("Input" + n, Wires.QUEUE_SIZE))
                .toArray(InputPort[]::new);
        pieces = new Buffer[count];
        this.chains = chains;
    }

    static long checksum(CRC32C crc, Buffer buffer) {
        crc.reset();
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            ByteBuffer data = segment.data();
            int start = data.position();
            crc.update(data);
            data.position(start);
        }
        return crc.getValue();
    }

    @Override
    public void process() {
        while (collect() && output.canSend()) {
            long counter = counterOf(0);
            int size = 0;
            int events = 0;
            for (int n = 0; n < pieces.length; n++) {
                size += requireNonNull(pieces[n]).size();
                events += requireNonNull(pieces[n]).events();
                if (counterOf(n) != counter) {
                    throw new DabcException(
                            "Input0 is at the counter " + counter + ", and Input" + n + " at " + counterOf(n));
                }
            }
            if (size > pool.bufferSize()) {
                throw new DabcException("the inputs give " + size + " bytes, more than the TransportBuffer of "
                        + pool.bufferSize() + "; raise that on the controller, or lower NumReadouts");
            }
            Buffer packet = chains ? chain() : copy(size);
            if (packet == null) {
                return;
            }
            Arrays.fill(pieces, null);
            used.add(events);
            built.increment();
            packet.setEvents(1);
            Packet.label(packet, counter, checksum(crc, packet));
            output.send(packet);
        }
    }

    /** Says whether there is a piece from each input. */
    private boolean collect() {
        boolean whole = true;
        boolean ended = false;
        for (int n = 0; n < inputs.length; n++) {
            if (pieces[n] == null && inputs[n].canReceive()) {
                pieces[n] = inputs[n].receive();
            }
            whole &= pieces[n] != null;
            ended |= pieces[n] == null && inputs[n].hasEnded();
        }
        if (ended) {
            close();
            for (InputPort input : inputs) {
                while (input.canReceive()) {
                    leaveOut(input.receive());
                }
            }
        }
        return whole;
    }

    private void leaveOut(Buffer piece) {
        unmatched.increment();
        leftOut.add(piece.events());
        piece.release();
    }

    private long counterOf(int n) {
        ByteBuffer data = requireNonNull(pieces[n]).data();
        if (data.remaining() < Long.BYTES) {
            throw new DabcException(
                    "Input" + n + " gave a buffer of " + data.remaining() + " bytes, which has no counter");
        }
        return data.getLong(data.position());
    }

    private Buffer chain() {
        Buffer packet = requireNonNull(pieces[0]);
        for (int n = 1; n < pieces.length; n++) {
            packet.append(requireNonNull(pieces[n]));
        }
        return packet;
    }

    private @Nullable Buffer copy(int size) {
        Buffer packet = pool.take(size);
        if (packet != null) {
            for (Buffer piece : pieces) {
                for (Buffer segment = piece; segment != null; segment = segment.next()) {
                    packet.data().put(segment.data());
                }
                requireNonNull(piece).release();
            }
            packet.data().flip();
        }
        return packet;
    }

    @Override
    public void close() {
        for (int n = 0; n < pieces.length; n++) {
            Buffer piece = pieces[n];
            if (piece != null) {
                leaveOut(piece);
                pieces[n] = null;
            }
        }
    }
}
