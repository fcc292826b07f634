package dabc.event.internal.merge;

import dabc.event.Event;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds whether segments have the same events or other ones under the same numbers. It compares only at the first
 * numbers of each segment, since two ranges that overlap do so at the beginning of one.
 */
final class Overlaps {
    private static final int MAX_SAMPLES = 1 << 19;
    private static final long MAX_SAMPLE_BYTES = 16 << 20;

    /** Fewer may be strays, or the fragments of an event that was not joined. */
    private static final int MIN_CONFLICTS = 3;

    @SuppressWarnings("ArrayRecordComponent") // Samples are never compared as records.
    private record Sample(int segment, long content, byte @Nullable [] bytes) {}

    private final EventFormat format;
    private final EventCursor fullerCursor;
    private final EventCursor copyCursor;
    private final List<Segment> segments;
    private final Map<Long, List<Sample>> samples = new HashMap<>();

    /** For two segments, their copies less their conflicts. */
    private final int[][] agreement;

    private int current;
    private long eventsOfCurrent;
    private int sampleCount;
    private long sampleBytes;

    Overlaps(EventFormat format, List<Segment> segments) {
        this.format = format;
        this.segments = segments;
        fullerCursor = format.newCursor();
        copyCursor = format.newCursor();
        agreement = new int[segments.size()][segments.size()];
        for (Segment segment : segments) {
            segment.firstNumbers().forEach(number -> samples.put(number, new ArrayList<>()));
        }
    }

    /** Takes all events once more, in their order. */
    void add(Event event, LongSupplier content) {
        while (eventsOfCurrent == segments.get(current).chain().events()) {
            current++;
            eventsOfCurrent = 0;
        }
        eventsOfCurrent++;
        List<Sample> ofNumber = samples.get(event.number());
        if (ofNumber == null
                || sampleCount == MAX_SAMPLES
                || (!ofNumber.isEmpty() && ofNumber.get(ofNumber.size() - 1).segment == current)) {
            return;
        }
        byte[] bytes = null;
        if (sampleBytes + event.size() <= MAX_SAMPLE_BYTES) {
            bytes = new byte[event.size()];
            event.data().get(event.offset(), bytes);
            sampleBytes += bytes.length;
        }
        ofNumber.add(new Sample(current, content.getAsLong(), bytes));
        sampleCount++;
    }

    /** After the last event. */
    void compare() {
        samples.forEach((number, ofNumber) -> {
            for (Sample one : ofNumber) {
                if (segments.get(one.segment).firstNumbers().contains(number)) {
                    ofNumber.forEach(other -> agreement[one.segment][other.segment] += agreementOf(one, other));
                }
            }
        });
        samples.clear();
    }

    private int agreementOf(Sample one, Sample other) {
        if (one.content == other.content) {
            return 1;
        }
        if (one.content >>> Integer.SIZE == other.content >>> Integer.SIZE) {
            return -1;
        }
        byte[] fuller = one.content > other.content ? one.bytes : other.bytes;
        byte[] copy = one.content > other.content ? other.bytes : one.bytes;
        if (fuller == null || copy == null) {
            return 0;
        }
        return format.includes(CopyFilter.view(fullerCursor, fuller), CopyFilter.view(copyCursor, copy)) ? 1 : -1;
    }

    boolean hasCopies(Segment one, List<Segment> others) {
        return others.stream().anyMatch(other -> !other.equals(one) && between(one, other) + between(other, one) > 0);
    }

    boolean conflicts(Segment one, List<Segment> others) {
        int ofItsNumbers = 0;
        for (Segment other : others) {
            ofItsNumbers += Math.min(0, between(one, other));
            if (between(other, one) <= -MIN_CONFLICTS) {
                return true;
            }
        }
        return ofItsNumbers <= -MIN_CONFLICTS;
    }

    private int between(Segment one, Segment other) {
        return agreement[one.index()][other.index()];
    }
}
