package dabc.socket.internal.tcp;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Setting;
import dabc.socket.Connections;
import dabc.socket.MulticastPort;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A port on an IP multicast group. */
final class UdpMulticast extends MulticastPort {
    private static final int LARGEST_PAYLOAD = 65_507 - HEAD_BYTES;
    private static final int SOCKET_BUFFER_BYTES = 8 << 20;
    private static final int RECEIVE_BUFFERS = 64;

    private final Supplier<InetAddress> local;
    private final Setting<Integer> port = setting(Connections.MCAST_PORT.range(1, 65_535));
    private final Setting<Integer> hops =
            setting(Key.ofInt("McastTtl", 1, "How many routers a datagram may pass, plus one")
                    .range(0, 255));
    private ByteBuffer datagram = ByteBuffer.allocate(0);
    private @Nullable DatagramChannel channel;
    private @Nullable SelectionKey key;

    UdpMulticast(Supplier<InetAddress> local) {
        super(LARGEST_PAYLOAD, RECEIVE_BUFFERS);
        this.local = local;
    }

    @Override
    public void open() throws IOException {
        // One byte more than is allowed shows that a datagram was cut.
        datagram = ByteBuffer.allocateDirect(HEAD_BYTES + bufferSize.get() + 1)
                .order(ByteOrder.LITTLE_ENDIAN)
                .limit(0);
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
            writeHead(buffer, datagram.clear());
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
        boolean wanted = readHead(datagram.flip(), datagram.limit(), buffer);
        if (wanted) {
            buffer.data().put(0, datagram, HEAD_BYTES, buffer.size());
        }
        return wanted;
    }

    @Override
    public boolean finish() {
        return in == null || !datagram.hasRemaining();
    }

    @Override
    protected void leave() throws IOException {
        if (channel != null) {
            channel.close();
        }
    }
}
