package dabc.socket;

import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.core.Transport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One buffer per datagram, to or from a multicast group; a subclass moves the datagrams. There is no back-pressure: a
 * receiver counts what it missed. Little-endian:
 *
 * <pre>
 *  0  "DAM" and the version, 1, exclusive-or the group's tag
 *  4  the sender: a random number
 *  8  the datagram's number, from 0 (64 bits)
 * 16  a descriptor, padded to its largest size, then the payload
 * </pre>
 */
public abstract class MulticastPort extends Transport {
    protected static final int HEAD_BYTES = 16 + Descriptor.LARGEST_BYTES;

    private static final int MAGIC = 0x014D4144;
    private static final int MOST_SENDERS = 256;

    protected final Setting<String> groupName = setting(Connections.MCAST_ADDR);
    protected final Setting<Integer> bufferSize;

    // After configure(), a port that sends has the first, and one that receives has the other two.
    protected @Nullable InputPort in;
    protected @Nullable OutputPort out;
    protected @Nullable Pool pool;

    private final int receiveBuffers;
    private final Counter lost =
            counter("DatagramsLost", Counter.Kind.FAULT, "datagrams", "Gaps in a sender's numbers");
    private final Counter late =
            counter("DatagramsLate", "datagrams", "Datagrams that came after a later one, or twice, and were left out");
    private final Counter foreign =
            counter("DatagramsForeign", "datagrams", "Datagrams of another program, or longer than BufferSize");
    private final Counter transmitted =
            counter("EventsTransmitted", Counter.Kind.DELIVERED, "events", "Events that were given to the network");
    private final int self = new SplittableRandom().nextInt();
    private final int[] senders = new int[MOST_SENDERS];
    private final long[] expected = new long[MOST_SENDERS];
    private int senderCount;
    private long number;
    private boolean warnedOfSize;

    @SuppressWarnings("this-escape") // Settings are declared as a part is made.
    protected MulticastPort(int largestPayload, int receiveBuffers) {
        this.receiveBuffers = receiveBuffers;
        bufferSize = setting(Connections.BUFFER_SIZE.range(1, largestPayload));
    }

    /** Tells apart groups that the network does not. */
    protected int groupTag() {
        return 0;
    }

    @Override
    public final void configure() {
        if (setting(Key.ofBoolean("McastRecv", servesInput(), "Whether the port receives, rather than sends"))
                .get()) {
            out = toModule();
            pool = privatePool(bufferSize.get(), receiveBuffers);
        } else {
            in = fromModule();
        }
    }

    /** Puts the head of the next datagram. Throws if the buffer does not fit. */
    protected final void writeHead(Buffer buffer, ByteBuffer head) {
        if (buffer.size() > bufferSize.get() || buffer.header().remaining() > Connections.LARGEST_HEADER_BYTES) {
            throw bufferSize.problem("a buffer of " + buffer.size()
                    + " bytes and its header do not fit a datagram with the BufferSize " + bufferSize.get());
        }
        int end = head.position() + HEAD_BYTES;
        head.putInt(MAGIC ^ groupTag()).putInt(self).putLong(number++);
        Descriptor.write(buffer, head);
        head.position(end);
        transmitted.add(buffer.events());
    }

    /**
     * Describes an empty buffer by the head of a datagram, which has this length in all. Says whether the buffer is to
     * be passed on; if not, that has been counted.
     */
    protected final boolean readHead(ByteBuffer head, int datagramBytes, Buffer buffer) {
        int size = datagramBytes - HEAD_BYTES;
        if (size < 0 || head.getInt() != (MAGIC ^ groupTag())) {
            foreign.increment();
            return false;
        }
        int sender = head.getInt();
        long received = head.getLong();
        if (size > bufferSize.get() && !warnedOfSize) {
            warnedOfSize = true;
            log().warn("A sender's buffers are longer than this port's BufferSize of " + bufferSize.get()
                    + ", and are left out; make BufferSize equal on all nodes");
        }
        try {
            Descriptor.read(head, buffer);
        } catch (IOException e) {
            size = -1;
        }
        if (buffer.size() != size) {
            foreign.increment();
            return false;
        }
        return isInOrder(sender, received);
    }

    /** A sender's count begins with the first datagram that is heard of it. */
    private boolean isInOrder(int sender, long received) {
        int index = 0;
        int known = Math.min(senderCount, MOST_SENDERS);
        while (index < known && senders[index] != sender) {
            index++;
        }
        if (index == known) {
            index = senderCount++ % MOST_SENDERS;
            senders[index] = sender;
            expected[index] = received;
        }
        if (received < expected[index]) {
            late.increment();
            return false;
        }
        lost.add(received - expected[index]);
        expected[index] = received + 1;
        return true;
    }

    /** Leaves the group, and releases the buffers that it holds. */
    protected abstract void leave() throws IOException;

    @Override
    public final void close() throws IOException {
        leave();
        if (lost.get() + foreign.get() > 0) {
            log().warn(lost.get() + " datagrams were lost, and " + foreign.get()
                    + " were foreign or longer than BufferSize");
        }
    }
}
