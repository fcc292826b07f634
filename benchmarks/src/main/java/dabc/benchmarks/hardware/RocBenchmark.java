package dabc.benchmarks.hardware;

import dabc.core.Counter;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.roc.internal.event.CalibrationModule;
import dabc.roc.internal.event.CombinerModule;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.net.RocDevice;
import dabc.roc.internal.sim.SimulatedRoc;
import dabc.roc.internal.sim.SimulatorOptions;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** How fast a simulated ROC is read over loopback, and how fast messages are combined and calibrated. */
public final class RocBenchmark {
    private static final long WARM_UP_MS = 2000;
    private static final long MEASURE_MS = 4000;
    private static final int BOARDS = 3;
    private static final Values MODULE = Values.from(Map.of("BufferSize", 65_536, "NumRocs", BOARDS));

    /** With the epoch markers, a little over 100 MB/s. */
    private static final double HITS_PER_SECOND = 16.7e6;

    private RocBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        combine(false);
        combine(true);
        for (int window : new int[] {256, 30}) {
            read(window);
        }
    }

    private static void combine(boolean calibrate) throws InterruptedException {
        try (Node node = start(assembly -> {
            assembly.addModule(new CombinerModule(), "RocComb", MODULE);
            for (int roc = 0; roc < BOARDS; roc++) {
                assembly.attach("RocComb/Input" + roc, new Replay(roc), Values.NONE);
            }
            if (calibrate) {
                assembly.addModule(new CalibrationModule(), "RocCalibr", MODULE);
                assembly.connect("RocComb/Output0", "RocCalibr/Input");
            }
        })) {
            double rate =
                    perSecond(node, counter(node, calibrate ? "RocCalibr/HitsCalibrated" : "RocComb/MessagesBuilt"));
            report(
                    calibrate ? "calibration of 3 boards: %.1f M hits/s" : "combiner of 3 boards: %.1f M messages/s",
                    rate / 1e6);
        }
    }

    private static void read(int window) throws IOException, InterruptedException {
        SimulatorOptions options = new SimulatorOptions();
        options.port = 0;
        options.hitsPerSecond = HITS_PER_SECOND;
        SimulatedRoc board = new SimulatedRoc(options);
        Values settings = MODULE.with(RocDevice.NUM_ROCS, 1).with(RocDevice.hostKey(0), board.address());
        double rate;
        Counter received;
        Counter lost;
        try (board;
                Node node = start(assembly -> {
                    assembly.createDevice(RocDevice.NAME, "ROC", settings);
                    assembly.addModule(new CombinerModule(), "RocComb", settings);
                    assembly.attachDevice("RocComb/Input0", "ROC", Values.from(Map.of("TransportWindow", window)));
                })) {
            received = counter(node, "RocComb/MessagesIn");
            lost = counter(node, "RocComb/Input0/PacketsLost");
            rate = perSecond(node, received);
        }
        report(
                "one board, window %d: %.1f MB/s; %d of %d messages arrived, %d packets lost, %d pauses of the board",
                window, rate * Messages.BYTES / 1e6, received.get(), board.messagesSent(), lost.get(), board.pauses());
    }

    private static Node start(SetupFunction function) throws InterruptedException {
        // The calibration rightly warns each time that the replayed second begins again.
        Node node = TestNodes.open(
                NodeOptions.empty("Benchmark").console(line -> {}, line -> {}), List.of(RocDevice.class));
        node.configure(function);
        node.perform(Transition.ENABLE, Transition.START);
        return node;
    }

    private static Counter counter(Node node, String path) {
        return (Counter) node.parameter(path).orElseThrow();
    }

    private static double perSecond(Node node, Counter counter) throws InterruptedException {
        Thread.sleep(WARM_UP_MS);
        long before = counter.get();
        long startNs = System.nanoTime();
        Thread.sleep(MEASURE_MS);
        if (!node.problem().isEmpty()) {
            throw new IllegalStateException(node.problem());
        }
        return (counter.get() - before) * 1e9 / (System.nanoTime() - startNs);
    }

    private static void report(String format, Object... figures) {
        System.out.println(String.format(Locale.ROOT, format, figures));
    }
}
