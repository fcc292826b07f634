package dabc.verbs.internal.jna;

import dabc.verbs.internal.jna.Layout.SockaddrIn;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;

/** IPv4 socket addresses to and from C. */
final class SocketAddresses {
    private static final int IPV4_BYTES = 4;

    private SocketAddresses() {}

    static Struct toC(SocketAddress address) throws IOException {
        if (!(address instanceof InetSocketAddress inet && inet.getAddress() instanceof Inet4Address host)) {
            throw new IOException(address + " is no IPv4 address");
        }
        Struct struct = new Struct(SockaddrIn.SIZE);
        struct.bytes
                .putShort(SockaddrIn.SIN_FAMILY, (short) Layout.Macro.AF_INET)
                .put(SockaddrIn.SIN_PORT, new byte[] {(byte) (inet.getPort() >> Byte.SIZE), (byte) inet.getPort()})
                .put(SockaddrIn.SIN_ADDR, host.getAddress());
        return struct;
    }

    static InetSocketAddress at(long pointer) throws IOException {
        return new InetSocketAddress(
                InetAddress.getByAddress(Struct.bytesAt(pointer + SockaddrIn.SIN_ADDR, IPV4_BYTES)),
                ByteBuffer.wrap(Struct.bytesAt(pointer + SockaddrIn.SIN_PORT, Short.BYTES))
                        .getChar());
    }
}
