package dabc.mbs.internal.module;

import dabc.core.AsyncModule;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Pool;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Timer;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Makes events with random or with predictable contents. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(GeneratorModule.NAME)
public final class GeneratorModule extends AsyncModule {
    public static final String NAME = "mbs::GeneratorModule";

    private static final Key<Integer> START_STOP_PERIOD =
            Key.ofInt("StartStopPeriod", 0, "Has no effect, as in the original");

    private final EventSynthesizer events = new EventSynthesizer(this::setting, false);
    private final Pool pool = pool("Pool", Mbs.BUFFER_SIZE);
    private final EventWriter writer = new EventWriter(pool, output("Output", Functions.QUEUE_SIZE));
    private final Rate rate = publish(new Rate("EventRate", RateStyle.bar("Ev/s", 20_000), 1, "Events per second"));
    private final Counter generated = counter("EventsGenerated", Counter.Kind.TAKEN, "events", "Events that were made");
    private final Timer tick = timer(() -> {});

    @Override
    public void configure() {
        declareFormat(Mbs.FORMAT);
        setting(START_STOP_PERIOD);
        events.check(pool, log());
    }

    @Override
    public void start() {
        events.start();
        tick.every(EventSynthesizer.TICK);
    }

    @Override
    public void process() {
        long before = events.made();
        if (!events.fill(writer)) {
            endOfData();
        }
        generated.add(events.made() - before);
        rate.add(events.made() - before);
    }

    @Override
    public boolean finish() {
        writer.flush();
        return true;
    }

    @Override
    public Map<String, Object> saveState() {
        writer.flush();
        return Map.of("made", events.made());
    }

    @Override
    public void restoreState(Map<String, Object> state) {
        events.continueAfter((Long) state.getOrDefault("made", 0L));
    }
}
