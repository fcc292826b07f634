package dabc.bnet.internal.worker;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import java.util.function.Predicate;

/** The example of a filter: it drops whole buffers, and counts their events. */
final class Filter extends AsyncModule {
    private final InputPort input = input("Input");
    private final OutputPort output = output("Output");
    private final Counter dropped =
            counter("EventsFiltered", Counter.Kind.LEFT_OUT, "events", "Events that the filter dropped");
    private final Predicate<Buffer> passes;

    Filter(Predicate<Buffer> passes) {
        this.passes = passes;
    }

    @Override
    public void process() {
        while (output.canSend() && input.canReceive()) {
            Buffer buffer = input.receive();
            if (passes.test(buffer)) {
                output.send(buffer);
            } else {
                dropped.add(buffer.events());
                buffer.release();
            }
        }
    }
}
