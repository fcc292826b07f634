package dabc.socket;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Values;
import dabc.core.control.Node;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How an application joins ports on different nodes. It makes a {@link NetworkDevice} on each, passes their addresses
 * round with {@link #SET_PEERS}, and attaches the device to one port on either side.
 */
public final class Connections {
    public static final String SOCKET_DEVICE = "dabc::SocketDevice";

    /** The longest header that a buffer may have on a connection. */
    public static final int LARGEST_HEADER_BYTES = 64;

    public static final int LARGEST_BUFFER_BYTES = 256 << 20;

    /** With {@link #NOTICES}, the type of the empty buffer that the module gets when the connection is made. */
    public static final int CONNECTED = 10;

    /** The same when it is lost. What was sent since the last one may have arrived or not. */
    public static final int DISCONNECTED = 11;

    /** Sent by the module, it closes the connection for good. The answer is the same, and nothing follows it. */
    public static final int CLOSED = 12;

    public static final Key<String> NET_DEVICE =
            Key.ofText("NetDevice", SOCKET_DEVICE, "The class of the device that connects the nodes");

    // The arguments of a port.
    public static final Key<Integer> PEER = Key.ofInt("Peer", 0, "The id of the node at the other end")
            .atLeast(0)
            .required()
            .local();
    public static final Key<String> PEER_NAME =
            Key.ofText("PeerName", "", "What messages call that node").local();
    public static final Key<String> CHANNEL = Key.ofText(
                    "Channel", "", "The connection's name, which is the same at both ends")
            .required()
            .local();
    public static final Key<Boolean> DIALS = Key.ofBoolean(
                    "Dials", false, "Whether this end calls the other; exactly one does")
            .local();

    public static final Key<Integer> BUFFER_SIZE = Key.ofInt(
                    "BufferSize", 8192, "The largest payload, which is the same at both ends")
            .unit("bytes")
            .range(1, LARGEST_BUFFER_BYTES);
    public static final Key<Integer> RECEIVE_BUFFERS = Key.ofInt(
                    "ReceiveBuffers", 0, "How many buffers the other end may send ahead; 0 for about 1 MiB")
            .range(0, 1 << 16);
    public static final Key<Boolean> NOTICES = Key.ofBoolean(
                    "Notices",
                    false,
                    "The module is told of each break and makes up for it, so nothing is kept for an absent peer")
            .local();

    // A port with an address is a multicast port, and takes BUFFER_SIZE too.
    public static final Key<String> MCAST_ADDR = Key.ofText("McastAddr", "", "The multicast group");
    public static final Key<Integer> MCAST_PORT =
            Key.ofInt("McastPort", 7654, "The multicast group's port").atLeast(1);

    /** A connected port's parameter, true while the connection stands. */
    public static final String IS_CONNECTED = "Connected";

    /** A connected port's parameter that says why it does not. */
    public static final String LAST_PROBLEM = "LastProblem";

    // The device's arguments, and its one command.
    public static final Key<Integer> NODE_ID =
            Key.ofInt("NodeId", 0, "This node's id").atLeast(0);
    public static final Key<String> HOST =
            Key.ofText("sockethost", "", "The address at which the other nodes reach this one; by default its host");
    public static final Key<String> RUN_KEY =
            Key.ofText("RunKey", "", "A word that all nodes of this run know, and no others");
    public static final Key<String> PEERS = Key.ofText("Peers", "", "Addresses of nodes, as in 1=lx1:7000,2=lx2:7000");
    public static final Command SET_PEERS =
            Command.of("SetPeers", "Admits the nodes that know the key, and notes where they are", RUN_KEY, PEERS);

    /** That command's result, and a parameter of the device. */
    public static final Key<String> OWN_ADDRESS = Key.ofText("Address", "", "Where the other nodes reach this one");

    private Connections() {}

    /** What a node's device is made with. */
    public static Values deviceArguments(Node node) {
        String given = node.root().get(HOST);
        return Values.of(NODE_ID, node.id()).with(HOST, given.isEmpty() ? node.host() : given);
    }

    /** The value of {@link #PEERS} for these addresses, by node id. */
    public static String peers(Map<Integer, String> addresses) {
        return addresses.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .collect(Collectors.joining(","));
    }

    /**
     * Waits until all these ports are connected.
     *
     * @throws DabcException naming the peers that are not, and why
     */
    public static void await(List<Item> ports, Duration patience) throws InterruptedException {
        long deadlineNs = System.nanoTime() + patience.toNanos();
        while (true) {
            List<String> problems = ports.stream()
                    .filter(port -> !read(port, IS_CONNECTED).equals("true"))
                    .map(port -> read(port, LAST_PROBLEM))
                    .toList();
            if (problems.isEmpty()) {
                return;
            }
            if (System.nanoTime() - deadlineNs > 0) {
                throw new DabcException(problems.get(0)
                        + (problems.size() > 1 ? " (and " + (problems.size() - 1) + " more connections)" : ""));
            }
            Thread.sleep(10);
        }
    }

    /** The text of an object's parameter; empty if it has none of that name. */
    public static String read(Item item, String parameter) {
        return item.parameter(parameter).map(found -> found.read().text()).orElse("");
    }
}
