package dabc.abb.internal;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Part;
import dabc.core.Pool;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Measures what goes to a board: its input, or buffers of its own that begin with a 64-bit counter from 1. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("abb::WriterModule")
public final class WriterModule extends BoardModule {
    private final Counter invented = counter("BuffersInvented", "buffers", "Buffers that this module has made");
    private @Nullable InputPort in;
    private @Nullable OutputPort out;
    private @Nullable Pool pool;

    public WriterModule() {
        super("ABBWriterPool", "DMAWriter");
    }

    @Override
    public void configure() {
        declareAccount();
        out = output("Output", queueSize.get());
        if (standalone.get()) {
            pool = pool(poolName.get(), BoardTransport.BUFFER_SIZE);
        } else {
            in = input("Input", queueSize.get());
        }
    }

    @Override
    public void process() {
        OutputPort board = requireNonNull(out);
        while (board.canSend()) {
            Buffer next = in == null ? invent() : in.canReceive() ? in.receive() : null;
            if (next == null) {
                return;
            }
            board.send(counted(next));
        }
    }

    private @Nullable Buffer invent() {
        Buffer buffer = requireNonNull(pool).take();
        if (buffer != null) {
            invented.increment();
            buffer.data().putLong(0, invented.get());
            buffer.setEvents(1);
        }
        return buffer;
    }
}
