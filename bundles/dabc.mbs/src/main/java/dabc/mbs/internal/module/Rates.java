package dabc.mbs.internal.module;

import dabc.core.Rate;
import dabc.core.RateStyle;
import java.util.function.Consumer;

/** The two meters of the original's combiner. */
final class Rates {
    final Rate events = new Rate("EventRate", RateStyle.bar("Ev/s", 20_000), 1, "Events per second");
    final Rate data =
            new Rate("DataRateKb", RateStyle.bar("KB/s", 10_000), 1024, "Event data per second, with headers");

    Rates(Consumer<Rate> publisher) {
        publisher.accept(events);
        publisher.accept(data);
    }

    void add(long eventCount, long bytes) {
        events.add(eventCount);
        data.add(bytes);
    }
}
