package dabc.verbs.internal.ud;

import static java.util.Objects.requireNonNull;

import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.InputPort;
import dabc.core.Setting;
import dabc.socket.Connections;
import dabc.socket.MulticastPort;
import dabc.verbs.internal.jna.Membership;
import dabc.verbs.internal.queue.Completions;
import dabc.verbs.internal.queue.Domain;
import dabc.verbs.internal.queue.Endpoint;
import dabc.verbs.internal.queue.ReceiveQueue;
import dabc.verbs.internal.queue.SendQueue;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A port on a multicast group of the RDMA fabric. */
public final class VerbsMulticast extends MulticastPort {
    private static final int LARGEST_MTU = 4096;

    /** The adapter puts the packet's routing header in front of each datagram. */
    private static final int ROUTING_BYTES = 40;

    private final Supplier<Domain> device;
    private final Setting<Integer> groupPort = setting(Connections.MCAST_PORT);
    private final Gauge<String> joined = publish(new Gauge<>("Group", "", "", "The IPv4 group that was joined"));
    private final Completions.Handler handler = new Handler();
    private int tag;
    private @Nullable Endpoint endpoint;
    private @Nullable SendQueue sends;
    private @Nullable ReceiveQueue receives;
    private @Nullable Buffer next;

    public VerbsMulticast(Supplier<Domain> device) {
        // The real limit is the MTU, which open() names. This one only keeps the pool from growing absurd before that.
        super(1 << 16, ReceiveQueue.DEPTH);
        this.device = device;
    }

    @Override
    protected int groupTag() {
        return tag;
    }

    @Override
    public void open() throws IOException {
        Group group = Group.parse(groupName.get(), groupPort.get())
                .orElseThrow(() -> groupName.problem("McastAddr is \"" + groupName.get()
                        + "\", but must be an IPv4 multicast address such as 239.1.1.1, or 16 bytes such as"
                        + " FF:12:A0:1C:FE:80:00:00:00:00:00:00:33:44:55:66"));
        tag = group.tag();
        Endpoint made = Endpoint.create(device.get(), RdmaCm.RDMA_PS_UDP);
        try {
            join(made, new InetSocketAddress(group.address(), 0));
            made.onEvent(this::wakeUp);
            device.get().execute(() -> {
                try (made) {
                    made.serve();
                }
            });
            endpoint = made;
        } catch (IOException e) {
            throw new DabcException("cannot join the group " + groupName.get() + ": " + DabcException.describe(e), e);
        } finally {
            if (endpoint == null) {
                made.close();
            }
        }
        joined.set(group.address().getHostAddress());
    }

    private void join(Endpoint made, InetSocketAddress group) throws IOException {
        if (!Membership.isSupportedBy(made.id())) {
            throw new IOException("DiSNI's stock provider has no multicast; leave VerbsProvider at jna");
        }
        made.resolve(group);
        int mtu = Membership.mtuBytes(made.id());
        if (HEAD_BYTES + bufferSize.get() > mtu) {
            throw bufferSize.problem("a datagram with the BufferSize " + bufferSize.get() + " and its head of "
                    + HEAD_BYTES + " bytes is above the RDMA port's MTU of " + mtu + "; set BufferSize to at most "
                    + (mtu - HEAD_BYTES) + (mtu < LARGEST_MTU ? ", or raise the MTU" : ""));
        }
        made.createQueues(IbvQP.IBV_QPT_UD, SendQueue.DEPTH, ReceiveQueue.DEPTH);
        if (pool != null) {
            made.domain().register(pool);
            // Without the room to overflow, one foreign datagram that is too long would end the queue pair.
            receives = new ReceiveQueue(made, ReceiveQueue.DEPTH, ROUTING_BYTES + HEAD_BYTES, LARGEST_MTU);
            postReceives();
        }
        Membership.join(made.id(), group, made.domain().trafficClass());
        made.expect(EventType.RDMA_CM_EVENT_MULTICAST_JOIN);
        if (in != null) {
            sends = new SendQueue(made, HEAD_BYTES);
        }
    }

    private void postReceives() throws IOException {
        for (Buffer empty = requireNonNull(pool).take(); empty != null; empty = pool.take()) {
            requireNonNull(receives).post(empty);
        }
    }

    @Override
    public void process() throws IOException {
        String ending = requireNonNull(endpoint).ending();
        if (ending != null) {
            throw new DabcException("the group " + groupName.get() + " is lost: " + ending);
        }
        if (endpoint.completions().poll(handler)) {
            wakeUp();
        }
        if (in != null) {
            send(in, requireNonNull(sends));
        } else {
            postReceives();
        }
    }

    private void send(InputPort from, SendQueue queue) throws IOException {
        while (next != null || from.canReceive()) {
            Buffer buffer = next == null ? from.receive() : next;
            // It is kept here while there is no room, and if its memory is refused.
            next = buffer;
            device.get().register(buffer);
            if (!queue.accepts(buffer)) {
                return;
            }
            next = null;
            try {
                writeHead(buffer, queue.head());
            } catch (DabcException e) {
                buffer.release();
                throw e;
            }
            queue.post(HEAD_BYTES, buffer, !from.canReceive());
        }
    }

    @Override
    public boolean finish() {
        return sends == null || (next == null && sends.isIdle());
    }

    @Override
    protected void leave() {
        if (endpoint != null) {
            endpoint.stop();
        }
        if (sends != null) {
            sends.releaseAll();
        }
        if (receives != null) {
            receives.releaseAll();
        }
        if (next != null) {
            next.release();
            next = null;
        }
    }

    private final class Handler implements Completions.Handler {
        @Override
        public void sent(long id) {
            requireNonNull(sends).completed(id);
        }

        @Override
        public void received(int bytes) {
            ReceiveQueue.Slot slot = requireNonNull(receives).take();
            if (readHead(slot.head().position(ROUTING_BYTES), bytes - ROUTING_BYTES, slot.buffer())) {
                requireNonNull(out).send(slot.buffer());
            } else {
                slot.buffer().release();
            }
        }
    }
}
