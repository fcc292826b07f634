package dabc.dim;

import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.wire.Limits;
import java.lang.System.Logger.Level;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Immutable settings of a server, client or name server. A value out of range is an IllegalArgumentException. */
public final class DimSettings {
    private static final int MAX_PORT = 65_535;
    private static final int MAX_TIMEOUT_SECONDS = 32_767;

    // Written only between copy() and the return of a with-method.
    private List<String> nameServers = List.of();
    private int nameServerPort = 2505;
    private InetAddress bindAddress = Hosts.LOOPBACK;
    private int port;
    private String nodeName = "";
    private List<String> acceptedNodes = List.of();
    private List<String> acceptedDomains = List.of();
    private Duration keepAlive = Duration.ofSeconds(15);
    private Duration writeTimeout = Duration.ofSeconds(5);
    private int maxValueBytes = 16 << 20;
    private Predicate<DimCommand> commandFilter = command -> true;
    private BiConsumer<Level, String> log =
            (level, message) -> System.getLogger("dabc.dim").log(level, message);

    private DimSettings() {}

    public static DimSettings defaults() {
        return new DimSettings();
    }

    /** The defaults, changed by the {@code DIM_*} variables; pass {@code System.getenv()}. */
    public static DimSettings fromEnvironment(Map<String, String> variables) {
        DimSettings settings = defaults();
        for (Map.Entry<String, String> variable : variables.entrySet()) {
            try {
                settings = settings.withVariable(
                        variable.getKey(), variable.getValue().strip());
            } catch (IllegalArgumentException e) {
                String reason = e instanceof NumberFormatException ? "not a whole number" : e.getMessage();
                throw new IllegalArgumentException(variable + ": " + reason, e);
            }
        }
        return settings;
    }

    private DimSettings withVariable(String name, String value) {
        return switch (value.isEmpty() ? "" : name) {
            case "DIM_DNS_NODE" -> withNameServers(value);
            case "DIM_DNS_PORT" -> withNameServerPort(Integer.parseInt(value));
            case "DIM_HOST_NODE" -> withNodeName(value);
            case "DIM_DNS_ACCEPTED_NODES" -> withAcceptedNodes(split(value));
            case "DIM_DNS_ACCEPTED_DOMAINS" -> withAcceptedDomains(split(value));
            case "DIM_KEEPALIVE_TMOUT" -> withKeepAlive(Duration.ofSeconds(Integer.parseInt(value)));
            case "DIM_WRITE_TMOUT" -> withWriteTimeout(Duration.ofSeconds(Integer.parseInt(value)));
            default -> this;
        };
    }

    /** Names the name server as {@code host} or {@code host:port}; several, joined by commas, are tried in turn. */
    public DimSettings withNameServers(String list) {
        List<String> items = split(list);
        items.forEach(item -> Hosts.parse(item, nameServerPort));
        return copy(next -> next.nameServers = items);
    }

    /** The port that a name server listens on (0: any free one), and that of hosts named without one. Default 2505. */
    public DimSettings withNameServerPort(int port) {
        requireRange("the port", port, 0, MAX_PORT);
        return copy(next -> next.nameServerPort = port);
    }

    /** The IPv4 address of every listener. Default 127.0.0.1. */
    public DimSettings withBindAddress(InetAddress address) {
        if (!(address instanceof Inet4Address)) {
            throw new IllegalArgumentException("DIM needs an IPv4 address, not " + address.getHostAddress());
        }
        return copy(next -> next.bindAddress = address);
    }

    /** The port on which services are offered. Default 0: a free one; beyond 127.0.0.1, from 5100 to 10000. */
    public DimSettings withPort(int port) {
        requireRange("the port", port, 0, MAX_PORT);
        return copy(next -> next.port = port);
    }

    /** The host name that clients are told to connect to. Default empty: it follows from the bind address. */
    public DimSettings withNodeName(String name) {
        requireRange("the length of a node name", name.length(), 0, Limits.NODE_CHARS);
        return copy(next -> next.nodeName = name);
    }

    /** Makes a name server refuse clients and servers whose announced node name contains none of these. */
    public DimSettings withAcceptedNodes(List<String> parts) {
        return copy(next -> next.acceptedNodes = List.copyOf(parts));
    }

    /** Like {@link #withAcceptedNodes}, for servers only. */
    public DimSettings withAcceptedDomains(List<String> parts) {
        return copy(next -> next.acceptedDomains = List.copyOf(parts));
    }

    /** The idle time before TCP probes a peer. Default 15 s. */
    public DimSettings withKeepAlive(Duration idle) {
        requireRange("the keep-alive time in seconds", idle.toSeconds(), 1, MAX_TIMEOUT_SECONDS);
        return copy(next -> next.keepAlive = idle);
    }

    /** How long a peer may take no data before it is disconnected. Default 5 s. */
    public DimSettings withWriteTimeout(Duration timeout) {
        requireRange("the write timeout in seconds", timeout.toSeconds(), 1, MAX_TIMEOUT_SECONDS);
        return copy(next -> next.writeTimeout = timeout);
    }

    /** The largest value, command or list to send or accept, from 1 KiB to 256 MiB. Default 16 MiB. */
    public DimSettings withMaxValueBytes(int bytes) {
        requireRange("the size limit in bytes", bytes, 1 << 10, 256 << 20);
        return copy(next -> next.maxValueBytes = bytes);
    }

    /**
     * Decides which commands and RPCs are carried out, EXIT and KILL_SERVERS included; only browsing is exempt. A
     * server sees its name server's order to exit as {@code DIS_DNS/KILL_SERVERS}, sent from the name server's address.
     * A filter that throws refuses.
     */
    public DimSettings withCommandFilter(Predicate<DimCommand> filter) {
        return copy(next -> next.commandFilter = filter);
    }

    /** Receives the log messages, on the loop. Default: the {@link System.Logger} named {@code dabc.dim}. */
    public DimSettings withLog(BiConsumer<Level, String> log) {
        return copy(next -> next.log = log);
    }

    /** The name servers as unresolved addresses; empty if none is named. */
    public List<InetSocketAddress> nameServers() {
        return nameServers.stream()
                .map(item -> Hosts.parse(item, nameServerPort))
                .toList();
    }

    public int nameServerPort() {
        return nameServerPort;
    }

    public InetAddress bindAddress() {
        return bindAddress;
    }

    public int port() {
        return port;
    }

    public String nodeName() {
        return nodeName;
    }

    public List<String> acceptedNodes() {
        return acceptedNodes;
    }

    public List<String> acceptedDomains() {
        return acceptedDomains;
    }

    public Duration keepAlive() {
        return keepAlive;
    }

    public Duration writeTimeout() {
        return writeTimeout;
    }

    public int maxValueBytes() {
        return maxValueBytes;
    }

    public Predicate<DimCommand> commandFilter() {
        return commandFilter;
    }

    public BiConsumer<Level, String> log() {
        return log;
    }

    private DimSettings copy(Consumer<DimSettings> change) {
        DimSettings next = new DimSettings();
        next.nameServers = nameServers;
        next.nameServerPort = nameServerPort;
        next.bindAddress = bindAddress;
        next.port = port;
        next.nodeName = nodeName;
        next.acceptedNodes = acceptedNodes;
        next.acceptedDomains = acceptedDomains;
        next.keepAlive = keepAlive;
        next.writeTimeout = writeTimeout;
        next.maxValueBytes = maxValueBytes;
        next.commandFilter = commandFilter;
        next.log = log;
        change.accept(next);
        return next;
    }

    private static List<String> split(String list) {
        return Stream.of(list.split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static void requireRange(String what, long value, long least, long most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(what + " must be from " + least + " to " + most + ", not " + value);
        }
    }
}
