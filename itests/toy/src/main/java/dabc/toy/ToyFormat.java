package dabc.toy;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.event.EventTree;
import dabc.event.file.FileLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.osgi.service.component.annotations.Component;

/** Toy events, in files that end in {@code .toy}. */
@Component(service = EventFormat.class)
@DabcName(EventFormat.PREFIX + ToyFormat.NAME)
public final class ToyFormat implements EventFormat {
    static final String NAME = "toy";
    static final int BUFFER_TYPE = 7001;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public int bufferType() {
        return BUFFER_TYPE;
    }

    @Override
    public int numberBits() {
        return Short.SIZE;
    }

    @Override
    public int maxEventBytes() {
        return ToyBytes.MAX_EVENT_BYTES;
    }

    @Override
    public EventCursor newCursor() {
        return new ToyCursor();
    }

    @Override
    public EventComposer newComposer() {
        return new ToyComposer();
    }

    @Override
    public FileLayout fileLayout() {
        return new ToyLayout();
    }

    @Override
    public void describeInto(Event event, EventTree root) {
        ByteBuffer data = event.data();
        int end = event.offset() + event.size();
        for (int at = event.offset() + ToyBytes.HEADER_BYTES; at < end; ) {
            int samples = end - at < ToyBytes.BLOCK_HEADER_BYTES ? 0 : ToyBytes.get(data, at + 1, 1);
            int bytes = ToyBytes.blockBytes(samples);
            if (bytes > end - at) {
                throw new DabcException("a block claims " + bytes + " bytes where " + (end - at) + " are left");
            }
            int firstSample = at + ToyBytes.BLOCK_HEADER_BYTES;
            root.addChild("block")
                    .addField("source", ToyBytes.get(data, at, 1))
                    .addField("samples", samples)
                    .setWords(data, firstSample, Short.BYTES * samples, Short.BYTES, ByteOrder.BIG_ENDIAN);
            at += bytes;
        }
    }
}
