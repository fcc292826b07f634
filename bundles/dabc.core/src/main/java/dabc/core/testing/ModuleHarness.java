package dabc.core.testing;

import dabc.core.Assembly;
import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.InputPort;
import dabc.core.Item;
import dabc.core.OutputPort;
import dabc.core.Parameter;
import dabc.core.Pool;
import dabc.core.ProcessingModule;
import dabc.core.Reading;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Transition;
import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.Declarations;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Runs one module on real threads, ports and pools. A test feeds its inputs, and reads what came out:
 *
 * <pre>{@code
 * try (ModuleHarness harness = ModuleHarness.start(new Filter(), Values.NONE)) {
 *     harness.feed("Input", payload);
 *     harness.finish();
 *     List<Payload> passed = harness.output("Output");
 * }
 * }</pre>
 */
public final class ModuleHarness implements AutoCloseable {
    /** The module's name in the node, and so the first part of its parameters' paths. */
    public static final String MODULE = "Module";

    private final Node node = TestNodes.open(NodeOptions.empty("Test"), List.of());
    private final Map<String, Feeder> feeders = new ConcurrentHashMap<>();
    private final Map<String, Collector> collectors = new ConcurrentHashMap<>();
    private final Map<String, Parameter> parameters = new ConcurrentHashMap<>();

    private ModuleHarness() {}

    /** Configures the module with these settings, connects all its ports, and starts it. */
    public static ModuleHarness start(ProcessingModule module, Values settings) throws InterruptedException {
        ModuleHarness harness = new ModuleHarness();
        try {
            harness.node.configure(assembly -> harness.assemble(assembly, module, settings));
            harness.node.perform(Transition.ENABLE, Transition.START);
        } catch (DabcException | InterruptedException e) {
            harness.close();
            throw e;
        }
        return harness;
    }

    private void assemble(Assembly assembly, ProcessingModule module, Values settings) {
        Item item = assembly.addModule(module, MODULE, settings);
        item.parameters().forEach(parameter -> parameters.put(parameter.name(), parameter));
        for (ActorPort port : Declarations.of(module).ports()) {
            Transport end = port.isInput()
                    ? feeders.computeIfAbsent(port.name(), unused -> new Feeder())
                    : collectors.computeIfAbsent(port.name(), unused -> new Collector());
            assembly.attach(MODULE + "/" + port.name(), end, Values.NONE);
        }
    }

    /** The node, for commands, settings and transitions. */
    public Node node() {
        return node;
    }

    /** Queues a buffer for an input, and returns at once. */
    public void feed(String port, Payload payload) {
        find(feeders, port, "input").add(payload);
    }

    /** What has left through an output so far. */
    public List<Payload> output(String port) {
        return List.copyOf(find(collectors, port, "output").collected);
    }

    /** One of the module's parameters. It can still be read after {@link #finish()}. */
    public Reading read(String parameter) {
        return find(parameters, parameter, "parameter").read();
    }

    /** Ends the inputs, lets the module work them off, and halts. Throws if it failed, lost a buffer or leaked one. */
    public void finish() throws InterruptedException {
        String runError = node.problem();
        node.perform(Transition.HALT);
        String problem = runError.isEmpty() ? node.problem() : runError;
        if (!problem.isEmpty()) {
            throw new DabcException(problem);
        }
    }

    @Override
    public void close() {
        node.close();
    }

    private static <T> T find(Map<String, T> known, String name, String what) {
        T found = known.get(name);
        if (found == null) {
            throw new DabcException(
                    "the module has no " + what + " " + name + "; it has " + new TreeSet<>(known.keySet()));
        }
        return found;
    }

    private static final class Feeder extends Transport {
        private static final int USUAL_SIZE = 1 << 16;
        private static final int BUFFERS = 64;

        private final OutputPort out = toModule();
        private final Pool pool = privatePool(USUAL_SIZE, BUFFERS);
        private final Queue<Payload> waiting = new ConcurrentLinkedQueue<>();

        void add(Payload payload) {
            waiting.add(payload);
            wakeUp();
        }

        @Override
        public void process() {
            for (Payload next = waiting.peek(); next != null && out.canSend(); next = waiting.peek()) {
                ByteBuffer bytes = next.data();
                Buffer buffer = pool.take(bytes.remaining());
                if (buffer == null) {
                    return;
                }
                buffer.data().put(bytes).flip();
                buffer.setType(next.type());
                buffer.setEvents(next.events());
                out.send(buffer);
                waiting.remove();
            }
        }

        @Override
        public boolean finish() {
            process();
            return waiting.isEmpty();
        }
    }

    private static final class Collector extends Transport {
        final Queue<Payload> collected = new ConcurrentLinkedQueue<>();
        private final InputPort in = fromModule();

        @Override
        public void process() {
            while (in.canReceive()) {
                Buffer buffer = in.receive();
                collected.add(Payload.copyOf(buffer));
                buffer.release();
            }
        }
    }
}
