package dabc.abb.internal;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Part;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Measures what comes from a board, and discards it or passes it on. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("abb::ReadoutModule")
public final class ReadoutModule extends BoardModule {
    private final Counter discarded =
            counter("EventsLeftOut", Counter.Kind.LEFT_OUT, "events", "Events that Standalone has discarded");
    private @Nullable InputPort in;
    private @Nullable OutputPort out;

    public ReadoutModule() {
        super("ABBReadPool", "DMAReadout");
    }

    @Override
    public void configure() {
        in = input("Input", queueSize.get());
        if (!standalone.get()) {
            out = output("Output", queueSize.get());
        }
    }

    @Override
    public void process() {
        InputPort board = requireNonNull(in);
        while (board.canReceive() && (out == null || out.canSend())) {
            if (out == null) {
                Buffer buffer = counted(board.receive());
                discarded.add(buffer.events());
                buffer.release();
            } else {
                out.send(counted(board.receive()));
            }
        }
    }
}
