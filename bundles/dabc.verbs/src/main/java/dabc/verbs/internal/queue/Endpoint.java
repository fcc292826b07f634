package dabc.verbs.internal.queue;

import static java.util.Objects.requireNonNull;

import com.ibm.disni.verbs.IbvCQ;
import com.ibm.disni.verbs.IbvCompChannel;
import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.IbvQPInitAttr;
import com.ibm.disni.verbs.IbvRecvWR;
import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.IbvSge;
import com.ibm.disni.verbs.RdmaCmEvent;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaEventChannel;
import com.ibm.disni.verbs.SVCPostRecv;
import com.ibm.disni.verbs.SVCPostSend;
import com.ibm.disni.verbs.StatefulVerbCall;
import dabc.core.DabcException;
import dabc.core.Patience;
import dabc.verbs.internal.host.LockedMemory;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A queue pair, with its id, its completion queue and its own memory. One thread sets it up. Then a port's thread uses
 * it until {@link #stop()}, while a thread of the domain waits for its events in {@link #serve()}, and closes it.
 */
public final class Endpoint implements AutoCloseable {
    public static final String CLOSED = "it has closed the connection";

    /** DiSNI's waits cannot be cut short, so this is how long a thread takes to notice its end. */
    public static final int WAIT_MS = 100;

    /** For each step in making a connection. */
    public static final Duration PATIENCE = Patience.ofSeconds(5);

    /** A head and a payload. A datagram has a third, for what is too long. */
    private static final int RECEIVE_ELEMENTS = 2;

    /** The connection manager's events for this id. */
    public interface Events {
        @Nullable
        RdmaCmEvent next(int timeoutMs) throws IOException;
    }

    private final Domain domain;
    private final RdmaCmId id;
    private final Events events;
    private final Deque<Closeable> owned = new ArrayDeque<>();
    private @Nullable Completions completions;
    private int sendElements;
    private volatile boolean stopped;
    private volatile Runnable listener = () -> {};
    private volatile @Nullable String ending;

    /** @param afterwards runs when the id has been destroyed */
    public Endpoint(Domain domain, RdmaCmId id, Events events, Closeable afterwards) {
        this.domain = domain;
        this.id = id;
        this.events = events;
        owned.push(afterwards);
        owned.push(id::destroyId);
    }

    /** One with an event channel of its own. */
    public static Endpoint create(Domain domain, short portSpace) throws IOException {
        RdmaEventChannel channel = RdmaEventChannel.createEventChannel();
        try {
            return new Endpoint(domain, channel.createId(portSpace), channel::getCmEvent, channel::destroyEventChannel);
        } catch (IOException e) {
            channel.destroyEventChannel();
            throw e;
        }
    }

    public Domain domain() {
        return domain;
    }

    public RdmaCmId id() {
        return id;
    }

    public void resolve(InetSocketAddress destination) throws IOException {
        domain.applyTrafficClass(id);
        id.resolveAddr(domain.source(), destination, (int) PATIENCE.toMillis());
        expect(EventType.RDMA_CM_EVENT_ADDR_RESOLVED);
    }

    /** Waits for the next event, and throws with its meaning if it is another. */
    public void expect(EventType wanted) throws IOException {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        RdmaCmEvent event = null;
        while (event == null) {
            requireTime(deadlineNs);
            event = events.next(WAIT_MS);
        }
        if (CmEvents.typeOf(event) != wanted) {
            throw new IOException(CmEvents.describe(event));
        }
    }

    public void requireTime(long deadlineNs) throws IOException {
        if (domain.isClosing() || System.nanoTime() - deadlineNs > 0) {
            throw new IOException("there was no answer in " + PATIENCE.toSeconds() + " s; check the node and the link");
        }
    }

    public void createQueues(byte type, int sendDepth, int receiveDepth) {
        try {
            IbvContext context = domain.pd().getContext();
            IbvCompChannel channel = context.createCompChannel();
            own(channel::destroyCompChannel);
            IbvCQ cq = context.createCQ(channel, sendDepth + receiveDepth, 0);
            own(cq::destroyCQ);
            completions = new Completions(cq);
            IbvQPInitAttr attributes = new IbvQPInitAttr();
            attributes.setQp_type(type);
            attributes.setSend_cq(cq);
            attributes.setRecv_cq(cq);
            attributes.cap().setMax_send_wr(sendDepth);
            attributes.cap().setMax_recv_wr(receiveDepth);
            int receiveElements = RECEIVE_ELEMENTS + (type == IbvQP.IBV_QPT_UD ? 1 : 0);
            sendElements = domain.elementLimit().createPair(receiveElements, (send, receive) -> {
                attributes.cap().setMax_send_sge(send);
                attributes.cap().setMax_recv_sge(receive);
                id.createQP(domain.pd(), attributes);
            });
        } catch (IOException e) {
            throw new DabcException(
                    "cannot make a queue pair (" + DabcException.describe(e) + ")" + LockedMemory.hint(), e);
        }
    }

    /** The most pieces of memory in one send. */
    int sendElements() {
        return sendElements;
    }

    public Completions completions() {
        return requireNonNull(completions);
    }

    /** Registered memory that goes with this endpoint. */
    public Region allocate(int bytes) {
        Region region = domain.register(ByteBuffer.allocateDirect(bytes));
        own(() -> Domain.deregister(region));
        return region;
    }

    private synchronized void own(Closeable thing) {
        owned.push(thing);
    }

    /** A signalled send of these elements, with the id 0. It can be changed, and posted again. */
    @SuppressWarnings("JdkObsolete") // DiSNI's choice.
    public SVCPostSend sendCall(List<IbvSge> elements) throws IOException {
        IbvSendWR request = new IbvSendWR();
        request.setSg_list(new LinkedList<>(elements));
        request.setOpcode(IbvSendWR.IBV_WR_SEND);
        request.setSend_flags(IbvSendWR.IBV_SEND_SIGNALED);
        return held(id.getQp().postSend(List.of(request), null));
    }

    @SuppressWarnings("JdkObsolete")
    public SVCPostRecv receiveCall(List<IbvSge> elements) throws IOException {
        IbvRecvWR request = new IbvRecvWR();
        request.setSg_list(new LinkedList<>(elements));
        request.setWr_id(Completions.RECEIVE);
        return held(id.getQp().postRecv(List.of(request), null));
    }

    /** A call's memory must not be collected while native code reads it. */
    private <T extends StatefulVerbCall<T>> T held(T call) {
        own(call::free);
        return call;
    }

    /** The action runs on the endpoint's thread when there are completions, or an {@link #ending()}. */
    public void onEvent(Runnable action) {
        listener = action;
    }

    /** Why nothing more will arrive, or null. */
    public @Nullable String ending() {
        return ending;
    }

    /** Waits for events until {@link #stop()}. */
    public void serve() {
        long nextLookNs = System.nanoTime();
        while (!stopped) {
            try {
                if (completions().await(WAIT_MS)) {
                    listener.run();
                }
                if (System.nanoTime() - nextLookNs >= 0) {
                    nextLookNs = System.nanoTime() + WAIT_MS * 500_000L;
                    lookForEnding(0);
                }
            } catch (IOException e) {
                end(DabcException.describe(e));
                LockSupport.parkNanos(WAIT_MS * 1_000_000L);
            }
        }
    }

    /** Takes the connection manager's next event, if one comes. */
    public void lookForEnding(int timeoutMs) throws IOException {
        RdmaCmEvent event = events.next(timeoutMs);
        if (event != null && CmEvents.isEnding(event)) {
            end(CmEvents.describe(event));
        }
    }

    private void end(String reason) {
        if (ending == null) {
            ending = reason;
        }
        listener.run();
    }

    /** Destroys the queue pair. When this returns, the adapter no longer touches any buffer. */
    public synchronized void stop() {
        IbvQP pair = id.getQp();
        if (!stopped && pair != null) {
            // Fails without harm where there is no connection.
            attempt(id::disconnect);
            attempt(id::destroyQP);
        }
        stopped = true;
    }

    @Override
    public synchronized void close() {
        stop();
        while (!owned.isEmpty()) {
            attempt(owned.pop());
        }
    }

    private void attempt(Closeable step) {
        try {
            step.close();
        } catch (IOException e) {
            domain.log().warn("An RDMA resource is left behind: " + DabcException.describe(e));
        }
    }
}
