package dabc.bnet.internal.flow;

import static java.util.Objects.requireNonNull;

import dabc.bnet.internal.protocol.Ticks;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.DuplexPort;
import dabc.core.Key;
import dabc.core.Pool;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Timer;
import dabc.core.control.Member;
import dabc.socket.Connections;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the Sender and the Receiver share: a port for each node, the protocol's clock, and an orderly end. */
public abstract class NetworkModule extends AsyncModule {
    public static final Key<Integer> CTRL_BUFFER = Key.ofInt(
                    "CtrlBuffer", 2048, "The size of a buffer for the protocol's messages")
            .unit("bytes")
            .range(1, 1 << 24);

    final List<Member> members;
    final DuplexPort[] links;
    final Rate dataRate = publish(new Rate("DataRate", RateStyle.bar("MB/s", 100), 1 << 20, "The packets' payload"));
    volatile Roster roster = Roster.NOBODY;

    private final Pool control = pool("ControlPool", CTRL_BUFFER);
    private final Timer ticker = timer(this::tick);
    private final BitSet closeSent = new BitSet();
    private final BitSet closed = new BitSet();
    private @Nullable Buffer spare;
    private volatile boolean leaving;
    volatile int patienceTicks = Integer.MAX_VALUE;

    NetworkModule(List<Member> members, String portPrefix) {
        this.members = members;
        links = members.stream()
                .map(member -> duplex(portPrefix + member.id(), Wires.QUEUE_SIZE))
                .toArray(DuplexPort[]::new);
    }

    /** Any thread, before the first start and whenever a node joins. */
    public final void setRoster(Roster value) {
        roster = value;
    }

    /** Any thread. When nothing moves for this long at DoHalt, the module gives up and says what is left. */
    public final void setPatience(double seconds) {
        patienceTicks = Math.max(1, Ticks.of(seconds));
    }

    /** Any thread. Whether its part in the run is over, so that it takes no new connection. */
    public final boolean hasEnded() {
        return leaving;
    }

    abstract void tick();

    abstract int ticksStuck();

    abstract void connected(int node);

    abstract void disconnected(int node);

    /** Takes over a message that is no notice. */
    abstract void receive(int node, Buffer message);

    /** Gives up a message that comes after the end. */
    void refuse(Buffer message) {
        message.release();
    }

    /** Moves the data, and says whether this node's part in the run is over. */
    abstract boolean work();

    @Override
    public void start() {
        ticker.every(Ticks.PERIOD);
    }

    @Override
    public final void process() {
        for (int node = 0; node < links.length; node++) {
            while (links[node].canReceive()) {
                take(node, links[node].receive());
            }
        }
        leaving = leaving || work() || ticksStuck() >= patienceTicks;
        if (leaving && closeLinks()) {
            endOfData();
        }
    }

    private void take(int node, Buffer message) {
        int type = message.type();
        if (!leaving && type > Connections.CLOSED) {
            receive(node, message);
            return;
        }
        if (type > Connections.CLOSED) {
            refuse(message);
            return;
        }
        message.release();
        if (type == Connections.CLOSED) {
            closed.set(node);
        } else if (type == Connections.CONNECTED) {
            connected(node);
        } else if (type == Connections.DISCONNECTED) {
            disconnected(node);
        }
    }

    private boolean closeLinks() {
        boolean all = true;
        for (int node = 0; node < links.length; node++) {
            if (links[node].isConnected() && !closeSent.get(node) && hasSpare()) {
                closeSent.set(node);
                send(node, Connections.CLOSED, blank());
            }
            all &= closed.get(node) || !links[node].isConnected();
        }
        return all;
    }

    @Override
    public final boolean finish() {
        process();
        return leaving && closeLinks();
    }

    public final boolean hasLinkRoom(int node) {
        return links[node].canSend() && hasSpare();
    }

    private boolean hasSpare() {
        if (spare == null) {
            spare = control.take();
        }
        return spare != null;
    }

    /** A buffer whose header and payload are to be written with relative puts, after {@link #hasLinkRoom}. */
    final Buffer blank() {
        Buffer message = requireNonNull(spare);
        spare = null;
        message.header().clear();
        return message;
    }

    final void send(int node, int type, Buffer written) {
        written.setType(type);
        written.header().flip();
        written.data().flip();
        links[node].send(written);
    }

    final DabcException unexpected(int node, Buffer message) {
        return new DabcException(
                Roster.label(members.get(node)) + " sent a message of the unknown type " + message.type());
    }

    final String labels(BitSet nodes) {
        return nodes.stream().mapToObj(node -> Roster.label(members.get(node))).collect(Collectors.joining(", "));
    }

    @Override
    public void close() {
        if (spare != null) {
            spare.release();
            spare = null;
        }
    }
}
