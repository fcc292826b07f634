package dabc.core.internal.builtin;

import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.Part;
import dabc.core.Transport;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Takes an output's buffers and releases them. The port's counters say how many. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dabc::NullTransport")
public final class NullTransport extends Transport {
    private final InputPort in = fromModule();

    @Override
    public void process() {
        while (in.canReceive()) {
            in.receive().release();
        }
    }
}
