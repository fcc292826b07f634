package dabc.roc.internal.event;

import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.event.EventOutput;
import dabc.event.build.BuildFigures;
import dabc.event.build.BuildOptions;
import dabc.event.build.BuilderInput;
import dabc.event.build.EventBuilder;
import dabc.event.build.NumberRule;
import dabc.mbs.Mbs;
import dabc.roc.MessageView;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import java.util.List;

/** Makes an MBS event of the slices that open with the same sync, with one subevent for each. */
final class SliceComposer implements EventComposer {
    private static final int NONE = -1;

    private final BuildFigures figures;
    private final int boards;
    private int masterCloses;
    private int members;
    private boolean allMatch;

    SliceComposer(BuildFigures figures, int boards) {
        this.figures = figures;
        this.boards = boards;
    }

    /** The builder of these boards' slices. */
    static EventBuilder builder(List<Slicer> slicers, EventOutput output, BuildFigures figures, BuildOptions options) {
        List<BuilderInput> inputs = slicers.stream().map(slicer -> slicer.input).toList();
        int bits = Integer.bitCount(Messages.SYNC_MASK);
        return new EventBuilder(
                inputs,
                new NumberRule(inputs, bits, 0, false),
                new EventBuilder.Composition(new SliceComposer(figures, inputs.size()), bits, Mbs.LARGEST_EVENT_BYTES),
                output,
                figures,
                options);
    }

    @Override
    public int emptyBytes() {
        return Mbs.EVENT_HEADER_BYTES;
    }

    @Override
    public int bytesOf(Event fragment) {
        return Mbs.SUBEVENT_HEADER_BYTES + fragment.size();
    }

    /** Events are numbered as they are built, and not by their syncs. */
    @Override
    public int begin(ByteBuffer out, int at, Event first) {
        Slicer slice = (Slicer) first;
        masterCloses = slice.board == 0 ? slice.closingNumber() : NONE;
        members = 0;
        allMatch = true;
        out.putInt(at + 4, Mbs.TYPE_10_1)
                .putInt(at + 8, Mbs.TRIGGER_ORDINARY << 16)
                .putInt(at + 12, (int) figures.built.get());
        return at + Mbs.EVENT_HEADER_BYTES;
    }

    @Override
    public int add(ByteBuffer out, int at, Event fragment) {
        Slicer slice = (Slicer) fragment;
        boolean matches = slice.closingNumber() == masterCloses;
        allMatch &= matches;
        members++;
        int procId = matches ? MessageView.PROCID_RAW : MessageView.PROCID_UNMATCHED;
        out.putInt(at, lengthWord(bytesOf(slice)))
                .putInt(at + 4, Mbs.TYPE_10_1)
                .putInt(at + 8, procId | slice.roc() << 16)
                .put(at + Mbs.SUBEVENT_HEADER_BYTES, slice.data(), slice.offset(), slice.size());
        return at + bytesOf(slice);
    }

    @Override
    public void end(ByteBuffer out, int start, int at) {
        out.putInt(start, lengthWord(at - start));
        // The builder itself counts the events that lack a board.
        figures.incomplete.add(members == boards && !allMatch ? 1 : 0);
    }

    private static int lengthWord(int bytes) {
        return (bytes - 8) / 2;
    }
}
