package dabc.mbs.internal.format;

import dabc.core.DabcException;
import dabc.event.Event;
import dabc.event.EventTree;
import dabc.mbs.EventView;
import dabc.mbs.SubeventDecoder;
import dabc.mbs.SubeventView;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Describes an MBS event: a child for each subevent, with the lines of the first decoder that recognizes it. */
final class MbsTree {
    static final String DECODER_PREFIX = "lmd dump:";

    /** Looking for plug-ins takes longer than describing an event, but they may be deployed at any time. */
    private static final long LOOKUP_INTERVAL_NS = TimeUnit.SECONDS.toNanos(1);

    private final Supplier<List<SubeventDecoder>> lookup;
    private List<SubeventDecoder> known = List.of();
    private long nextLookupNs = System.nanoTime();

    MbsTree(Supplier<List<SubeventDecoder>> lookup) {
        this.lookup = lookup;
    }

    private synchronized List<SubeventDecoder> decoders() {
        if (System.nanoTime() - nextLookupNs >= 0) {
            known = lookup.get();
            nextLookupNs = System.nanoTime() + LOOKUP_INTERVAL_NS;
        }
        return known;
    }

    void fill(Event event, EventTree root) {
        List<SubeventDecoder> decoders = root.wantsLines() ? decoders() : List.of();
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
            decode(subevent, decoders, child);
        }
    }

    private static void decode(SubeventView subevent, List<SubeventDecoder> decoders, EventTree node) {
        for (SubeventDecoder decoder : decoders) {
            try {
                if (decoder.recognizes(subevent)) {
                    decoder.describe(subevent, node::addLine);
                    return;
                }
            } catch (RuntimeException e) {
                node.addField("decoder failed", decoder.getClass().getName() + ": " + DabcException.describe(e));
                return;
            }
        }
    }
}
