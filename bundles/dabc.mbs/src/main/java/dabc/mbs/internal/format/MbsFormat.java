package dabc.mbs.internal.format;

import dabc.core.DabcName;
import dabc.core.control.Nodes;
import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.event.EventTree;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventDecoder;
import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** MBS events, in LMD files. */
@Component(service = EventFormat.class)
@DabcName(EventFormat.PREFIX + MbsFormat.NAME)
public final class MbsFormat implements EventFormat {
    public static final String NAME = Mbs.FORMAT;

    private final MbsTree tree;

    @Reference
    private volatile List<SubeventDecoder> startedDecoders = List.of();

    /** A decoder's name starts its bundle. One without a name is used if its bundle runs anyway. */
    @Activate
    public MbsFormat(@Reference Nodes nodes) {
        tree = new MbsTree(() -> Stream.concat(
                        nodes.services(SubeventDecoder.class, MbsTree.DECODER_PREFIX).stream(),
                        startedDecoders.stream())
                .distinct()
                .toList());
    }

    /** Outside a framework, where there are no plug-ins. */
    public MbsFormat() {
        this(List.of());
    }

    MbsFormat(List<SubeventDecoder> decoders) {
        tree = new MbsTree(() -> decoders);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public int bufferType() {
        return Mbs.BUFFER_TYPE;
    }

    @Override
    public int numberBits() {
        return Integer.SIZE;
    }

    @Override
    public int maxEventBytes() {
        return Mbs.LARGEST_EVENT_BYTES;
    }

    @Override
    public EventCursor newCursor() {
        return new EventView();
    }

    @Override
    public EventComposer newComposer() {
        return new MbsComposer();
    }

    @Override
    public void describeInto(Event event, EventTree root) {
        tree.fill(event, root);
    }
}
