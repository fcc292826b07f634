package dabc.mbs.internal.module;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Part;
import dabc.event.EventRates;
import dabc.mbs.Mbs;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Passes buffers from its input to its output, and so joins any source to any sink. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(TransmitterModule.NAME)
public final class TransmitterModule extends AsyncModule {
    public static final String NAME = "mbs::TransmitterModule";

    private final InputPort in = input("Input", Functions.QUEUE_SIZE);
    private final OutputPort out = output("Output", Functions.QUEUE_SIZE);
    private final EventRates rates = new EventRates(this::publish);

    @Override
    public void configure() {
        declareSameFormat();
        declareAccount();
        setting(Mbs.BUFFER_SIZE);
    }

    @Override
    public void process() {
        while (in.canReceive() && out.canSend()) {
            Buffer buffer = in.receive();
            rates.add(buffer.events(), buffer.size());
            out.send(buffer);
        }
    }
}
