package dabc.verbs.internal.rc;

import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import com.ibm.disni.verbs.RdmaConnParam;
import dabc.socket.Wire;
import dabc.verbs.internal.queue.Completions;
import dabc.verbs.internal.queue.Endpoint;
import dabc.verbs.internal.queue.ReceiveQueue;
import dabc.verbs.internal.queue.Region;
import dabc.verbs.internal.queue.SendQueue;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Makes a reliable connection, on which the caller then says hello and gets its answer, one message each. It blocks, on
 * the endpoint's thread.
 */
final class Greeting implements Completions.Handler {
    private static final int LONGEST_BYTES = 1024;
    private static final int HEARD = 0;
    private static final int SAID = LONGEST_BYTES;
    private static final int OPENING = 2 * LONGEST_BYTES;
    private static final byte MOST_RETRIES = 7;

    private final Endpoint endpoint;
    private final Region memory;
    private final Wire wire;
    private int heardBytes = -1;
    private boolean delivered;

    /** Registers all that it can now, so that a lack of memory shows before the peer counts on the connection. */
    Greeting(Endpoint endpoint) throws IOException {
        this.endpoint = endpoint;
        // The greeting's send and the opening's receive may still be there when the wire's queues are full.
        endpoint.createQueues(IbvQP.IBV_QPT_RC, SendQueue.DEPTH + 1, ReceiveQueue.DEPTH + 1);
        memory = endpoint.allocate(OPENING + VerbsWire.WORD_BYTES);
        endpoint.receiveCall(List.of(memory.element(HEARD, LONGEST_BYTES))).execute();
        endpoint.receiveCall(List.of(memory.element(OPENING, VerbsWire.WORD_BYTES)))
                .execute();
        wire = new VerbsWire(
                endpoint, memory.bytes().slice(OPENING, VerbsWire.WORD_BYTES).order(ByteOrder.LITTLE_ENDIAN));
    }

    void establish(boolean calling) throws IOException {
        RdmaConnParam parameters = new RdmaConnParam();
        parameters.setRetry_count(MOST_RETRIES);
        // Credits leave no send without a receive. If one were, it should wait rather than break the connection.
        parameters.setRnr_retry_count(MOST_RETRIES);
        if (calling) {
            endpoint.id().connect(parameters);
        } else {
            endpoint.id().accept(parameters);
        }
        endpoint.expect(EventType.RDMA_CM_EVENT_ESTABLISHED);
    }

    void say(ByteArrayOutputStream message) throws IOException {
        if (message.size() > LONGEST_BYTES) {
            throw new IOException("the RunKey and the Channel take more than " + LONGEST_BYTES + " bytes");
        }
        memory.bytes().put(SAID, message.toByteArray());
        endpoint.sendCall(List.of(memory.element(SAID, message.size()))).execute();
    }

    DataInputStream hear() throws IOException {
        await(() -> heardBytes >= 0);
        byte[] message = new byte[heardBytes];
        memory.bytes().get(HEARD, message);
        return new DataInputStream(new ByteArrayInputStream(message));
    }

    /** Before hanging up on a caller that is to know why. */
    void awaitDelivery() throws IOException {
        await(() -> delivered);
    }

    /** One completion at a time, because what follows the greeting is the wire's. */
    private void await(BooleanSupplier condition) throws IOException {
        long deadlineNs = System.nanoTime() + Endpoint.PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            String ending = endpoint.ending();
            if (!endpoint.completions().pollOne(this)) {
                if (ending != null) {
                    throw new IOException(ending);
                }
                endpoint.requireTime(deadlineNs);
                endpoint.completions().await(Endpoint.WAIT_MS);
                endpoint.lookForEnding(0);
            }
        }
    }

    @Override
    public void sent(long id) {
        delivered = true;
    }

    @Override
    public void received(int bytes) {
        heardBytes = bytes;
    }

    /** Whoever gets it must close it. */
    Wire wire() {
        return wire;
    }
}
