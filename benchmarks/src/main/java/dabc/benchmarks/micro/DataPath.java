package dabc.benchmarks.micro;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.combiner.Load;
import dabc.core.Assembly;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Command;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Processor;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.EventCounts;
import dabc.mbs.internal.module.CombinerModule;
import dabc.mbs.internal.module.TransmitterModule;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Pool, port and merge. Each runs inside a real node, on a module's own thread, and JMH times how long a given number
 * of operations takes there.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(DataPath.OPERATIONS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class DataPath {
    static final int OPERATIONS = 1_000_000;

    private static final Key<Integer> SIZE = Key.ofInt("BufferSize", 1024, "");
    private static final Command CYCLE = Command.of("Cycle", "Takes and releases buffers");
    private static final int HOPS = 10;

    private final Node node =
            TestNodes.open(NodeOptions.empty("Jmh").console(line -> {}, System.err::println), List.of());
    private final Semaphore done = new Semaphore(0);
    private final Source sameThread = new Source();
    private final Source otherThread = new Source();
    private final List<Replay> replays = List.of(new Replay(), new Replay());

    @Setup
    public void start() throws InterruptedException {
        node.configure(assembly -> {
            chain(assembly, "Near", sameThread, HOPS, "Near");
            chain(assembly, "Far", otherThread, 1, "Other");
            Values thread = Values.of(Processor.THREAD, "Merge");
            assembly.addModule(new CombinerModule(), "Combiner", thread.with(Mbs.BUFFER_SIZE, 1 << 16));
            assembly.addModule(new Sink(Buffer::events), "Built", thread);
            assembly.connect("Combiner/Output", "Built/Input");
            assembly.attach("Combiner/Input0", replays.get(0), Values.NONE);
            assembly.attach("Combiner/Input1", replays.get(1), Values.NONE);
        });
        node.perform(Transition.ENABLE, Transition.START);
    }

    private void chain(Assembly assembly, String name, Source source, int hops, String thread) {
        assembly.addModule(source, name + 0, Values.of(Processor.THREAD, name));
        for (int i = 1; i <= hops; i++) {
            assembly.addModule(
                    i < hops ? new TransmitterModule() : new Sink(buffer -> hops),
                    name + i,
                    Values.of(Processor.THREAD, thread));
            assembly.connect(name + (i - 1) + "/Output", name + i + "/Input");
        }
    }

    @TearDown
    public void stop() {
        node.close();
    }

    @Benchmark
    public Values poolTakeAndRelease() throws InterruptedException {
        return node.execute("Near0", CYCLE.name(), Values.NONE);
    }

    @Benchmark
    public void portHopOnOneThread() throws InterruptedException {
        sameThread.order(OPERATIONS / HOPS);
        done.acquire();
    }

    @Benchmark
    public void portHopAcrossThreads() throws InterruptedException {
        otherThread.order(OPERATIONS);
        done.acquire();
    }

    /** Two inputs, each with two subevents of 32 bytes; the time is for one built event. */
    @Benchmark
    public void merge() throws InterruptedException {
        replays.forEach(Replay::order);
        done.acquire();
    }

    private static final class Source extends AsyncModule {
        private final OutputPort out = output("Output");
        private final Pool pool = pool("Pool", SIZE);
        private volatile long ordered;
        private long sent;

        @Override
        public void configure() {
            command(CYCLE, arguments -> {
                for (int i = 0; i < OPERATIONS; i++) {
                    requireNonNull(pool.take()).release();
                }
                return Values.NONE;
            });
        }

        synchronized void order(int buffers) {
            ordered += buffers;
            wakeUp();
        }

        @Override
        public void process() {
            while (sent < ordered && out.canSend()) {
                Buffer buffer = pool.take();
                if (buffer == null) {
                    return;
                }
                out.send(buffer);
                sent++;
            }
        }
    }

    /** Sends the same events again and again, without a copy. */
    private static final class Replay extends Transport {
        private final OutputPort out = toModule();
        private final Pool pool = privatePool(1 << 16, 1);
        private @Nullable Buffer events;
        private volatile long ordered;
        private long sent;

        @Override
        public void open() {
            Buffer buffer = requireNonNull(pool.take());
            buffer.data().put(Load.bufferOfEvents(32, 0).position(48)).flip();
            buffer.setEvents(EventCounts.count(buffer, new EventView()));
            events = buffer;
        }

        synchronized void order() {
            ordered += OPERATIONS;
            wakeUp();
        }

        @Override
        public void process() {
            // A little more than was ordered, so that the last ordered events fill a buffer and go out.
            while (sent < ordered + 1000 && out.canSend()) {
                Buffer again = requireNonNull(events).share();
                sent += again.events();
                out.send(again);
            }
        }

        @Override
        public void close() {
            requireNonNull(events).release();
        }
    }

    private final class Sink extends AsyncModule {
        private final InputPort in = input("Input");
        private final ToIntFunction<Buffer> operationsIn;
        private long operations;

        Sink(ToIntFunction<Buffer> operationsIn) {
            this.operationsIn = operationsIn;
        }

        @Override
        public void process() {
            while (in.canReceive()) {
                Buffer buffer = in.receive();
                operations += operationsIn.applyAsInt(buffer);
                buffer.release();
                if (operations >= OPERATIONS) {
                    operations -= OPERATIONS;
                    done.release();
                }
            }
        }
    }
}
