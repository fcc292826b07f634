package dabc.mbs.internal.module;

import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.Part;
import dabc.core.Pool;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** The generator as an input, which is how today's DABC has it: {@code lmd://Generator}. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(GeneratorInput.NAME)
public final class GeneratorInput extends Transport {
    public static final String NAME = "mbs::GeneratorInput";

    private final EventSynthesizer events = new EventSynthesizer(this::setting, true);
    private final Pool pool = pool("Pool", Mbs.BUFFER_SIZE);
    private final EventWriter writer = new EventWriter(pool, toModule());
    private final Counter generated = counter("EventsGenerated", Counter.Kind.TAKEN, "events", "Events that were made");
    private final Timer tick = timer(() -> {});

    @Override
    public void configure() {
        declareFormat(Mbs.FORMAT);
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
    }

    @Override
    public boolean finish() {
        tick.cancel();
        writer.flush();
        return true;
    }
}
