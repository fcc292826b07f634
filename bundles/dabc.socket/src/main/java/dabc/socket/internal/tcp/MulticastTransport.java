package dabc.socket.internal.tcp;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.socket.Connections;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One buffer per datagram, to or from an IP multicast group. There is no back-pressure: a receiver counts what it
 * missed. Little-endian:
 *
 * <pre>
 *  0  "DAM" and the version, 1
 *  4  the sender: a random number
 *  8  the datagram's number, from 0 (64 bits)
 * 16  a descriptor, padded to its largest size, then the payload
 * </pre>
 */
final class MulticastTransport extends Transport {
    private static final int MAGIC = 0x014D4144;
    private static final int HEAD_BYTES = 16 + Descriptor.LARGEST_BYTES;
    private static final int LARGEST_PAYLOAD = 65_507 - HEAD_BYTES;
    private static final int MOST_SENDERS = 256;
    private static final int SOCKET_BUFFER_BYTES = 8 << 20;
    private static final int RECEIVE_BUFFERS = 64;

    private final Supplier<InetAddress> local;
    private final Setting<String> groupName = setting(Connections.MCAST_ADDR);
    private final Setting<Integer> port = setting(Connections.MCAST_PORT.range(1, 65_535));

    private final Setting<Integer> bufferSize = setting(Connections.BUFFER_SIZE.range(1, LARGEST_PAYLOAD));
    private final Setting<Integer> hops =
            setting(Key.ofInt("McastTtl", 1, "How many routers a datagram may pass, plus one")
                    .range(0, 255));
    private final Counter lost = counter("DatagramsLost", "datagrams", "Gaps in a sender's numbers");
    private final Counter late =
            counter("DatagramsLate", "datagrams", "Datagrams that came after a later one, or twice, and were left out");
    private final Counter foreign =
            counter("DatagramsForeign", "datagrams", "Datagrams of another program, or longer than BufferSize");
    private final int self = new SplittableRandom().nextInt();
    private final int[] senders = new int[MOST_SENDERS];
    private final long[] expected = new long[MOST_SENDERS];
    private int senderCount;
    private long number;
    private ByteBuffer datagram = ByteBuffer.allocate(0);
    private @Nullable InputPort in;
    private @Nullable OutputPort out;
    private @Nullable Pool pool;
    private @Nullable DatagramChannel channel;
    private @Nullable SelectionKey key;

    MulticastTransport(Supplier<InetAddress> local) {
        this.local = local;
    }

    @Override
    public void configure() {
        if (setting(Key.ofBoolean("McastRecv", servesInput(), "Whether the port receives, rather than sends"))
                .get()) {
            out = toModule();
            pool = privatePool(bufferSize.get(), RECEIVE_BUFFERS);
        } else {
            in = fromModule();
        }
        // One byte more than is allowed shows that a datagram was cut.
        datagram = ByteBuffer.allocateDirect(HEAD_BYTES + bufferSize.get() + 1)
                .order(ByteOrder.LITTLE_ENDIAN)
                .limit(0);
    }

    @Override
    public void open() throws IOException {
        InetAddress group = group();
        NetworkInterface face = NetworkInterface.getByInetAddress(
                local.get().isLoopbackAddress() ? InetAddress.getLoopbackAddress() : local.get());
        if (face == null) {
            throw new DabcException(
                    "no network interface has the address " + local.get().getHostAddress() + "; check sockethost");
        }
        DatagramChannel opened = DatagramChannel.open(
                group instanceof Inet6Address ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET);
        channel = opened;
        opened.configureBlocking(false);
        if (out == null) {
            opened.setOption(StandardSocketOptions.IP_MULTICAST_IF, face)
                    .setOption(StandardSocketOptions.IP_MULTICAST_TTL, hops.get());
            opened.bind(new InetSocketAddress(local.get(), 0)).connect(new InetSocketAddress(group, port.get()));
        } else {
            opened.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BUFFER_BYTES);
            opened.bind(new InetSocketAddress(group, port.get())).join(group, face);
        }
        key = watch(opened, 0, () -> requireNonNull(key).interestOps(0));
    }

    private InetAddress group() throws UnknownHostException {
        InetAddress group = groupName.get().matches("[\\d.]+|[\\p{XDigit}:]*::?[\\p{XDigit}:]{0,30}")
                ? InetAddress.getByName(groupName.get())
                : null;
        if (group == null || !group.isMulticastAddress()) {
            throw groupName.problem(
                    "McastAddr is \"" + groupName.get() + "\", but must be an IP multicast address such as 239.1.1.1");
        }
        return group;
    }

    @Override
    public void process() throws IOException {
        if (in != null) {
            send(in);
        } else {
            receive(requireNonNull(out));
        }
    }

    private void send(InputPort from) throws IOException {
        while (datagram.hasRemaining() || from.canReceive()) {
            if (!datagram.hasRemaining()) {
                pack(from.receive());
            }
            if (requireNonNull(channel).write(datagram) == 0) {
                requireNonNull(key).interestOps(SelectionKey.OP_WRITE);
                return;
            }
        }
    }

    private void pack(Buffer buffer) {
        try {
            if (buffer.size() > bufferSize.get() || buffer.header().remaining() > Connections.LARGEST_HEADER_BYTES) {
                throw bufferSize.problem("a buffer of " + buffer.size()
                        + " bytes and its header do not fit a datagram with the BufferSize " + bufferSize.get());
            }
            datagram.clear().putInt(MAGIC).putInt(self).putLong(number++);
            Descriptor.write(buffer, datagram);
            datagram.position(HEAD_BYTES);
            for (Buffer segment = buffer; segment != null; segment = segment.next()) {
                datagram.put(segment.data());
            }
            datagram.flip();
        } finally {
            buffer.release();
        }
    }

    private void receive(OutputPort to) throws IOException {
        for (int turn = 0; turn < RECEIVE_BUFFERS; turn++) {
            Buffer buffer = to.canSend() ? requireNonNull(pool).take() : null;
            if (buffer == null) {
                return;
            }
            boolean any = false;
            try {
                any = requireNonNull(channel).receive(datagram.clear()) != null;
                if (any && unpack(buffer)) {
                    to.send(buffer);
                    buffer = null;
                }
            } finally {
                if (buffer != null) {
                    buffer.release();
                }
            }
            if (!any) {
                break;
            }
        }
        requireNonNull(key).interestOps(SelectionKey.OP_READ);
    }

    private boolean unpack(Buffer buffer) {
        int size = datagram.flip().remaining() - HEAD_BYTES;
        if (size < 0 || datagram.getInt() != MAGIC) {
            foreign.increment();
            return false;
        }
        int sender = datagram.getInt();
        long received = datagram.getLong();
        try {
            Descriptor.read(datagram, buffer);
        } catch (IOException e) {
            size = -1;
        }
        if (buffer.size() != size) {
            foreign.increment();
            return false;
        }
        buffer.data().put(0, datagram, HEAD_BYTES, size);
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

    @Override
    public boolean finish() {
        return in == null || !datagram.hasRemaining();
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
        }
        if (lost.get() + foreign.get() > 0) {
            log().warn(lost.get() + " datagrams were lost, and " + foreign.get()
                    + " were foreign or longer than BufferSize");
        }
    }
}
