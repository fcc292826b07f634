package dabc.mbs.internal.module;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.Part;
import dabc.core.Timer;
import dabc.event.EventRates;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.EventCounts;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Logs how many events each buffer holds: a first test of a source. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(ReadoutModule.NAME)
public final class ReadoutModule extends AsyncModule {
    public static final String NAME = "mbs::ReadoutModule";

    /** Beyond this, a line for each buffer would only be folded away. */
    private static final int LINES_PER_SECOND = 10;

    private final InputPort in = input("Input", Functions.QUEUE_SIZE);
    private final EventRates rates = new EventRates(this::publish);
    private final Counter total = counter("Events", Counter.Kind.DELIVERED, "events", "Events that were read");
    private final EventView view = new EventView();
    private int linesLeft = LINES_PER_SECOND;
    private final Timer second = timer(() -> linesLeft = LINES_PER_SECOND);

    @Override
    public void configure() {
        declareFormat(Mbs.FORMAT);
        setting(Mbs.BUFFER_SIZE);
    }

    @Override
    public void start() {
        second.every(Duration.ofSeconds(1));
    }

    @Override
    protected void onInput(InputPort port) {
        Buffer buffer = in.receive();
        int events = EventCounts.count(buffer, view);
        rates.add(events, buffer.size());
        total.add(events);
        buffer.release();
        if (linesLeft > 0) {
            linesLeft--;
            log().info(events + " events in a buffer, " + total.get() + " so far");
        }
    }

    @Override
    public boolean finish() {
        log().info(total.get() + " events read");
        return true;
    }
}
