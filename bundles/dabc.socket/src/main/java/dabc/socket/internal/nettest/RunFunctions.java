package dabc.socket.internal.nettest;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.control.Node;
import dabc.core.control.RunFunction;
import dabc.core.control.Transition;
import dabc.socket.Connections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.osgi.service.component.annotations.Component;

/** The network tests as a setup's {@code runfunc}. Every node runs the function, and prints its own result. */
public final class RunFunctions {
    static final Key<Boolean> ACKNOWLEDGE =
            Key.ofBoolean("UseAcknowledge", false, "Has no effect: connections always use credits");

    private static final Key<Double> TEST_TIME =
            Key.ofDouble("TestTime", 10, "How long the test runs").unit("s").range(0.001, 1e7);
    private static final long STEP_MS = 100;

    private RunFunctions() {}

    private static void run(Node node, TestPlan plan, double seconds) throws InterruptedException {
        node.user(ACKNOWLEDGE);
        node.configure(assembly -> plan.assemble(node, assembly));
        plan.connect(node);
        node.perform(Transition.ENABLE, Transition.START);
        Map<String, Parameter> figures = new HashMap<>();
        node.root()
                .walk()
                .filter(item -> item.kind() == Item.Kind.MODULE)
                .flatMap(item -> item.parameters().stream())
                .forEach(parameter -> figures.put(parameter.name(), parameter));
        // The rate is that of the middle: the nodes do not start and end at the same moment.
        pause(node, seconds * 0.3);
        long startNs = System.nanoTime();
        long before = count(figures, "BytesReceived");
        pause(node, seconds * 0.6);
        double rate = (count(figures, "BytesReceived") - before) * 1e9 / (System.nanoTime() - startNs) / (1 << 20);
        pause(node, seconds * 0.1);
        node.perform(Transition.HALT);
        if (!node.problem().isEmpty()) {
            throw new DabcException(node.problem());
        }
        long received = count(figures, "BytesReceived") / plan.bufferSize();
        System.out.printf(
                Locale.ROOT,
                "Node %d: sent %d buffers, received %d, verified %d, missed %d; InpRate %.1f MB/s%n",
                node.id(),
                count(figures, "BuffersSent"),
                received,
                count(figures, "BuffersVerified"),
                count(figures, "BuffersMissed"),
                rate);
        if (received == 0 && figures.containsKey("BytesReceived")) {
            throw new DabcException(
                    "nothing arrived" + (plan.multicast() ? "; check McastAddr, McastPort and sockethost" : ""));
        }
    }

    private static void pause(Node node, double seconds) throws InterruptedException {
        for (long leftMs = Math.round(seconds * 1000); leftMs > 0; leftMs -= STEP_MS) {
            Thread.sleep(Math.min(leftMs, STEP_MS));
            if (!node.problem().isEmpty()) {
                throw new DabcException(node.problem());
            }
        }
    }

    private static long count(Map<String, Parameter> figures, String name) {
        return figures.get(name) instanceof Counter counter ? counter.get() : 0;
    }

    @Component
    @DabcName("RunAllToAll")
    public static final class RunAllToAll implements RunFunction {
        @Override
        public void run(Node node) throws InterruptedException {
            TestPlan plan = new TestPlan(
                    node.user(Connections.NET_DEVICE),
                    node.user(Connections.BUFFER_SIZE),
                    node.user(TestPlan.OUTPUT_QUEUE),
                    node.user(TestPlan.INPUT_QUEUE),
                    node.user(TestPlan.VERIFY),
                    "",
                    0);
            RunFunctions.run(node, plan, node.user(TEST_TIME));
        }
    }

    @Component
    @DabcName("RunMulticastTest")
    public static final class RunMulticastTest implements RunFunction {
        @Override
        public void run(Node node) throws InterruptedException {
            TestPlan plan = new TestPlan(
                    node.user(Connections.NET_DEVICE.alias("Device")),
                    node.user(Connections.BUFFER_SIZE.withDefault(1000)),
                    node.user(TestPlan.OUTPUT_QUEUE),
                    node.user(TestPlan.INPUT_QUEUE),
                    node.user(TestPlan.VERIFY.withDefault(true)),
                    node.user(TestPlan.GROUP),
                    node.user(TestPlan.GROUP_PORT));
            RunFunctions.run(node, plan, node.user(TEST_TIME.withDefault(5.0)));
        }
    }
}
