package dabc.roc.internal.event;

import dabc.mbs.SubeventView;
import dabc.roc.MessageView;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What one raw subevent says of its board's clock: the numbers and the times of its two syncs. Reused. */
final class Interval {
    private static final int LONGEST_EPOCH_JUMP = 0x20000;
    private static final int FEWEST_BYTES = 3 * Messages.BYTES;

    int roc;
    int from;
    int to;
    int openingNumber;
    int closingNumber;
    long openingTime;
    long closingTime;

    /** Hits and aux messages. */
    int hits;

    /**
     * Reads a subevent to its end, and says what is wrong with it.
     *
     * @param epochUnknown for each ROC, whether a packet was lost since its last real epoch marker; kept up to date
     */
    @Nullable
    Rejection read(SubeventView subevent, boolean[] epochUnknown) {
        ByteBuffer data = subevent.data();
        from = subevent.payloadOffset();
        to = from + subevent.payloadSize();
        hits = 0;
        boolean raw = subevent.procId() == MessageView.PROCID_RAW;
        if ((!raw && subevent.procId() != MessageView.PROCID_UNMATCHED)
                || to - from < FEWEST_BYTES
                || (to - from) % Messages.BYTES != 0) {
            return Rejection.MALFORMED;
        }
        long marker = Messages.read(data, from);
        long opening = Messages.read(data, from + Messages.BYTES);
        long closing = Messages.read(data, to - Messages.BYTES);
        if (Messages.type(marker) != Messages.EPOCH
                || Messages.type(opening) != Messages.SYNC
                || Messages.type(closing) != Messages.SYNC) {
            return Rejection.MALFORMED;
        }
        roc = Messages.roc(marker);
        openingNumber = Messages.syncNumber(opening);
        closingNumber = Messages.syncNumber(closing);
        openingTime = Messages.time(opening, Messages.epochNumber(marker));
        Rejection fault = walk(data, Messages.epochNumber(marker), closing, epochUnknown);
        return !raw ? Rejection.UNMATCHED : fault != null ? fault : checkSyncs();
    }

    private @Nullable Rejection walk(ByteBuffer data, int firstEpoch, long closing, boolean[] epochUnknown) {
        boolean openedUnknown = epochUnknown[roc];
        boolean jumped = false;
        int epoch = firstEpoch;
        for (int at = from + Messages.BYTES; at < to; at += Messages.BYTES) {
            long message = Messages.read(data, at);
            int type = Messages.type(message);
            if (type == Messages.HIT || type == Messages.AUX) {
                hits++;
            } else if (type == Messages.EPOCH) {
                jumped |= Integer.compareUnsigned(Messages.epochNumber(message) - epoch, LONGEST_EPOCH_JUMP) > 0;
                epoch = Messages.epochNumber(message);
                epochUnknown[roc] = false;
            } else if (Messages.isSystem(message, Messages.PACKET_LOST)) {
                epochUnknown[roc] = true;
            }
        }
        closingTime = Messages.time(closing, epoch);
        return jumped ? Rejection.EPOCH_JUMP : openedUnknown || epochUnknown[roc] ? Rejection.SYNC_UNTIMED : null;
    }

    private @Nullable Rejection checkSyncs() {
        if (Messages.epochOf(openingTime) == Messages.epochOf(closingTime)) {
            return Rejection.ONE_EPOCH;
        }
        if (lengthNs() < 0) {
            return Rejection.EPOCH_JUMP;
        }
        boolean countsEpochs = openingNumber == (Messages.epochOf(openingTime) & Messages.SYNC_MASK)
                && closingNumber == (Messages.epochOf(closingTime) & Messages.SYNC_MASK);
        return roc == 0 && !countsEpochs ? Rejection.MASTER_SYNC : null;
    }

    long lengthNs() {
        return Messages.since(closingTime, openingTime);
    }
}
