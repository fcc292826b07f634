package dabc.verbs.internal.queue;

import static java.util.Objects.requireNonNull;

import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.SVCPostSend;
import dabc.core.Buffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * The sends that are under way. A message is a head from this queue's memory, and then a buffer's segments from where
 * they lie. Only a buffer with more segments than one request takes is copied. The port's thread only.
 */
public final class SendQueue {
    public static final int DEPTH = 128;

    /** One completion stands for this many sends, or fewer at the end of a batch. */
    private static final int SIGNAL_EVERY = 16;

    private final Endpoint endpoint;
    private final Domain domain;
    private final int headBytes;
    private final Region heads;

    /** By the number of payload elements, which a call cannot change. */
    private final SVCPostSend[] calls;

    private final @Nullable Buffer[] underWay = new Buffer[DEPTH];
    private @Nullable Region copy;
    private long copyUser;

    // Sends are numbered from 1.
    private long posted;
    private long completed;

    public SendQueue(Endpoint endpoint, int headBytes) throws IOException {
        this.endpoint = endpoint;
        this.headBytes = headBytes;
        domain = endpoint.domain();
        heads = endpoint.allocate(DEPTH * headBytes);
        calls = new SVCPostSend[endpoint.sendElements()];
        for (int i = 0; i < calls.length; i++) {
            calls[i] = endpoint.sendCall(Collections.nCopies(i + 1, heads.element(0, headBytes)));
        }
    }

    public boolean hasRoom() {
        return posted - completed < DEPTH;
    }

    /** Whether this buffer can be posted now. Throws if it needs memory that cannot be registered. */
    public boolean accepts(Buffer buffer) {
        if (elementsOf(buffer) < calls.length) {
            return hasRoom();
        }
        if (copyUser > completed) {
            return false;
        }
        if (copy == null || copy.bytes().capacity() < buffer.size()) {
            copy = endpoint.allocate(Integer.highestOneBit(buffer.size() - 1) << 1);
        }
        return hasRoom();
    }

    /** Empty segments are left out: to some adapters a length of 0 means 2 GiB. */
    private static int elementsOf(@Nullable Buffer buffer) {
        int count = 0;
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            count += segment.data().hasRemaining() ? 1 : 0;
        }
        return count;
    }

    /** Where the head of the next message is put. */
    public ByteBuffer head() {
        int start = slotOf(posted + 1) * headBytes;
        return heads.bytes().limit(start + headBytes).position(start);
    }

    private static int slotOf(long send) {
        return (int) (send % DEPTH);
    }

    /**
     * Sends so much of the {@link #head()}, and a buffer that was accepted, which is released when it has gone.
     *
     * @param last false only if another send is sure to follow
     */
    public void post(int headLength, @Nullable Buffer buffer, boolean last) throws IOException {
        posted++;
        underWay[slotOf(posted)] = buffer;
        int elements = elementsOf(buffer);
        boolean copied = elements >= calls.length;
        SVCPostSend call = calls[copied ? 1 : elements];
        SVCPostSend.SendWRMod request = call.getWrMod(0);
        point(request.getSgeMod(0), heads, slotOf(posted) * headBytes, headLength);
        if (copied) {
            gatherByCopy(requireNonNull(buffer), request.getSgeMod(1));
        } else {
            gather(buffer, request);
        }
        request.setWr_id(posted);
        request.setSend_flags(last || copied || posted % SIGNAL_EVERY == 0 ? IbvSendWR.IBV_SEND_SIGNALED : 0);
        call.execute();
    }

    private void gather(@Nullable Buffer buffer, SVCPostSend.SendWRMod request) {
        int index = 1;
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            int length = segment.data().remaining();
            if (length > 0) {
                point(request.getSgeMod(index++), domain.regionOf(segment), domain.offsetOf(segment), length);
            }
        }
    }

    private void gatherByCopy(Buffer buffer, SVCPostSend.SgeMod element) {
        Region target = requireNonNull(copy);
        int length = 0;
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            ByteBuffer data = segment.data();
            target.bytes().put(length, data, data.position(), data.remaining());
            length += data.remaining();
        }
        point(element, target, 0, length);
        copyUser = posted;
        domain.countCopy();
    }

    private static void point(SVCPostSend.SgeMod element, Region region, int offset, int length) {
        element.setAddr(region.key().getAddr() + offset);
        element.setLength(length);
        element.setLkey(region.key().getLkey());
    }

    public void completed(long send) {
        while (completed < send) {
            int slot = slotOf(++completed);
            Buffer buffer = underWay[slot];
            if (buffer != null) {
                underWay[slot] = null;
                buffer.release();
            }
        }
    }

    public boolean isIdle() {
        return completed == posted;
    }

    /** After the endpoint has stopped. */
    public void releaseAll() {
        completed(posted);
    }
}
