package dabc.mbs.internal.cli;

import dabc.core.FileFormat;
import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** What identifies a sequence of events, whatever file or server it came from. */
public final class Figures {
    private final CRC32 crc = new CRC32();
    private final SubeventView subevent = new SubeventView();
    private long events;
    private long subevents;
    private long payload;
    private long bytes;
    private long first;
    private long last;
    private long gaps;

    /** The figures of all events in these files or from these servers. */
    public static Figures of(List<String> sources) {
        Figures figures = new Figures();
        new EventScanner(event -> figures.add(event) > 0).scan(sources);
        return figures;
    }

    /** Gives the number of events so far. */
    public long add(EventView event) {
        if (events == 0) {
            first = event.number();
        } else if ((int) event.number() != (int) (last + 1)) {
            gaps++;
        }
        last = event.number();
        bytes += event.size();
        for (subevent.reset(event); subevent.next(); ) {
            subevents++;
            payload += subevent.payloadSize();
        }
        ByteBuffer data = event.data();
        int position = data.position();
        int limit = data.limit();
        crc.update(data.limit(event.offset() + event.size()).position(event.offset()));
        data.limit(limit).position(position);
        return ++events;
    }

    /** Numbers, but the CRC as text; first and last are null if there is no event. */
    public Map<String, @Nullable Object> byName() {
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        all.put("events", events);
        all.put("subevents", subevents);
        all.put("payload", payload);
        all.put("bytes", bytes);
        all.put("first", events == 0 ? null : first);
        all.put("last", events == 0 ? null : last);
        all.put("gaps", gaps);
        all.put("crc", String.format("%08x", crc.getValue()));
        return all;
    }

    public long events() {
        return events;
    }

    public long subevents() {
        return subevents;
    }

    public long gaps() {
        return gaps;
    }

    long bytes() {
        return bytes;
    }

    public FileFormat.Contents contents() {
        return new FileFormat.Contents(events, bytes, first, last, gaps, (int) crc.getValue());
    }

    String summary() {
        return events == 0 ? "no events" : events + " whole events, " + first + " to " + last;
    }

    String text() {
        StringJoiner lines = new StringJoiner("\n");
        byName().forEach((name, value) -> lines.add(String.format("%-10s %s", name, value == null ? "-" : value)));
        return lines.toString();
    }

    String json() {
        StringJoiner fields = new StringJoiner(", ", "{", "}");
        byName().forEach((name, value) ->
                fields.add("\"" + name + "\": " + (value instanceof String ? "\"" + value + "\"" : value)));
        return fields.toString();
    }
}
