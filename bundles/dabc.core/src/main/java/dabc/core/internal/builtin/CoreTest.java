package dabc.core.internal.builtin;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Processor;
import dabc.core.SyncModule;
import dabc.core.Timer;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.RunFunction;
import dabc.core.control.Transition;
import dabc.core.internal.node.RunKeys;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.bundle.Capability;
import org.osgi.service.component.annotations.Component;

/** Measures chains of modules on one and on several threads, and then timers. */
@Component(service = RunFunction.class)
@DabcName("RunCoreTest")
@Capability(namespace = DabcName.LIBRARY, name = "libDabcCoreTest.so")
@Capability(namespace = DabcName.LIBRARY, name = "libDabcBase.so")
public final class CoreTest implements RunFunction {
    private static final Key<Double> STEP_TIME =
            Key.ofDouble("StepTime", 5, "How long each step runs").unit("s").range(0.01, 3600);
    private static final Key<Integer> BUFFER_SIZE =
            Key.ofInt("BufferSize", 1024, "The size of the buffers").unit("bytes");
    private static final int CHAIN_LENGTH = 10;
    private static final int QUEUE_SIZE = 5;
    private static final Duration TICK = Duration.ofMillis(1);

    @Override
    public void run(Node node) throws InterruptedException {
        chain(node, true, CHAIN_LENGTH);
        for (int threads : new int[] {CHAIN_LENGTH, 2, 1}) {
            chain(node, false, threads);
        }
        for (int modules : new int[] {1, 3, 10}) {
            timers(node, modules);
        }
    }

    private static void chain(Node node, boolean synchronous, int threads) throws InterruptedException {
        node.configure(assembly -> {
            for (int i = 0; i < CHAIN_LENGTH; i++) {
                Values thread = Values.of(Processor.THREAD, "Thread" + i * threads / CHAIN_LENGTH);
                assembly.addModule(synchronous ? new SyncLink(i == 0) : new AsyncLink(i == 0), "Module" + i, thread);
                if (i > 0) {
                    assembly.connect("Module" + (i - 1) + "/Output", "Module" + i + "/Input");
                }
            }
        });
        Counter arrived = (Counter) node.parameter("Module" + (CHAIN_LENGTH - 1) + "/Input/BuffersReceived")
                .orElseThrow();
        Duration cpuBefore = cpuTime();
        double seconds = runStep(node);
        node.log()
                .info(String.format(
                        Locale.ROOT,
                        "%d %s modules on %d threads: %d buffers, %.6f ms per buffer, CPU %.0f %%",
                        CHAIN_LENGTH,
                        synchronous ? "synchronous" : "asynchronous",
                        threads,
                        arrived.get(),
                        seconds * 1e3 / arrived.get(),
                        cpuTime().minus(cpuBefore).toMillis() / seconds / 10));
    }

    private static void timers(Node node, int count) throws InterruptedException {
        List<Ticker> tickers = Stream.generate(Ticker::new).limit(count).toList();
        node.configure(assembly -> {
            for (int i = 0; i < count; i++) {
                assembly.addModule(tickers.get(i), "Module" + i, Values.of(Processor.THREAD, "Timers"));
            }
        });
        double seconds = runStep(node);
        node.log()
                .info(String.format(
                        Locale.ROOT,
                        "%d modules with two 1 ms timers each: %s ticks in %.2f s",
                        count,
                        tickers.stream().map(each -> each.ticks.get()).toList(),
                        seconds));
    }

    private static double runStep(Node node) throws InterruptedException {
        node.perform(Transition.ENABLE, Transition.START);
        long startNs = System.nanoTime();
        Thread.sleep(RunKeys.seconds(node.user(STEP_TIME)).toMillis());
        node.perform(Transition.STOP);
        double seconds = (System.nanoTime() - startNs) / 1e9;
        node.perform(Transition.HALT);
        if (!node.problem().isEmpty()) {
            throw new DabcException(node.problem());
        }
        return seconds;
    }

    private static Duration cpuTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }

    private static final class AsyncLink extends AsyncModule {
        private final InputPort in = input("Input", QUEUE_SIZE);
        private final OutputPort out = output("Output", QUEUE_SIZE);
        private final @Nullable Pool source;

        AsyncLink(boolean first) {
            source = first ? pool("Pool", BUFFER_SIZE) : null;
        }

        @Override
        public void configure() {
            declareAccount();
        }

        @Override
        public void process() {
            while (out.canSend()) {
                Buffer buffer = source != null ? source.take() : in.canReceive() ? in.receive() : null;
                if (buffer == null) {
                    return;
                }
                out.send(buffer);
            }
        }
    }

    private static final class SyncLink extends SyncModule {
        private final InputPort in = input("Input", QUEUE_SIZE);
        private final OutputPort out = output("Output", QUEUE_SIZE);
        private final @Nullable Pool source;

        SyncLink(boolean first) {
            source = first ? pool("Pool", BUFFER_SIZE) : null;
        }

        @Override
        public void configure() {
            declareAccount();
        }

        @Override
        public void mainLoop() {
            while (true) {
                send(out, source != null ? take(source) : receive(in));
            }
        }
    }

    private static final class Ticker extends AsyncModule {
        final Counter ticks = counter("Ticks", "", "How often the timers fired");
        private final List<Timer> timers = List.of(timer(ticks::increment), timer(ticks::increment));

        @Override
        public void start() {
            timers.forEach(timer -> timer.every(TICK));
        }
    }
}
