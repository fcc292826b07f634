package dabc.verbs.internal.rc;

import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import dabc.core.DabcException;
import dabc.socket.Hello;
import dabc.socket.Wire;
import dabc.verbs.internal.queue.Domain;
import dabc.verbs.internal.queue.Endpoint;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;

/** Calls another node. The thread that makes a connection stays with it, to wait for its events. */
public final class Caller {
    private Caller() {}

    public static CompletableFuture<Wire> dial(Domain domain, String address, Hello hello) {
        CompletableFuture<Wire> result = new CompletableFuture<>();
        domain.execute(() -> {
            try (Endpoint endpoint = Endpoint.create(domain, RdmaCm.RDMA_PS_TCP)) {
                result.complete(call(endpoint, parse(address), hello));
                endpoint.serve();
            } catch (IOException | RuntimeException e) {
                result.completeExceptionally(new DabcException(DabcException.describe(e) + " (at " + address + ")", e));
            }
        });
        return result;
    }

    private static InetSocketAddress parse(String address) throws IOException {
        String[] parts = address.split(":", -1);
        if (parts.length != 2 || !parts[1].matches("\\d{1,5}") || Integer.parseInt(parts[1]) > Character.MAX_VALUE) {
            throw new IOException("its address is not of the form HOST:PORT");
        }
        return new InetSocketAddress(InetAddress.getByName(parts[0]), Integer.parseInt(parts[1]));
    }

    private static Wire call(Endpoint endpoint, InetSocketAddress peer, Hello hello) throws IOException {
        endpoint.resolve(peer);
        endpoint.id().resolveRoute((int) Endpoint.PATIENCE.toMillis());
        endpoint.expect(EventType.RDMA_CM_EVENT_ROUTE_RESOLVED);
        Greeting greeting = new Greeting(endpoint);
        greeting.establish(true);
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        hello.writeTo(message);
        greeting.say(message);
        String refusal = greeting.hear().readUTF();
        if (!refusal.isEmpty()) {
            throw new IOException(refusal);
        }
        return greeting.wire();
    }
}
