package dabc.verbs.internal.rc;

import static java.util.Objects.requireNonNull;

import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmEvent;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaEventChannel;
import dabc.core.DabcException;
import dabc.socket.Hello;
import dabc.socket.Wire;
import dabc.verbs.internal.queue.CmEvents;
import dabc.verbs.internal.queue.Domain;
import dabc.verbs.internal.queue.Endpoint;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Takes calls. The connections that it accepts share its event channel, so its thread passes their events on; each has
 * a thread of its own that greets the caller and then waits for those events.
 */
public final class Listener {
    private static final int BACKLOG = 1024;

    /** Further callers are refused while so many have yet to say hello, and call again. */
    private static final int MOST_CALLERS = 64;

    /** The device's decisions. Any thread. */
    public interface Reception {
        Optional<String> refusal(Hello hello, String caller);

        void admit(Hello hello, Wire wire);

        void turnAway(String caller, String reason);
    }

    private final RdmaEventChannel channel = RdmaEventChannel.createEventChannel();
    private final Map<RdmaCmId, BlockingQueue<RdmaCmEvent>> accepted = new ConcurrentHashMap<>();
    private final Semaphore callers = new Semaphore(MOST_CALLERS);
    private final InetSocketAddress address;
    private @Nullable RdmaCmId id;

    public Listener(InetSocketAddress address) throws IOException {
        this.address = address;
    }

    /** Binds to the address, and gives the device that has it. That stays open until {@link #close()}. */
    public IbvContext bind() throws IOException {
        RdmaCmId bound = channel.createId(RdmaCm.RDMA_PS_TCP);
        id = bound;
        bound.bindAddr(address);
        IbvContext context = bound.getVerbs();
        if (context == null) {
            throw new IOException("the connection manager knows no device with this address");
        }
        return context;
    }

    /** Gives the port number. */
    public int listen(Domain domain, Reception reception) throws IOException {
        RdmaCmId bound = requireNonNull(id);
        domain.applyTrafficClass(bound);
        bound.listen(BACKLOG);
        int port = ((InetSocketAddress) bound.getSource()).getPort();
        domain.execute(() -> takeCalls(domain, reception));
        return port;
    }

    private void takeCalls(Domain domain, Reception reception) {
        while (!domain.isClosing()) {
            try {
                RdmaCmEvent event = channel.getCmEvent(Endpoint.WAIT_MS);
                if (event != null && event.getConnIdPriv() != null) {
                    dispatch(event, domain, reception);
                }
            } catch (IOException e) {
                domain.log().warn("Cannot take a call: " + DabcException.describe(e));
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
    }

    private void dispatch(RdmaCmEvent event, Domain domain, Reception reception) throws IOException {
        RdmaCmId concerned = event.getConnIdPriv();
        BlockingQueue<RdmaCmEvent> known = accepted.get(concerned);
        if (known != null) {
            known.add(event);
        } else if (concerned.equals(id)) {
            domain.log().warn("No more calls may arrive: " + CmEvents.describe(event));
        } else if (CmEvents.typeOf(event) == EventType.RDMA_CM_EVENT_CONNECT_REQUEST) {
            accept(concerned, domain, reception);
        }
    }

    /** Destroying the id of a request refuses it. */
    private void accept(RdmaCmId request, Domain domain, Reception reception) throws IOException {
        if (!callers.tryAcquire()) {
            request.destroyId();
            return;
        }
        BlockingQueue<RdmaCmEvent> events = new LinkedBlockingQueue<>();
        accepted.put(request, events);
        Endpoint endpoint =
                new Endpoint(domain, request, timeoutMs -> next(events, timeoutMs), () -> accepted.remove(request));
        try {
            domain.execute(() -> answer(endpoint, reception));
        } catch (RejectedExecutionException closing) {
            endpoint.close();
        }
    }

    private static @Nullable RdmaCmEvent next(BlockingQueue<RdmaCmEvent> events, int timeoutMs) throws IOException {
        try {
            return events.poll(timeoutMs, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            throw new InterruptedIOException("the wait for an event was interrupted");
        }
    }

    private void answer(Endpoint endpoint, Reception reception) {
        try (endpoint) {
            boolean admitted;
            try {
                admitted = greet(endpoint, reception);
            } finally {
                callers.release();
            }
            if (admitted) {
                endpoint.serve();
            }
        } catch (IOException callerHasGone) {
            endpoint.domain().log().debug("A call came to nothing: " + DabcException.describe(callerHasGone));
        } catch (RuntimeException e) {
            endpoint.domain().log().warn("Cannot take a call: " + DabcException.describe(e));
        }
    }

    private static boolean greet(Endpoint endpoint, Reception reception) throws IOException {
        String caller = ((InetSocketAddress) endpoint.id().getDestination())
                .getAddress()
                .getHostAddress();
        Greeting greeting = new Greeting(endpoint);
        greeting.establish(false);
        Hello hello;
        InputStream message = null;
        try {
            message = greeting.hear();
            hello = Hello.readFrom(message);
        } catch (IOException e) {
            boolean mute = message == null || e instanceof EOFException;
            if (!endpoint.domain().isClosing()) {
                reception.turnAway(caller, mute ? "it did not say who it is" : DabcException.describe(e));
            }
            return false;
        }
        Optional<String> refusal = reception.refusal(hello, caller);
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        new DataOutputStream(reply).writeUTF(refusal.orElse(""));
        greeting.say(reply);
        if (refusal.isPresent()) {
            greeting.awaitDelivery();
            return false;
        }
        reception.admit(hello, greeting.wire());
        return true;
    }

    /** After the domain's threads have ended. */
    public void close() throws IOException {
        if (id != null) {
            id.destroyId();
        }
        channel.destroyEventChannel();
    }
}
