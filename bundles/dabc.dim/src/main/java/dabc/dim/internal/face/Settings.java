package dabc.dim.internal.face;

import dabc.core.DabcException;
import dabc.core.control.ControlSystem;
import dabc.core.control.Member;
import dabc.core.control.Node;
import dabc.dim.DimSettings;
import dabc.dim.internal.net.Hosts;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.function.Supplier;

/** DIM settings from the environment, the command line and a setup. A bad one is a {@link DabcException}. */
public final class Settings {
    private static final InetAddress ALL_INTERFACES = Hosts.address(0);

    private Settings() {}

    public static DimSettings fromEnvironment() {
        return checked(() -> DimSettings.fromEnvironment(System.getenv()));
    }

    /** @param address the name server; empty for that of the environment */
    public static DimSettings forClient(String address) {
        DimSettings settings = checked(
                () -> address.isEmpty() ? fromEnvironment() : fromEnvironment().withNameServers(address));
        if (settings.nameServers().isEmpty()) {
            throw new DabcException("no name server is named; give --dim HOST[:PORT], or set DIM_DNS_NODE");
        }
        return settings;
    }

    static DimSettings forNameServer(String host) {
        DimSettings settings = DimSettings.defaults().withNameServerPort(0);
        return isLoopback(host)
                ? settings
                : checked(() -> settings.withBindAddress(ALL_INTERFACES).withNodeName(host));
    }

    /** @param secluded whether the name server can be reached from this machine only */
    static DimSettings forNode(Node node, String address, boolean secluded) {
        DimSettings settings = forClient(address).withPort(node.root().get(ControlSystem.PORT));
        String chosen = node.root().get(ControlSystem.ADDRESS);
        if (!chosen.isEmpty()) {
            return listeningOn(settings, chosen);
        }
        if (secluded) {
            return settings.withNodeName("");
        }
        if (settings.nameServers().stream().allMatch(server -> isLoopback(server.getHostString()))
                && node.members().stream().allMatch(member -> isLoopback(member.host()))) {
            return settings;
        }
        boolean useHost =
                settings.nodeName().isEmpty() && !isLoopback(node.host()) && Member.isThisMachine(node.host());
        return checked(() -> (useHost ? settings.withNodeName(node.host()) : settings).withBindAddress(ALL_INTERFACES));
    }

    public static DimSettings listeningOn(DimSettings settings, String host) {
        try {
            InetAddress address = InetAddress.getByName(host);
            return checked(() -> settings.withBindAddress(address));
        } catch (UnknownHostException e) {
            throw new DabcException("cannot listen on " + host + ": the host is not known", e);
        }
    }

    static boolean isLoopback(String host) {
        return host.equalsIgnoreCase("localhost") || host.matches("127(\\.[0-9]+){3}");
    }

    /** Turns the library's complaint about an argument into a message for the operator. */
    public static <T> T checked(Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw new DabcException(String.valueOf(e.getMessage()), e);
        }
    }
}
