package dabc.socket.internal.nettest;

import dabc.core.Assembly;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Patience;
import dabc.core.Processor;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.Node;
import dabc.core.control.Peers;
import dabc.socket.Connections;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ExecutionException;

/** One node's part in a network test. An empty group means all-to-all. */
record TestPlan(
        String device, int bufferSize, int outputQueue, int inputQueue, boolean verify, String group, int groupPort) {
    static final Key<Integer> OUTPUT_QUEUE = Key.ofInt("OutputQueueSize", 5, "The queue of each output")
            .unit("buffers")
            .range(1, 1 << 16);
    static final Key<Integer> INPUT_QUEUE = Key.ofInt("InputQueueSize", 10, "The queue of each input")
            .unit("buffers")
            .range(1, 1 << 16);
    static final Key<Boolean> VERIFY = Key.ofBoolean("Verify", false, "Fills every buffer, and checks every byte");
    static final Key<String> GROUP = Connections.MCAST_ADDR.withDefault("224.0.0.15");
    static final Key<Integer> GROUP_PORT = Connections.MCAST_PORT.withDefault(7234);

    private static final String DEVICE = "NetDev";
    private static final String SENDER = "Sender";
    private static final String RECEIVER = "Receiver";

    /** How long a node waits for the others to start and configure themselves. */
    private static final Duration GATHERING = Patience.ofSeconds(20);

    private static final Duration CONNECTING = Patience.ofSeconds(8);
    private static final Duration RETRY = Duration.ofMillis(100);

    boolean multicast() {
        return !group.isEmpty();
    }

    private static List<Member> others(Node node) {
        return node.members().stream()
                .filter(member -> member.id() != node.id())
                .toList();
    }

    void assemble(Node node, Assembly assembly) {
        assembly.createDevice(device, DEVICE, Connections.deviceArguments(node));
        // One thread for both ways: the sockets, not the modules, are the work.
        Values shared = Values.of(Connections.BUFFER_SIZE, bufferSize).with(Processor.THREAD, "NetTest");
        if (multicast()) {
            boolean sends = node.id() == 0;
            assembly.addModule(
                    sends ? new TestSender(0, this, List.of("Output")) : new TestReceiver(this, List.of("Input")),
                    "MM",
                    shared);
            assembly.attachDevice(
                    sends ? "MM/Output" : "MM/Input",
                    DEVICE,
                    Values.of(GROUP, group).with(GROUP_PORT, groupPort));
            return;
        }
        List<Member> others = others(node);
        if (others.isEmpty()) {
            throw new DabcException("the all-to-all test needs a setup with two contexts or more");
        }
        assembly.addModule(
                new TestSender(
                        node.id(),
                        this,
                        others.stream().map(other -> "Output" + other.id()).toList()),
                SENDER,
                shared);
        assembly.addModule(
                new TestReceiver(
                        this, others.stream().map(other -> "Input" + other.id()).toList()),
                RECEIVER,
                shared);
        for (Member other : others) {
            Values both = Values.of(Connections.PEER, other.id())
                    .with(Connections.PEER_NAME, label(other))
                    .with(Connections.CHANNEL, "NetTest");
            assembly.attachDevice(SENDER + "/Output" + other.id(), DEVICE, both.with(Connections.DIALS, true));
            assembly.attachDevice(RECEIVER + "/Input" + other.id(), DEVICE, both);
        }
    }

    static String label(Member member) {
        return member.name() + " (node " + member.id() + ")";
    }

    /** Node 0 introduces the nodes to each other; all wait for their connections. */
    void connect(Node node) throws InterruptedException {
        if (node.id() == 0 && !others(node).isEmpty()) {
            introduce(node);
        }
        List<Item> ports = node.root()
                .walk()
                .filter(item -> item.parameter(Connections.IS_CONNECTED).isPresent())
                .toList();
        Connections.await(ports, node.id() == 0 ? CONNECTING : GATHERING.plus(CONNECTING));
    }

    private static void introduce(Node node) throws InterruptedException {
        long deadlineNs = System.nanoTime() + GATHERING.toNanos();
        Map<Integer, String> addresses = new TreeMap<>();
        for (Member member : node.members()) {
            addresses.put(
                    member.id(), tell(node, member, Values.NONE, deadlineNs).get(Connections.OWN_ADDRESS));
        }
        Values peers = Values.of(Connections.RUN_KEY, UUID.randomUUID().toString())
                .with(Connections.PEERS, Connections.peers(addresses));
        for (Member member : node.members()) {
            tell(node, member, peers, deadlineNs);
        }
    }

    /** Tries until the node has configured itself. */
    private static Values tell(Node node, Member member, Values arguments, long deadlineNs)
            throws InterruptedException {
        String path = "Devices/" + DEVICE;
        String command = Connections.SET_PEERS.name();
        if (member.id() == node.id()) {
            return node.execute(path, command, arguments);
        }
        Peers peers = node.peers()
                .orElseThrow(() ->
                        new DabcException("the other nodes cannot be reached: run the whole setup, or use --dim"));
        while (true) {
            try {
                return peers.submit(member, path, command, arguments, CONNECTING)
                        .get();
            } catch (ExecutionException e) {
                if (System.nanoTime() - deadlineNs > 0) {
                    throw new DabcException(
                            label(member) + " on " + member.host() + " has not configured itself: "
                                    + DabcException.describe(e),
                            e);
                }
                Thread.sleep(RETRY.toMillis());
            }
        }
    }
}
