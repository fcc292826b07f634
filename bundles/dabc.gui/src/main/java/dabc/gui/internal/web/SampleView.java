package dabc.gui.internal.web;

import dabc.core.DabcException;
import dabc.core.Sample;
import dabc.event.Event;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sampled buffer, taken apart.
 *
 * @param format the name of the format that has its type, if one is deployed
 * @param tree its first event
 * @param event the same, if it is an MBS event
 * @param words its first words, if there is no {@code event}
 * @param note why an event could not be shown, or only in part; a tree has notes of its own
 */
record SampleView(
        int type,
        int events,
        int size,
        @Nullable String format,
        @Nullable TreeView tree,
        @Nullable MbsEventView event,
        List<String> words,
        String note) {

    static SampleView of(Sample sample, List<EventFormat> formats) {
        return formats.stream()
                .filter(format -> format.bufferType() == sample.type())
                .findFirst()
                .map(format -> ofFirstEvent(sample, format))
                .orElseGet(() -> ofWords(sample, null, null, ""));
    }

    private static SampleView ofFirstEvent(Sample sample, EventFormat format) {
        EventCursor cursor = format.newCursor().reset(sample.data());
        try {
            if (!cursor.next()) {
                return ofWords(sample, format.name(), null, "");
            }
        } catch (DabcException e) {
            boolean cut = sample.size() > sample.data().limit();
            String note = cut ? "The first event is longer than a sample" : DabcException.describe(e);
            return ofWords(sample, format.name(), null, note);
        }
        TreeView tree = TreeView.of(format.describe(cursor));
        return format.name().equals(Mbs.FORMAT)
                ? ofMbsEvent(sample, cursor, tree)
                : ofWords(sample, format.name(), tree, "");
    }

    private static SampleView ofMbsEvent(Sample sample, Event first, TreeView tree) {
        try {
            MbsEventView event = MbsEventView.of(first, tree);
            String note = MbsEventView.countSubevents(first, TreeView.MAX_CHILDREN + 1) > TreeView.MAX_CHILDREN
                    ? "Only the first " + TreeView.MAX_CHILDREN + " subevents are shown"
                    : "";
            return new SampleView(
                    sample.type(), sample.events(), sample.size(), Mbs.FORMAT, tree, event, List.of(), note);
        } catch (DabcException e) {
            return ofWords(sample, Mbs.FORMAT, tree, DabcException.describe(e));
        }
    }

    private static SampleView ofWords(Sample sample, @Nullable String format, @Nullable TreeView tree, String note) {
        ByteBuffer data = sample.data();
        List<String> words = IntStream.range(0, Math.min(TreeView.MAX_WORDS, data.limit() / Integer.BYTES))
                .mapToObj(word -> HexFormat.of().toHexDigits(data.getInt(Integer.BYTES * word)))
                .toList();
        return new SampleView(sample.type(), sample.events(), sample.size(), format, tree, null, words, note);
    }
}
