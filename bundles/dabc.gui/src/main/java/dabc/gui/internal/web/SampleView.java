package dabc.gui.internal.web;

import dabc.core.DabcException;
import dabc.core.Sample;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventDecoder;
import dabc.mbs.SubeventView;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sampled buffer, taken apart.
 *
 * @param event its first event, if it holds MBS events
 * @param words else its first words
 * @param note why an event could not be shown, or only in part
 */
record SampleView(int type, int events, int size, @Nullable Event event, List<String> words, String note) {
    private static final int MOST_WORDS = 256;
    private static final int MOST_SUBEVENTS = 200;

    record Event(long number, int trigger, int size, List<Subevent> subevents) {}

    /** @param lines what a plug-in that knows the format makes of it */
    record Subevent(
            int procId,
            int subcrate,
            int control,
            int type,
            int subtype,
            int size,
            List<String> words,
            List<String> lines) {}

    static SampleView of(Sample sample, List<SubeventDecoder> decoders) {
        ByteBuffer data = sample.data();
        String note = "";
        try {
            EventView event = new EventView().reset(data);
            if (sample.type() == Mbs.BUFFER_TYPE && event.next()) {
                List<Subevent> subevents = new ArrayList<>();
                SubeventView view = new SubeventView().reset(event);
                while (subevents.size() < MOST_SUBEVENTS && view.next()) {
                    subevents.add(subevent(view, decoders));
                }
                Event first = new Event(event.number(), event.trigger(), event.size(), subevents);
                note = view.next() ? "Only the first " + MOST_SUBEVENTS + " subevents are shown" : "";
                return new SampleView(sample.type(), sample.events(), sample.size(), first, List.of(), note);
            }
        } catch (DabcException e) {
            note = sample.size() > data.limit() ? "The first event is longer than a sample" : DabcException.describe(e);
        }
        return new SampleView(sample.type(), sample.events(), sample.size(), null, words(data, 0, data.limit()), note);
    }

    private static Subevent subevent(SubeventView view, List<SubeventDecoder> decoders) {
        List<String> lines = new ArrayList<>();
        decoders.stream()
                .filter(decoder -> decoder.recognizes(view))
                .findFirst()
                .ifPresent(decoder -> decoder.describe(view, lines::add));
        return new Subevent(
                view.procId(),
                view.subcrate(),
                view.control(),
                view.type(),
                view.subtype(),
                view.payloadSize(),
                words(view.data(), view.payloadOffset(), view.payloadSize()),
                lines.stream().limit(MOST_WORDS).toList());
    }

    private static List<String> words(ByteBuffer data, int offset, int bytes) {
        return IntStream.range(0, Math.min(MOST_WORDS, bytes / Integer.BYTES))
                .mapToObj(word -> HexFormat.of().toHexDigits(data.getInt(offset + Integer.BYTES * word)))
                .toList();
    }
}
