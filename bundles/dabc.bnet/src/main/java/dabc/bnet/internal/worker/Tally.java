package dabc.bnet.internal.worker;

import dabc.bnet.Packet;
import dabc.core.Alarm;
import dabc.core.Counter;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.Rate;
import dabc.core.RateStyle;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** The test builder's account of its events. */
final class Tally {
    static final Duration PERIOD = Duration.ofSeconds(1);

    private final Log log;
    private final Rate rate = new Rate("EventRate", RateStyle.bar("Ev/s", 10_000), 1, "Events built");
    private final Counter built = new Counter("EventsBuilt", Counter.Kind.BUILT, "events", "Events sent to the output");
    private final Counter incomplete = new Counter("EventsIncomplete", "events", "Events that lacked a sender");
    private final Counter lost = new Counter(
            "FragmentsLost",
            Counter.Kind.FAULT,
            "events",
            "Senders' events that were missing, unless DoHalt had ended their sender");
    private final Alarm gaps;
    private long incompleteBefore;

    Tally(Consumer<Parameter> publisher, Log log) {
        this.log = log;
        gaps = new Alarm("IncompleteEvents", "Events are being built without all senders", log);
        List.of(rate, built, incomplete, lost, gaps).forEach(publisher);
    }

    void count() {
        built.increment();
        rate.add(1);
    }

    /** An event of this packet has nothing from so many senders. */
    void lacks(int senders, Packet packet) {
        incomplete.increment();
        lost.add(packet.isCutByHalt() ? 0 : senders);
    }

    void watch() {
        if (incomplete.get() == incompleteBefore) {
            gaps.clear();
        } else {
            gaps.raise("Events lack the data of a sender");
        }
        incompleteBefore = incomplete.get();
    }

    void sumUp() {
        if (incomplete.get() == 0) {
            log.info(built.get() + " events built, all complete");
        } else {
            log.warn(built.get() + " events built; " + incomplete.get() + " lacked a sender and were kept");
        }
    }
}
