package dabc.verbs.internal.queue;

import com.ibm.disni.verbs.IbvSge;
import com.ibm.disni.verbs.SVCPostRecv;
import dabc.core.Buffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * The receives that are posted. A message's head goes to this queue's memory, and the rest straight into a pool buffer.
 * The port's thread only.
 */
public final class ReceiveQueue {
    public static final int DEPTH = 512;

    /** DiSNI's receive calls cannot be changed, so each of the pool's buffers keeps one, and a head. */
    public record Slot(Buffer buffer, ByteBuffer head, SVCPostRecv call) {}

    private final Endpoint endpoint;
    private final int headBytes;
    private final int overflowBytes;
    private final Region heads;
    private final IdentityHashMap<Buffer, Slot> slots;
    private final ArrayDeque<Slot> posted = new ArrayDeque<>(DEPTH);

    /** @param overflowBytes how much of a message that is too long is taken in and dropped, without an error */
    public ReceiveQueue(Endpoint endpoint, int poolSize, int headBytes, int overflowBytes) {
        this.endpoint = endpoint;
        this.headBytes = headBytes;
        this.overflowBytes = overflowBytes;
        heads = endpoint.allocate(overflowBytes + poolSize * headBytes);
        slots = new IdentityHashMap<>(poolSize);
    }

    public boolean hasRoom() {
        return posted.size() < DEPTH;
    }

    /** Takes over an empty buffer of a registered pool, even if it fails. */
    public void post(Buffer empty) throws IOException {
        Slot slot = slots.get(empty);
        if (slot == null) {
            try {
                slot = slotFor(empty);
            } catch (IOException e) {
                empty.release();
                throw e;
            }
            slots.put(empty, slot);
        }
        posted.add(slot);
        slot.call.execute();
    }

    private Slot slotFor(Buffer empty) throws IOException {
        Domain domain = endpoint.domain();
        int start = overflowBytes + slots.size() * headBytes;
        ByteBuffer head = heads.bytes().slice(start, headBytes).order(ByteOrder.LITTLE_ENDIAN);
        List<IbvSge> elements = new ArrayList<>();
        elements.add(heads.element(start, headBytes));
        elements.add(domain.regionOf(empty).element(domain.offsetOf(empty), empty.size()));
        if (overflowBytes > 0) {
            elements.add(heads.element(0, overflowBytes));
        }
        return new Slot(empty, head, endpoint.receiveCall(elements));
    }

    /** The receive that has just completed. Its buffer is now the caller's. */
    public Slot take() {
        Slot slot = posted.remove();
        slot.head.clear();
        return slot;
    }

    /** After the endpoint has stopped. */
    public void releaseAll() {
        while (!posted.isEmpty()) {
            posted.remove().buffer.release();
        }
    }
}
