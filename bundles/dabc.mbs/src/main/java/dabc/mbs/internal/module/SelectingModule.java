package dabc.mbs.internal.module;

import dabc.core.AsyncModule;
import dabc.core.Counter;
import dabc.core.Key;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.event.EventRates;
import dabc.mbs.EventReader;
import dabc.mbs.EventView;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.time.Duration;
import java.util.Map;

/** Passes on the events that a subclass chooses, and counts the others. */
abstract class SelectingModule extends AsyncModule {
    private static final Key<Boolean> KEEP_START_STOP = Key.ofBoolean(
                    "KeepStartStop", true, "Always pass the events that start and stop a run, triggers 14 and 15")
            .live();
    private static final Duration LONGEST_WAIT = Duration.ofMillis(100);

    private final Setting<Boolean> keepStartStop = setting(KEEP_START_STOP);
    private final Counter passed = counter("EventsPassed", Counter.Kind.PASSED, "events", "Events that were sent on");
    private final Counter rejected =
            counter("EventsRejected", Counter.Kind.LEFT_OUT, "events", "Events that were left out");
    private final EventRates rates = new EventRates(this::publish);
    private final EventReader reader = new EventReader(input("Input", Functions.QUEUE_SIZE));
    private final EventWriter writer =
            new EventWriter(pool("Pool", Mbs.BUFFER_SIZE), output("Output", Functions.QUEUE_SIZE));
    private final Timer flush = timer(writer::flush);

    SelectingModule() {
        declareFormat(Mbs.FORMAT);
    }

    /** It must change nothing: if there is no room for the event, it is asked about again. */
    abstract boolean wants(EventView event);

    /** The event that was last asked about has been passed on, or left out. */
    void done(boolean wasPassed) {}

    @Override
    public final void start() {
        flush.every(LONGEST_WAIT);
    }

    @Override
    public final void process() {
        boolean keep = keepStartStop.get();
        while (reader.hasEvent()) {
            EventView event = reader.event();
            boolean exempt = keep && (event.trigger() == Mbs.TRIGGER_START || event.trigger() == Mbs.TRIGGER_STOP);
            boolean pass = exempt || wants(event);
            if (!pass) {
                rejected.increment();
            } else if (writer.copy(event)) {
                passed.increment();
                rates.add(1, event.size());
            } else {
                return;
            }
            if (!exempt) {
                done(pass);
            }
            reader.consume();
        }
    }

    @Override
    public final void stop() {
        writer.flush();
    }

    @Override
    public final boolean finish() {
        if (!reader.hasEnded()) {
            return false;
        }
        writer.flush();
        log().info(passed.get() + " events passed, " + rejected.get() + " rejected");
        return true;
    }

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
