package dabc.bnet.internal.control;

import static java.util.Objects.requireNonNull;

import dabc.bnet.internal.flow.NetworkModule;
import dabc.bnet.internal.flow.Receiver;
import dabc.bnet.internal.flow.Roster;
import dabc.bnet.internal.flow.Sender;
import dabc.bnet.internal.flow.Wires;
import dabc.bnet.internal.protocol.Note;
import dabc.bnet.internal.protocol.Plan;
import dabc.core.Assembly;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.Item;
import dabc.core.Patience;
import dabc.core.Processor;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.socket.Connections;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A worker's device, Sender and Receiver, from one DoConfigure to the next DoHalt. The manager's thread only. */
public final class Network {
    /** A worker whose own modules talk to the Sender and the Receiver. */
    public interface User {
        /** Called before any of the worker's modules is made. */
        void use(Network planned);
    }

    public static final String SENDER_THREAD = "SenderThrd";
    public static final String RECEIVER_THREAD = "ReceiverThrd";

    private static final String DEVICE = "BnetDev";
    private static final Duration CONNECTING = Patience.ofSeconds(8);

    /** Beyond the window, so that plans and marks are never held up by packets. */
    private static final int SPARE_BUFFERS = 8;

    private final Node node;
    private final Values shared;
    private final Item device;
    private final Values control;
    private final Set<String> attached = new HashSet<>();
    private final List<Item> livePorts = new ArrayList<>();
    private @Nullable Sender sender;
    private @Nullable Receiver receiver;
    private int window;

    /** @param shared the values of {@link Orders#SHARED}, and the run's key */
    public Network(Node node, Assembly assembly, Values shared, long controlPoolBytes) {
        this.node = node;
        this.shared = shared;
        int planBytes = Plan.largestBytes(node.members().size());
        if (shared.get(Orders.TRANSPORT_BUFFER) < planBytes) {
            throw new DabcException("a cluster of this size needs a TransportBuffer of at least " + planBytes);
        }
        int size = Math.max(shared.get(NetworkModule.CTRL_BUFFER), Math.max(planBytes, Note.CONTENT_BYTES));
        control = Orders.pool(
                NetworkModule.CTRL_BUFFER,
                size,
                Math.max(
                        controlPoolBytes,
                        (long) size * SPARE_BUFFERS * node.members().size()));
        device = assembly.createDevice(shared.get(Connections.NET_DEVICE), DEVICE, Connections.deviceArguments(node));
    }

    /** Gives the port that takes the packets. */
    public String addSender(
            Assembly assembly, long poolBytes, BiFunction<Long, Long, String> events, Gauge<String> builderMask) {
        int size = shared.get(Orders.TRANSPORT_BUFFER);
        Sender.Setup setup = new Sender.Setup(
                node.id(),
                Orders.buffers(size, poolBytes),
                size,
                shared.get(Orders.WITH_CONTROLLER),
                shared.get(Orders.SENDER_TIMEOUT),
                events);
        sender = new Sender(node.members(), setup, builderMask);
        assembly.addModule(sender, "Sender", control.with(Processor.THREAD, SENDER_THREAD));
        return "Sender/Input";
    }

    /** Gives the port that the builder is joined to. */
    public String addReceiver(Assembly assembly, long poolBytes, Gauge<String> senderMask) {
        // The number of senders may grow, so the pool is shared out as if half of the workers were senders.
        int senders = Math.max(1, node.members().size() / 2);
        window = Orders.buffers(shared.get(Orders.TRANSPORT_BUFFER), poolBytes / senders);
        receiver = new Receiver(node.members(), window, Orders.SENDER_TIMEOUT, senderMask);
        assembly.addModule(
                receiver,
                "Receiver",
                control.with(Processor.THREAD, RECEIVER_THREAD)
                        .with(Orders.SENDER_TIMEOUT, shared.get(Orders.SENDER_TIMEOUT)));
        return "Receiver/Output";
    }

    public Sender sender() {
        return requireNonNull(sender);
    }

    public Receiver receiver() {
        return requireNonNull(receiver);
    }

    /** Whether the builder has come to the end of its data. */
    public boolean hasEnded() {
        return receiver != null && receiver.hasEnded();
    }

    public String address() {
        return Connections.read(device, Connections.OWN_ADDRESS.name());
    }

    /** Carries out {@link Orders#APPLY}. Builders call senders. */
    public void apply(Assembly assembly, Values order) throws InterruptedException, ExecutionException {
        Roster roster =
                new Roster(Roster.parse(order.get(Orders.SEND_MASK)), Roster.parse(order.get(Orders.RECV_MASK)));
        if (order.get(Orders.SEND_MASK).length() != node.members().size()
                || order.get(Orders.RECV_MASK).length() != node.members().size()) {
            throw new DabcException(
                    "the controller's setup has " + order.get(Orders.SEND_MASK).length() + " nodes, and this one's "
                            + node.members().size());
        }
        BitSet live = Roster.parse(order.get(Orders.LIVE_MASK));
        livePorts.clear();
        if (sender != null) {
            prepare(sender, roster);
            roster.builders().stream().forEach(peer -> attach(assembly, "Sender/Output", peer, false, live));
        }
        Values peers = Values.of(Connections.RUN_KEY, shared.get(Connections.RUN_KEY))
                .with(Connections.PEERS, order.get(Connections.PEERS));
        device.submit(Connections.SET_PEERS.name(), peers).get();
        if (receiver != null) {
            prepare(receiver, roster);
            roster.senders().stream().forEach(peer -> attach(assembly, "Receiver/Input", peer, true, live));
        }
    }

    private void prepare(NetworkModule module, Roster roster) {
        module.setRoster(roster);
        // The rest of the time is for closing the connections and the files.
        module.setPatience(0.6 * node.root().get(Orders.HALT_TIME));
    }

    private void attach(Assembly assembly, String prefix, int peer, boolean dials, BitSet live) {
        String port = prefix + peer;
        if (!attached.contains(port)) {
            assembly.attachDevice(
                    port,
                    DEVICE,
                    Values.of(Connections.PEER, peer)
                            .with(
                                    Connections.PEER_NAME,
                                    Roster.label(node.members().get(peer)))
                            .with(Connections.CHANNEL, Wires.CHANNEL)
                            .with(Connections.DIALS, dials)
                            .with(Connections.NOTICES, true)
                            .with(Connections.BUFFER_SIZE, shared.get(Orders.TRANSPORT_BUFFER))
                            .with(Connections.RECEIVE_BUFFERS, SPARE_BUFFERS + (dials ? window : 0)));
            attached.add(port);
        }
        if (live.get(peer)) {
            livePorts.add(assembly.item(port));
        }
    }

    public void awaitConnections() throws InterruptedException {
        if (attached.isEmpty()) {
            throw new DabcException(
                    "a worker takes its transitions from the controller, bnet::Cluster; give them to that node");
        }
        Connections.await(livePorts, CONNECTING);
    }
}
