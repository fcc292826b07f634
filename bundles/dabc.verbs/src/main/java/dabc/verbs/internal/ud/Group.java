package dabc.verbs.internal.ud;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * A multicast group: the IPv4 address that is joined, and a tag in each datagram that tells apart the groups that share
 * it. RoCE joins only IPv4 groups, so a 16-byte identifier is hashed to one, in the same way on every fabric.
 */
record Group(InetAddress address, int tag) {
    /** 239.192.0.0/14, the addresses for use within an organization. */
    private static final int LOCAL_SCOPE = 0xEFC0_0000;

    private static final int SCOPE_MASK = 0x3_FFFF;

    /** Empty if the text is neither an IPv4 multicast address nor 16 bytes in hex that begin with FF. */
    static Optional<Group> parse(String text, int port) throws UnknownHostException {
        byte[] name;
        byte[] address;
        if (text.matches("(?i)FF(:\\p{XDigit}{2}){15}")) {
            name = HexFormat.ofDelimiter(":").parseHex(text);
            address = ByteBuffer.allocate(Integer.BYTES)
                    .putInt(LOCAL_SCOPE | (hash(name, 0) & SCOPE_MASK))
                    .array();
        } else if (text.matches("\\d{1,3}(\\.\\d{1,3}){3}")) {
            int[] parts =
                    Stream.of(text.split("\\.")).mapToInt(Integer::parseInt).toArray();
            name = new byte[parts.length];
            for (int i = 0; i < parts.length; i++) {
                if (parts[i] > 0xFF) {
                    return Optional.empty();
                }
                name[i] = (byte) parts[i];
            }
            address = name;
        } else {
            return Optional.empty();
        }
        return Optional.of(new Group(InetAddress.getByAddress(address), hash(name, port)))
                .filter(group -> group.address.isMulticastAddress());
    }

    private static int hash(byte[] name, int port) {
        CRC32 crc = new CRC32();
        crc.update(name);
        crc.update(ByteBuffer.allocate(Integer.BYTES).putInt(0, port));
        return (int) crc.getValue();
    }
}
