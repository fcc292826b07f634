package dabc.mbs.internal.format;

import dabc.event.Event;
import dabc.event.EventTally;
import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import java.util.LinkedHashMap;
import java.util.Map;

/** Counts subevents and their payload. */
final class MbsTally implements EventTally {
    private final SubeventView subevent = new SubeventView();
    private long subevents;
    private long payload;

    @Override
    public void add(Event event) {
        for (subevent.reset((EventView) event); subevent.next(); ) {
            subevents++;
            payload += subevent.payloadSize();
        }
    }

    @Override
    public Map<String, Object> figures() {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("subevents", subevents);
        figures.put("payload", payload);
        return figures;
    }
}
