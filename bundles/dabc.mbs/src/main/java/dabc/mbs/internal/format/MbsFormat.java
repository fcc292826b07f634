package dabc.mbs.internal.format;

import dabc.core.DabcName;
import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.event.EventTree;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventDecoder;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** MBS events, in LMD files. */
@Component(service = EventFormat.class)
@DabcName(EventFormat.PREFIX + MbsFormat.NAME)
public final class MbsFormat implements EventFormat {
    public static final String NAME = Mbs.FORMAT;

    @Reference
    private volatile List<SubeventDecoder> decoders = List.of();

    public MbsFormat() {}

    MbsFormat(List<SubeventDecoder> decoders) {
        this.decoders = decoders;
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
        MbsTree.fill(event, root, decoders);
    }
}
