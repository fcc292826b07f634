package dabc.verbs.internal.host;

import dabc.core.DabcException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads the machine's RDMA ports from sysfs. */
public final class RdmaPorts {
    public static final String NONE_FOUND =
            "no RDMA device was found; check the adapter and its driver, or use the NetDevice dabc::SocketDevice";

    private static final String UPPER = "upper_";

    /** Gives the IPv4 addresses of a network interface. */
    interface Addresses {
        List<InetAddress> of(String interfaceName) throws IOException;
    }

    private RdmaPorts() {}

    public static List<RdmaPort> ofThisMachine() {
        try {
            return read(Path.of("/sys/class"), RdmaPorts::addressesOf);
        } catch (IOException e) {
            throw new DabcException("the RDMA devices cannot be listed: " + DabcException.describe(e), e);
        }
    }

    static List<RdmaPort> read(Path classes, Addresses known) throws IOException {
        List<RdmaPort> ports = new ArrayList<>();
        for (Path device : children(classes.resolve("infiniband"))) {
            for (Path port : children(device.resolve("ports"))) {
                int number = Integer.parseInt(nameOf(port));
                List<String> interfaces = withThoseAbove(interfacesOf(device, port, number), classes.resolve("net"));
                List<InetAddress> addresses = new ArrayList<>();
                for (String name : interfaces) {
                    addresses.addAll(known.of(name));
                }
                ports.add(new RdmaPort(
                        nameOf(device),
                        number,
                        text(port.resolve("state")).replaceFirst("^\\d+: ", ""),
                        text(port.resolve("link_layer")),
                        text(port.resolve("rate")),
                        interfaces,
                        addresses));
            }
        }
        return ports;
    }

    /** RoCE names its interfaces in the port's GID table; IP over InfiniBand shares the adapter's PCI device. */
    private static List<String> interfacesOf(Path device, Path port, int number) throws IOException {
        Set<String> names = new TreeSet<>();
        for (Path entry : children(port.resolve("gid_attrs/ndevs"))) {
            names.add(text(entry));
        }
        for (Path face : children(device.resolve("device/net"))) {
            if (text(face.resolve("dev_port")).equals(Integer.toString(number - 1))) {
                names.add(nameOf(face));
            }
        }
        names.remove("");
        return List.copyOf(names);
    }

    /** Adds the bonds and VLANs on top of these interfaces. A bond's traffic does not pass through its backup. */
    private static List<String> withThoseAbove(List<String> own, Path net) throws IOException {
        List<String> names = new ArrayList<>(own);
        for (int i = 0; i < names.size(); i++) {
            Path face = net.resolve(names.get(i));
            if (!text(face.resolve("bonding_slave/state")).equals("backup")) {
                children(face).stream()
                        .map(RdmaPorts::nameOf)
                        .filter(link -> link.startsWith(UPPER))
                        .map(link -> link.substring(UPPER.length()))
                        .filter(upper -> !names.contains(upper))
                        .forEach(names::add);
            }
        }
        return List.copyOf(names);
    }

    private static List<InetAddress> addressesOf(String name) throws IOException {
        NetworkInterface face = NetworkInterface.getByName(name);
        return face == null
                ? List.of()
                : face.inetAddresses().filter(Inet4Address.class::isInstance).toList();
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static List<Path> children(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    /** Empty if it cannot be read, which is how sysfs shows an unused entry. */
    private static String text(Path attribute) {
        try {
            return Files.readString(attribute).strip();
        } catch (IOException unused) {
            return "";
        }
    }
}
