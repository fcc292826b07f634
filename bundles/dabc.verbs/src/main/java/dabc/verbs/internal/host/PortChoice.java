package dabc.verbs.internal.host;

import dabc.core.DabcException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The port that a node uses, and its address there. */
public record PortChoice(RdmaPort port, InetAddress address) {
    /**
     * @param device a device's or a port's name, or empty for any
     * @param address an address or host name that the port must have, or empty for any
     * @param host the node's host, whose port is preferred. Often it names another network, and so none.
     */
    public static PortChoice among(List<RdmaPort> all, String device, String address, String host) {
        if (all.isEmpty()) {
            throw new DabcException(RdmaPorts.NONE_FOUND);
        }
        List<RdmaPort> named = all.stream()
                .filter(port -> List.of("", port.device(), port.name()).contains(device))
                .toList();
        if (named.isEmpty()) {
            throw new DabcException("VerbsDevice is \"" + device + "\", but this machine has " + listOf(all));
        }
        List<PortChoice> choices = named.stream()
                .flatMap(port -> port.addresses().stream().map(each -> new PortChoice(port, each)))
                .toList();
        if (!address.isEmpty()) {
            choices = withAddressOf(address, choices);
            if (choices.isEmpty()) {
                throw new DabcException("VerbsAddress is \"" + address + "\", which is not that of " + listOf(named));
            }
        }
        if (choices.isEmpty()) {
            throw new DabcException("no RDMA port has an IPv4 address: " + listOf(named)
                    + "; give its network interface one, which on InfiniBand needs the module ib_ipoib");
        }
        Optional<PortChoice> own = withAddressOf(host, choices).stream().findFirst();
        List<PortChoice> wanted = own.map(List::of).orElse(choices);
        return wanted.stream()
                .filter(choice -> choice.port.isActive())
                .findFirst()
                .orElseThrow(() -> new DabcException("the RDMA port " + wanted.get(0).port
                        + " is not ACTIVE; check its cable and, on InfiniBand, that a subnet manager runs"));
    }

    private static List<PortChoice> withAddressOf(String host, List<PortChoice> choices) {
        try {
            List<InetAddress> addresses = List.of(InetAddress.getAllByName(host));
            return choices.stream()
                    .filter(choice -> addresses.contains(choice.address))
                    .toList();
        } catch (UnknownHostException e) {
            return List.of();
        }
    }

    private static String listOf(List<RdmaPort> ports) {
        return ports.stream().map(RdmaPort::toString).collect(Collectors.joining(", "));
    }
}
