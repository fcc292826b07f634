package dabc.core.internal.builtin;

import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.Part;
import dabc.core.Transport;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Takes an output's buffers and releases them. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dabc::NullTransport")
public final class NullTransport extends Transport {
    private final InputPort in = fromModule();
    private final Counter events =
            counter("EventsLeftOut", Counter.Kind.LEFT_OUT, "events", "Events that were released");

    @Override
    public void process() {
        while (in.canReceive()) {
            Buffer buffer = in.receive();
            events.add(buffer.events());
            buffer.release();
        }
    }
}
