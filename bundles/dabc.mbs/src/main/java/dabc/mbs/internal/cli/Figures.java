package dabc.mbs.internal.cli;

import dabc.core.FileFormat;
import dabc.event.file.EventTools;
import dabc.mbs.internal.format.MbsFormat;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code dabc lmd info} prints. */
public record Figures(Map<String, @Nullable Object> byName) {
    /** The figures of all events in these files or from these servers. */
    public static Figures of(List<String> sources) {
        return new Figures(new EventTools(new MbsFormat()).figures(sources));
    }

    private long number(String name) {
        return byName.get(name) instanceof Long value ? value : 0;
    }

    public long events() {
        return number("events");
    }

    public long subevents() {
        return number("subevents");
    }

    public long gaps() {
        return number("gaps");
    }

    String text() {
        return EventTools.asText(byName);
    }

    public FileFormat.Contents contents() {
        int crc = HexFormat.fromHexDigits(String.valueOf(byName.get("crc")));
        return new FileFormat.Contents(events(), number("bytes"), number("first"), number("last"), gaps(), crc);
    }
}
