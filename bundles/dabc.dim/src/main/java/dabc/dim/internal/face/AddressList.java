package dabc.dim.internal.face;

import dabc.core.DabcException;
import dabc.core.Key;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Who may command: host names, addresses and networks. An empty list admits all. Names are resolved once. */
public final class AddressList {
    private static final Key<Integer> PREFIX = Key.ofInt("the length of a network's prefix", 0, "")
            .range(0, Integer.SIZE)
            .required();

    private record Network(int bits, int mask) {}

    private final List<Network> networks = new ArrayList<>();
    private final boolean open;

    public AddressList(String text) {
        open = text.isBlank();
        for (String entry : text.split("[,\\s]+", -1)) {
            if (!entry.isEmpty()) {
                add(entry);
            }
        }
    }

    private void add(String entry) {
        String[] parts = entry.split("/", 2);
        int prefix = parts.length == 2 ? PREFIX.parse(parts[1]) : Integer.SIZE;
        int before = networks.size();
        try {
            for (InetAddress address : InetAddress.getAllByName(parts[0])) {
                if (address instanceof Inet4Address && !parts[0].isEmpty()) {
                    networks.add(new Network(bitsOf(address), (int) (-1L << (Integer.SIZE - prefix))));
                }
            }
        } catch (UnknownHostException e) {
            throw new DabcException("the list of those who may command has the unknown host " + entry, e);
        }
        if (networks.size() == before) {
            throw new DabcException("the list of those who may command has " + entry + ", which is no IPv4 address");
        }
    }

    private static int bitsOf(InetAddress address) {
        return ByteBuffer.wrap(address.getAddress()).getInt();
    }

    boolean isOpen() {
        return open;
    }

    public boolean admits(InetAddress address) {
        return open || networks.stream().anyMatch(network -> ((bitsOf(address) ^ network.bits) & network.mask) == 0);
    }
}
