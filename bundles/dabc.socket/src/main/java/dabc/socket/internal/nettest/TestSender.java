package dabc.socket.internal.nettest;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.socket.Connections;
import java.util.ArrayList;
import java.util.List;

/** Sends numbered buffers through all its outputs, as fast as they are taken. */
final class TestSender extends AsyncModule {
    private static final Key<Boolean> ENABLE = Key.ofBoolean("Enable", true, "Whether to send");

    private final int node;
    private final TestPlan plan;
    private final Setting<Boolean> chaotic =
            setting(Key.ofBoolean("Chaotic", true, "Refills whichever port is free; false goes round them in turn"));
    private final Rate rate = publish(new Rate("OutRate", RateStyle.bar("MB/s", 1000), 1 << 20, "Payload sent"));
    private final Counter buffers = counter("BuffersSent", "buffers", "Buffers sent");
    private final Pool pool = pool("SendPool", Connections.BUFFER_SIZE);
    private final List<OutputPort> outputs = new ArrayList<>();
    private final long[] numbers;
    private boolean enabled = true;
    private int turn;

    TestSender(int node, TestPlan plan, List<String> ports) {
        this.node = node;
        this.plan = plan;
        ports.forEach(name -> outputs.add(output(name, plan.outputQueue())));
        numbers = new long[ports.size()];
        command(Command.of("EnableSending", "Pauses or resumes the sending", ENABLE), arguments -> {
            enabled = arguments.get(ENABLE);
            return Values.NONE;
        });
    }

    @Override
    public void configure() {
        declareAccount();
    }

    @Override
    public void process() {
        for (int refused = 0; enabled && refused < outputs.size(); turn = (turn + 1) % outputs.size()) {
            OutputPort output = outputs.get(turn);
            Buffer buffer = output.isConnected() && output.canSend() ? pool.take() : null;
            if (buffer != null) {
                send(buffer, output);
                refused = 0;
            } else if (chaotic.get() || !output.isConnected()) {
                refused++;
            } else {
                return;
            }
        }
    }

    private void send(Buffer buffer, OutputPort output) {
        long number = numbers[turn]++;
        buffer.header()
                .clear()
                .putLong(number)
                .putInt(node)
                .put((byte) (plan.verify() ? 1 : 0))
                .flip();
        if (plan.verify()) {
            TestPattern.fill(buffer.data(), node, number);
        }
        rate.add(buffer.size());
        buffers.increment();
        output.send(buffer);
    }
}
