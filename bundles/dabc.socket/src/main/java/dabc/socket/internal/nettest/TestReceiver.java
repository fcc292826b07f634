package dabc.socket.internal.nettest;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Timer;
import dabc.core.Values;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Counts what arrives, and checks its order, its size and, if the sender filled it, every byte. */
final class TestReceiver extends AsyncModule {
    private static final Key<Integer> SLEEP_TIME =
            Key.ofInt("SleepTime", 0, "The pause after each buffer").unit("us").range(0, 1e6);
    private static final int HEADER_BYTES = Long.BYTES + Integer.BYTES + 1;

    private final TestPlan plan;
    private final Rate rate = publish(new Rate("InpRate", RateStyle.bar("MB/s", 1000), 1 << 20, "Payload received"));
    private final Counter bytes = counter("BytesReceived", "bytes", "Payload received");
    private final Counter verified = counter("BuffersVerified", "buffers", "Buffers of which every byte was right");
    private final Counter missed = counter("BuffersMissed", "buffers", "Multicast buffers that did not arrive");
    private final List<InputPort> inputs = new ArrayList<>();
    private final long[] expected;
    private Duration pause = Duration.ZERO;
    private boolean resting;
    private final Timer rest = timer(() -> resting = false);

    TestReceiver(TestPlan plan, List<String> ports) {
        this.plan = plan;
        ports.forEach(name -> inputs.add(input(name, plan.inputQueue())));
        expected = new long[ports.size()];
        command(Command.of("ChangeSleepTime", "Makes this node a slow receiver", SLEEP_TIME), arguments -> {
            pause = Duration.ofNanos(1000L * arguments.get(SLEEP_TIME));
            return Values.NONE;
        });
    }

    @Override
    public void configure() {
        declareAccount();
    }

    @Override
    public void process() {
        for (int i = 0; i < inputs.size(); i++) {
            while (!resting && inputs.get(i).canReceive()) {
                Buffer buffer = inputs.get(i).receive();
                try {
                    check(buffer, i);
                } finally {
                    buffer.release();
                }
                if (!pause.isZero() && !isHalting()) {
                    resting = true;
                    rest.after(pause);
                }
            }
        }
    }

    private void check(Buffer buffer, int input) {
        ByteBuffer header = buffer.header();
        if (header.remaining() != HEADER_BYTES || buffer.size() != plan.bufferSize()) {
            throw new DabcException(inputs.get(input).name() + " gave a buffer of " + buffer.size()
                    + " bytes, and BufferSize is " + plan.bufferSize());
        }
        long number = header.getLong();
        int sender = header.getInt();
        if (number != expected[input] && !plan.multicast()) {
            throw new DabcException("node " + sender + " gave buffer " + number + " in place of " + expected[input]);
        }
        missed.add(Math.max(0, number - expected[input]));
        expected[input] = number + 1;
        if (header.get() != 0) {
            if (!TestPattern.matches(buffer.data(), sender, number)) {
                throw new DabcException("buffer " + number + " from node " + sender + " arrived damaged");
            }
            verified.increment();
        }
        rate.add(buffer.size());
        bytes.add(buffer.size());
    }
}
