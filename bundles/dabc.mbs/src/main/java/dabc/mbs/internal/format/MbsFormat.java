package dabc.mbs.internal.format;

import dabc.core.DabcName;
import dabc.core.control.Nodes;
import dabc.event.BatchComposer;
import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.event.EventInput;
import dabc.event.EventOutput;
import dabc.event.EventServers;
import dabc.event.EventTally;
import dabc.event.EventTree;
import dabc.event.file.FileLayout;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventDecoder;
import dabc.mbs.SubeventView;
import dabc.mbs.internal.net.MbsServers;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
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
    public FileLayout fileLayout() {
        return new LmdLayout();
    }

    @Override
    public Optional<EventTally> newTally() {
        return Optional.of(new MbsTally());
    }

    @Override
    public Optional<EventServers> servers() {
        return Optional.of(new MbsServers());
    }

    /** Whether all subevents of the copy are in the fuller one, in the same order. */
    @Override
    public boolean includes(Event fuller, Event copy) {
        SubeventView all = new SubeventView().reset((EventView) fuller);
        for (SubeventView one = new SubeventView().reset((EventView) copy); one.next(); ) {
            do {
                if (!all.next()) {
                    return false;
                }
            } while (!bytesOf(all).equals(bytesOf(one)));
        }
        return true;
    }

    private static ByteBuffer bytesOf(SubeventView subevent) {
        return subevent.data().slice(subevent.offset(), subevent.size());
    }

    @Override
    public Optional<BatchComposer> newBatchComposer(
            List<EventInput> inputs, EventOutput output, int numberBits, BatchComposer.Listener listener) {
        return Optional.of(new MbsBatchComposer(inputs, output, numberBits, listener));
    }

    @Override
    public void describeInto(Event event, EventTree root) {
        tree.fill(event, root);
    }
}
