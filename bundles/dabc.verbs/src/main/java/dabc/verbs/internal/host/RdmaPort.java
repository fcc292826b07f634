package dabc.verbs.internal.host;

import java.net.InetAddress;
import java.util.List;
import java.util.stream.Collectors;

/** One port of an RDMA device, with the network interfaces that lie on it and their IPv4 addresses. */
public record RdmaPort(
        String device,
        int number,
        String state,
        String linkLayer,
        String rate,
        List<String> interfaces,
        List<InetAddress> addresses) {
    public String name() {
        return device + ":" + number;
    }

    public boolean isActive() {
        return state.equals("ACTIVE");
    }

    public String addressText() {
        return addresses.isEmpty()
                ? "no IPv4 address"
                : addresses.stream().map(InetAddress::getHostAddress).collect(Collectors.joining(","));
    }

    @Override
    public String toString() {
        return name() + " (" + state + ", " + addressText() + ")";
    }
}
