package dabc.verbs.internal.queue;

import com.ibm.disni.verbs.IbvCQ;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.IbvWC.IbvWcStatus;
import com.ibm.disni.verbs.SVCPollCq;
import com.ibm.disni.verbs.SVCReqNotify;
import java.io.IOException;
import java.util.Arrays;

/**
 * A queue pair's completion queue. The port's thread polls it for as long as it gives something, and only then asks for
 * an event, which the endpoint's thread waits for. So a busy connection makes no system call.
 */
public final class Completions {
    /** The id of every receive; they complete in order. A send's id is 0 or more. */
    static final long RECEIVE = -1;

    private static final int BATCH = 64;

    public interface Handler {
        /** This send has completed, and all before it. */
        void sent(long id);

        /** The oldest receive has completed. */
        void received(int bytes) throws IOException;
    }

    private final IbvCQ cq;
    private final IbvWC[] entries = new IbvWC[BATCH];
    private final SVCPollCq many;
    private final SVCPollCq one;
    private final SVCReqNotify notification;
    private volatile boolean armed;

    Completions(IbvCQ cq) throws IOException {
        this.cq = cq;
        Arrays.setAll(entries, unused -> new IbvWC());
        many = cq.poll(entries, BATCH);
        one = cq.poll(entries, 1);
        notification = cq.reqNotification(false);
    }

    /** Handles a batch. True means to call again soon; after false an event will come. */
    public boolean poll(Handler handler) throws IOException {
        return poll(many, handler);
    }

    public boolean pollOne(Handler handler) throws IOException {
        return poll(one, handler);
    }

    private boolean poll(SVCPollCq call, Handler handler) throws IOException {
        int count = call.execute().getPolls();
        if (count == 0 && !armed) {
            armed = true;
            notification.execute();
            // What completed just before the request gives no event.
            count = call.execute().getPolls();
        }
        int failure = handle(count, handler);
        if (failure != 0) {
            // Receives that succeeded may lie behind a send that failed.
            while (count > 0) {
                count = call.execute().getPolls();
                handle(count, handler);
            }
            throw new IOException(describe(failure));
        }
        return count > 0;
    }

    /** Gives the status of the first that failed, or 0. */
    private int handle(int count, Handler handler) throws IOException {
        int failure = 0;
        for (int i = 0; i < count; i++) {
            IbvWC entry = entries[i];
            if (entry.getStatus() != 0) {
                failure = failure == 0 ? entry.getStatus() : failure;
            } else if (entry.getWr_id() == RECEIVE) {
                handler.received(entry.getByte_len());
            } else {
                handler.sent(entry.getWr_id());
            }
        }
        return failure;
    }

    private static String describe(int code) {
        IbvWcStatus[] known = IbvWcStatus.values();
        IbvWcStatus status = code > 0 && code < known.length ? known[code] : IbvWcStatus.IBV_WC_GENERAL_ERR;
        return switch (status) {
            case IBV_WC_WR_FLUSH_ERR -> Endpoint.CLOSED;
            case IBV_WC_RETRY_EXC_ERR -> "its adapter does not answer (" + status + "); check the node and the link";
            case IBV_WC_LOC_LEN_ERR -> "it sent a message that is longer than BufferSize";
            default -> "a transfer failed with status " + code + " (" + status + ")";
        };
    }

    /** Says whether an event came. One thread at a time. */
    public boolean await(int timeoutMs) throws IOException {
        boolean rang = cq.getChannel().getCqEvent(cq, timeoutMs);
        if (rang) {
            cq.ackEvents(1);
            armed = false;
        }
        return rang;
    }
}
