package dabc.event;

import dabc.core.Rate;
import dabc.core.RateStyle;
import java.util.function.Consumer;

/** The two meters of a module that moves events, under the names that DABC gives them. */
public final class EventRates {
    private final Rate events = new Rate("EventRate", RateStyle.bar("Ev/s", 20_000), 1, "Events per second");
    private final Rate data =
            new Rate("DataRateKb", RateStyle.bar("KB/s", 10_000), 1024, "Event data per second, with headers");

    public EventRates(Consumer<Rate> publisher) {
        publisher.accept(events);
        publisher.accept(data);
    }

    public void add(long eventCount, long bytes) {
        events.add(eventCount);
        data.add(bytes);
    }
}
