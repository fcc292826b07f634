package dabc.bnet.internal.worker;

import dabc.bnet.BuilderModule;
import dabc.bnet.internal.control.Orders;
import dabc.core.Assembly;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Part;
import dabc.core.ProcessingModule;
import dabc.core.Processor;
import dabc.core.Values;
import dabc.socket.Connections;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Builds events from generated buffers, or from an Active Buffer Board, and checks every byte of them. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("bnet::TestWorker")
public final class TestWorker extends ReadoutWorker {
    private static final String BOARD = "ABBDevice";

    @Override
    protected String createCombiner(Assembly assembly, Values arguments) {
        List<String> sources = requiredSources();
        if (!isGenerator()) {
            throw new DabcException(node().name() + " is a bnet::TestWorker with IsSender, which needs IsGenerator");
        }
        int size = arguments.get(TRANSPORT_BUFFER) / sources.size();
        if (size < TestReadout.HEAD_BYTES) {
            throw new DabcException("a TransportBuffer of " + arguments.get(TRANSPORT_BUFFER) + " is too small for "
                    + sources.size() + " NumReadouts");
        }
        boolean chains = modus.get() == 1;
        // Chained buffers are kept until they are confirmed, and so are the transport pool.
        long poolBytes = (chains ? 2 : 1) * readoutPool.get() / sources.size();
        Values readout =
                Orders.pool(TestReadout.SIZE, size, poolBytes).with(Processor.THREAD, arguments.get(Processor.THREAD));
        assembly.addModule(new TestCombiner(sources.size(), chains), "Combiner", arguments);
        if (sources.contains("ABB")) {
            assembly.createDevice("abb::Device", BOARD, Values.NONE);
        }
        for (int n = 0; n < sources.size(); n++) {
            String port = "Combiner/Input" + n;
            if (sources.get(n).equals("ABB")) {
                assembly.attachDevice(port, BOARD, Values.NONE);
            } else {
                assembly.addModule(new TestReadout((long) node().id() << 16 | n), "Readout" + n, readout);
                assembly.connect("Readout" + n + "/Output", port);
            }
        }
        return "Combiner/Output";
    }

    @Override
    protected int eventBufferSize(int transportBufferSize) {
        return (int) Math.min(
                Connections.LARGEST_BUFFER_BYTES,
                (long) transportBufferSize * Math.max(1, node().members().size() - 1));
    }

    @Override
    protected BuilderModule createBuilder() {
        return new TestBuilder();
    }

    @Override
    protected ProcessingModule createFilter() {
        return new Filter(event -> event.data().getLong(event.data().position()) % 2 == 0);
    }
}
