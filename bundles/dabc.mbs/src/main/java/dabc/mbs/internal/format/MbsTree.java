package dabc.mbs.internal.format;

import dabc.event.Event;
import dabc.event.EventTree;
import dabc.mbs.EventView;
import dabc.mbs.SubeventDecoder;
import dabc.mbs.SubeventView;
import java.nio.ByteOrder;
import java.util.List;

/** Describes an MBS event: a child for each subevent, with the lines of the first decoder that recognizes it. */
final class MbsTree {
    private MbsTree() {}

    static void fill(Event event, EventTree root, List<SubeventDecoder> decoders) {
        EventView view = new EventView().reset(event.data(), event.offset(), event.offset() + event.size());
        view.next();
        for (SubeventView subevent = new SubeventView().reset(view); subevent.next(); ) {
            EventTree child = root.addChild("subevent")
                    .addField("procid", subevent.procId())
                    .addField("subcrate", subevent.subcrate())
                    .addField("control", subevent.control())
                    .addField("type", subevent.type() + "/" + subevent.subtype())
                    .addField("bytes", subevent.payloadSize())
                    .setWords(
                            subevent.data(),
                            subevent.payloadOffset(),
                            subevent.payloadSize(),
                            Integer.BYTES,
                            ByteOrder.LITTLE_ENDIAN);
            for (SubeventDecoder decoder : decoders) {
                if (decoder.recognizes(subevent)) {
                    decoder.describe(subevent, child::addLine);
                    break;
                }
            }
        }
    }
}
