package dabc.core.internal.builtin;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Part;
import dabc.core.Setting;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Sends its input's buffers to several outputs. No payload is copied, and the slowest output sets the pace. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dabc::SplitterModule")
public final class SplitterModule extends AsyncModule {
    private static final String TO_ALL = "Copy";
    private static final Key<Integer> NUM_OUTPUTS = Key.ofInt("NumOutputs", 2, "How many outputs there are")
            .range(1, 1024)
            .local();
    private static final Key<String> MODE = Key.ofChoice(
                    "Mode",
                    List.of(TO_ALL, "RoundRobin"),
                    "Copy sends each buffer to all connected outputs, RoundRobin to each in turn")
            .local();

    private final Setting<Integer> numOutputs = setting(NUM_OUTPUTS);
    private final Setting<String> mode = setting(MODE);
    private final Counter events = counter("Events", Counter.Kind.PASSED, "events", "Events that came in, and went on");
    private final InputPort in = input("Input");
    private OutputPort[] outputs = {};
    private boolean toAll;
    private int turn;

    @Override
    public void configure() {
        outputs = IntStream.range(0, numOutputs.get())
                .mapToObj(i -> output("Output" + i))
                .toArray(OutputPort[]::new);
        toAll = mode.get().equals(TO_ALL);
        declareSameFormat();
    }

    @Override
    public void process() {
        while (in.canReceive()) {
            int next = connectedFrom(turn);
            if (toAll ? !allCanSend() : !outputs[next].canSend()) {
                return;
            }
            Buffer buffer = in.receive();
            events.add(buffer.events());
            for (int i = 0; toAll && i < outputs.length; i++) {
                if (i != next) {
                    outputs[i].sendCopy(buffer);
                }
            }
            outputs[next].send(buffer);
            turn = (next + 1) % outputs.length;
        }
    }

    /** If no output is connected, the first counts what is discarded. */
    private int connectedFrom(int first) {
        for (int i = 0; i < outputs.length; i++) {
            int index = (first + i) % outputs.length;
            if (outputs[index].isConnected()) {
                return index;
            }
        }
        return 0;
    }

    private boolean allCanSend() {
        for (OutputPort output : outputs) {
            if (!output.canSend()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Map<String, Object> saveState() {
        return Map.of("turn", turn);
    }

    @Override
    public void restoreState(Map<String, Object> state) {
        turn = (Integer) state.getOrDefault("turn", 0);
    }
}
