package dabc.dim.internal.net;

import dabc.dim.DimSettings;
import dabc.dim.internal.wire.Limits;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Host names and addresses. Any thread; the methods that may ask a resolver say so. */
public final class Hosts {
    public static final InetAddress LOOPBACK = address(0x7F00_0001);

    private static final String LOCALHOST = "localhost";
    private static final Pattern HOST_AND_PORT = Pattern.compile("([^:\\s]+)(?::([0-9]{1,5}))?");
    private static final Pattern DOTTED = Pattern.compile("([0-9]{1,3})\\.([0-9]{1,3})\\.([0-9]{1,3})\\.([0-9]{1,3})");

    private Hosts() {}

    public static InetSocketAddress parse(String text, int defaultPort) {
        Matcher match = HOST_AND_PORT.matcher(text);
        if (!match.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not of the form host or host:port");
        }
        int port = match.group(2) == null ? defaultPort : Integer.parseInt(match.group(2));
        return InetSocketAddress.createUnresolved(match.group(1), port);
    }

    public static InetAddress address(int bits) {
        try {
            return InetAddress.getByAddress(
                    ByteBuffer.allocate(Integer.BYTES).putInt(bits).array());
        } catch (UnknownHostException e) {
            throw new AssertionError("four bytes are an address", e);
        }
    }

    public static String describe(InetSocketAddress address) {
        return address.getHostString() + ":" + address.getPort();
    }

    /** The node name under which others reach a listener. May ask the resolver. */
    public static String serverNode(DimSettings settings) {
        InetAddress bound = settings.bindAddress();
        if (!settings.nodeName().isEmpty()) {
            return settings.nodeName();
        }
        if (bound.isAnyLocalAddress()) {
            return ownName();
        }
        return bound.equals(LOOPBACK) ? LOCALHOST : bound.getHostAddress();
    }

    /** The node name with which a client greets. May ask the resolver. */
    public static String clientNode(DimSettings settings) {
        if (!settings.nodeName().isEmpty()) {
            return settings.nodeName();
        }
        boolean isLocal = settings.nameServers().stream()
                .map(server -> literal(server.getHostString()))
                .allMatch(address -> address != null && address.isLoopbackAddress());
        return isLocal ? LOCALHOST : ownName();
    }

    /** The address of a host that needs no resolver, else null. */
    static @Nullable InetAddress literal(String host) {
        Matcher match = DOTTED.matcher(host);
        if (!match.matches()) {
            return host.equals(LOCALHOST) ? LOOPBACK : null;
        }
        int bits = 0;
        for (int group = 1; group <= Integer.BYTES; group++) {
            int part = Integer.parseInt(match.group(group));
            if (part > 0xFF) {
                return null;
            }
            bits = bits << Byte.SIZE | part;
        }
        return address(bits);
    }

    /** Asks the resolver for an IPv4 address. */
    static Optional<InetAddress> resolve(String host) {
        try {
            return Stream.of(InetAddress.getAllByName(host))
                    .filter(Inet4Address.class::isInstance)
                    .findFirst();
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }

    // C clients read a name that starts with a digit as an address.
    private static String ownName() {
        try {
            InetAddress own = InetAddress.getLocalHost();
            String name = own.getCanonicalHostName();
            return name.length() > Limits.NODE_CHARS || Character.isDigit(name.charAt(0)) ? own.getHostAddress() : name;
        } catch (UnknownHostException e) {
            // Clients fall back on the registered address when a name does not resolve.
            return "unknown.invalid";
        }
    }
}
