package exampleplugin;

import dabc.core.AsyncModule;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.mbs.EventReader;
import dabc.mbs.EventView;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventView;
import java.time.Duration;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Passes the events whose first data word reaches a threshold. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("example::Filter")
public final class Filter extends AsyncModule {
    static final Key<Integer> THRESHOLD =
            Key.ofInt("Threshold", 0, "The least first data word of an event that passes").live();

    private final Setting<Integer> threshold = setting(THRESHOLD);
    private final Counter passed = counter("EventsPassed", Counter.Kind.PASSED, "events", "Events that were sent on");
    private final Counter rejected = counter("EventsRejected", Counter.Kind.LEFT_OUT, "events", "Events that were left out");
    private final EventReader reader = new EventReader(input("Input"));
    private final EventWriter writer = new EventWriter(pool("Pool", Mbs.BUFFER_SIZE), output("Output"));
    private final Timer flush = timer(writer::flush);
    private final SubeventView subevent = new SubeventView();

    /** Your physics goes here. If the output has no room, it is asked about the same event again. */
    private boolean wants(EventView event) {
        return subevent.reset(event).next() && subevent.payloadSize() >= 4 && subevent.word(0) >= threshold.get();
    }

    @Override
    public void process() {
        while (reader.hasEvent()) {
            if (!wants(reader.event())) {
                rejected.increment();
            } else if (writer.copy(reader.event())) {
                passed.increment();
            } else {
                return; // Called again when there is room.
            }
            reader.consume();
        }
    }

    /** At a low rate, events must not wait for their buffer to fill. */
    @Override
    public void start() {
        flush.every(Duration.ofMillis(100));
    }

    @Override
    public boolean finish() {
        writer.flush();
        log().info(passed.get() + " events passed, " + rejected.get() + " rejected");
        return true;
    }

    /** With this and restoreState(), a new version takes over in the middle of a buffer. */
    @Override
    public Map<String, Object> saveState() {
        writer.flush();
        return Map.of("reader", reader.suspend());
    }

    @Override
    public void restoreState(Map<String, Object> state) {
        reader.resume(state.get("reader"));
    }
}
