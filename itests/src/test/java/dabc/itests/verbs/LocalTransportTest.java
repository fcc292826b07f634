package dabc.itests.verbs;

import dabc.core.Values;
import dabc.core.control.NodeOptions;
import dabc.itests.verbs.probe.InProbe;

@InProbe(InProbe.Place.THIS_MACHINE)
class LocalTransportTest extends TransportContract {
    @Override
    Flow configure(Flow flow) throws Exception {
        open(NodeOptions.empty("Both")).configure(assembly -> {
            assembly.addModule(flow.source, "Source", Values.NONE);
            assembly.addModule(flow.sink, "Sink", Values.NONE);
            assembly.connect("Source/Output", "Sink/Input");
        });
        return flow;
    }
}
