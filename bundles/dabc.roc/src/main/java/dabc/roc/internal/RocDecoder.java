package dabc.roc.internal;

import dabc.core.DabcName;
import dabc.mbs.SubeventDecoder;
import dabc.mbs.SubeventView;
import dabc.roc.MessageView;
import dabc.roc.internal.format.Messages;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;

/** Prints ROC subevents. Other experiments use the same procids, so the payload must have a ROC's shape too. */
@Component
@DabcName("lmd dump:roc")
public final class RocDecoder implements SubeventDecoder {
    @Override
    public boolean recognizes(SubeventView subevent) {
        int count = subevent.payloadSize() / Messages.BYTES;
        if (subevent.control() != 0 || subevent.payloadSize() % Messages.BYTES != 0 || count < 2) {
            return false;
        }
        return switch (subevent.procId()) {
            case MessageView.PROCID_RAW, MessageView.PROCID_UNMATCHED ->
                message(subevent, 0) == Messages.epoch(subevent.subcrate(), Messages.epochNumber(message(subevent, 0)))
                        && Messages.type(message(subevent, 1)) == Messages.SYNC
                        && Messages.type(message(subevent, count - 1)) == Messages.SYNC;
            case MessageView.PROCID_CALIBRATED -> isCalibrated(subevent, count);
            default -> false;
        };
    }

    private static boolean isCalibrated(SubeventView subevent, int count) {
        for (int i = 0; i < count; i++) {
            long message = message(subevent, i);
            int type = Messages.type(message);
            boolean marker = type == Messages.EPOCH && Messages.roc(message) == 0;
            if (!marker && (i == 0 || (type != Messages.HIT && type != Messages.AUX))) {
                return false;
            }
        }
        return true;
    }

    private static long message(SubeventView subevent, int index) {
        return Messages.read(subevent.data(), subevent.payloadOffset() + Messages.BYTES * index);
    }

    @Override
    public void describe(SubeventView subevent, Consumer<String> lines) {
        for (MessageView message = new MessageView().reset(subevent); message.next(); ) {
            lines.accept(message.toString());
        }
    }
}
