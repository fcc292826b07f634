package dabc.socket.internal.nettest;

import dabc.core.Application;
import dabc.core.Assembly;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.socket.Connections;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Either network test under the state machine. Each node makes its own transitions, and DoEnable waits for the others. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("NetTestApp")
public final class NetTestApp extends Application {
    private final Setting<String> kind = setting(Key.ofChoice("Kind", List.of("all-to-all", "multicast"), "The test"));
    private final Setting<String> device = setting(Connections.NET_DEVICE);
    private final Setting<String> group = setting(TestPlan.GROUP);
    private final Setting<Integer> groupPort = setting(TestPlan.GROUP_PORT);
    private final Setting<Integer> bufferSize = setting(Connections.BUFFER_SIZE.withDefault(1024));
    private final Setting<Integer> outputQueue = setting(TestPlan.OUTPUT_QUEUE.withDefault(4));
    private final Setting<Integer> inputQueue = setting(TestPlan.INPUT_QUEUE.withDefault(8));
    private final Setting<Boolean> verify = setting(TestPlan.VERIFY);

    @Override
    public void configure() {
        setting(RunFunctions.ACKNOWLEDGE);
    }

    private TestPlan plan() {
        return new TestPlan(
                device.get(),
                bufferSize.get(),
                outputQueue.get(),
                inputQueue.get(),
                verify.get(),
                kind.get().equals("multicast") ? group.get() : "",
                groupPort.get());
    }

    @Override
    public void assemble(Assembly assembly) {
        plan().assemble(node(), assembly);
    }

    @Override
    public void enable(Assembly assembly) throws InterruptedException {
        plan().connect(node());
    }
}
