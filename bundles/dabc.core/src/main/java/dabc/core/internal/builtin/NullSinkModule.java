package dabc.core.internal.builtin;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Setting;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Counts what arrives at its inputs, and lets it go. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dabc::NullSinkModule")
public final class NullSinkModule extends AsyncModule {
    private static final Key<Integer> NUM_INPUTS = Key.ofInt("NumInputs", 1, "How many inputs there are")
            .range(1, 1024)
            .local();

    private final Setting<Integer> numInputs = setting(NUM_INPUTS);
    private final Counter events = counter("Events", Counter.Kind.LEFT_OUT, "events", "Events that were discarded");
    private final Counter bytes = counter("Bytes", "bytes", "Their size");
    private final Rate rate = publish(new Rate("EventRate", RateStyle.bar("Ev/s", 20_000), 1, "Events per second"));

    @Override
    public void configure() {
        for (int i = 0; i < numInputs.get(); i++) {
            input("Input" + i);
        }
    }

    @Override
    protected void onInput(InputPort port) {
        Buffer buffer = port.receive();
        events.add(buffer.events());
        bytes.add(buffer.size());
        rate.add(buffer.events());
        buffer.release();
    }

    @Override
    public boolean finish() {
        log().info(events.get() + " events discarded");
        return true;
    }
}
