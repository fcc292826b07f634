package dabc.mbs.internal.format;

import dabc.core.DabcName;
import dabc.event.EventComposer;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import org.osgi.service.component.annotations.Component;

/** MBS events, in LMD files. */
@Component(service = EventFormat.class)
@DabcName(EventFormat.PREFIX + MbsFormat.NAME)
public final class MbsFormat implements EventFormat {
    public static final String NAME = "mbs";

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
}
