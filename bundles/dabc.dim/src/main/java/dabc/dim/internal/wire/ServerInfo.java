package dabc.dim.internal.wire;

import java.net.InetAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** Where a server is, as registrations and locations both say it. The address is IPv4, high byte first. */
public record ServerInfo(String node, String name, int address, int pid, int port, int hostFormat) {
    /** A name of this length may have been cut. */
    public static final int NAME_CHARS = 35;

    private static final int PROTOCOL = 1;

    public static ServerInfo ours(String node, String name, InetAddress address, int port) {
        int bits = ByteBuffer.wrap(address.getAddress()).getInt();
        return new ServerInfo(node, name, bits, Greeting.OUR_PID, port, Format.OUR_HOST);
    }

    static ServerInfo read(ByteBuffer body) {
        String node = Text.get(body, Text.NODE_BYTES);
        String name = Text.get(body, NAME_CHARS + 1);
        int address = Integer.reverseBytes(body.getInt());
        int pid = body.getInt();
        int port = body.getInt();
        body.position(body.position() + Integer.BYTES);
        return new ServerInfo(node, name, address, pid, port, body.getInt());
    }

    void write(ByteBuffer frame) {
        Text.put(frame, node, Text.NODE_BYTES);
        Text.put(frame, name, NAME_CHARS + 1);
        frame.putInt(Integer.reverseBytes(address))
                .putInt(pid)
                .putInt(port)
                .putInt(PROTOCOL)
                .putInt(hostFormat);
    }

    void requireReachable() throws ProtocolException {
        if (node.isEmpty() || port < 1 || port > 0xFFFF) {
            throw new ProtocolException("garbled server address '" + node + ":" + port + "'");
        }
    }

    public ServerInfo named(String fullName) {
        return new ServerInfo(node, fullName, address, pid, port, hostFormat);
    }

    public String endpoint() {
        return node + ":" + port;
    }
}
