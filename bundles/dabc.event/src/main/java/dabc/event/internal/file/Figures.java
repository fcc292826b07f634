package dabc.event.internal.file;

import dabc.core.FileFormat;
import dabc.event.Event;
import dabc.event.EventFormat;
import dabc.event.EventTally;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** What identifies a sequence of events, whatever file or server it came from. */
public final class Figures implements EventScanner.Visitor {
    private final CRC32 crc = new CRC32();
    private @Nullable EventFormat format;
    private @Nullable EventTally tally;
    private EventRange range = new EventRange(Long.SIZE);
    private long bytes;

    @Override
    public void begin(EventFormat next) {
        if (format == null) {
            range = new EventRange(next.numberBits());
            tally = next.newTally().orElse(null);
        }
        format = Formats.requireSame(format, next);
    }

    @Override
    public boolean visit(Event event) {
        range.append(event.number());
        bytes += event.size();
        if (tally != null) {
            tally.add(event);
        }
        update(crc, event);
        return true;
    }

    /** Adds an event's bytes to a CRC. */
    public static void update(CRC32 crc, Event event) {
        ByteBuffer data = event.data();
        int position = data.position();
        int limit = data.limit();
        crc.update(data.limit(event.offset() + event.size()).position(event.offset()));
        data.limit(limit).position(position);
    }

    /** Numbers, but the CRC as text; first and last are null if there is no event. */
    public Map<String, @Nullable Object> byName() {
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        Map<String, Object> own = tally == null ? Map.of() : tally.figures();
        all.put("events", events());
        all.putAll(own);
        all.putIfAbsent("bytes", bytes);
        all.putIfAbsent("first", events() == 0 ? null : unsigned(range.first()));
        all.putIfAbsent("last", events() == 0 ? null : unsigned(range.last()));
        all.putIfAbsent("gaps", range.gaps());
        all.putIfAbsent("crc", String.format("%08x", crc.getValue()));
        return all;
    }

    private static Number unsigned(long number) {
        return number >= 0 ? (Number) number : new BigInteger(Long.toUnsignedString(number));
    }

    public long events() {
        return range.events();
    }

    public FileFormat.Contents contents() {
        return new FileFormat.Contents(
                events(), bytes, range.first(), range.last(), range.gaps(), (int) crc.getValue());
    }

    String summary() {
        return events() == 0
                ? "no events"
                : events() + " whole events, " + unsigned(range.first()) + " to " + unsigned(range.last());
    }

    public static String text(Map<String, @Nullable Object> figures) {
        StringJoiner lines = new StringJoiner("\n");
        figures.forEach((name, value) -> lines.add(String.format("%-10s %s", name, value == null ? "-" : value)));
        return lines.toString();
    }

    public String json() {
        StringJoiner fields = new StringJoiner(", ", "{", "}");
        byName().forEach((name, value) ->
                fields.add("\"" + name + "\": " + (value instanceof String ? "\"" + value + "\"" : value)));
        return fields.toString();
    }
}
