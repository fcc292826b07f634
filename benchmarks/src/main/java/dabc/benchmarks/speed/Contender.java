package dabc.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Comparison.Column;
import dabc.benchmarks.Control;
import dabc.benchmarks.PluginJar;
import dabc.core.control.Member;
import dabc.core.control.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import org.jspecify.annotations.Nullable;

/** The process that one trial measures, in a work folder of its own. */
final class Contender implements AutoCloseable {
    static final String OURS = "`dabc run`";
    static final String OLD = "DABC 2009";
    static final String NEW = "DABC 2.11";
    static final String OLD_PROGRAM = "DABC_REF_2009";
    static final String NEW_PROGRAM = "DABC_REF_211";

    /** Its own names for all transports on the module's thread, and for a thread each for inputs and outputs. */
    static final List<String> NEW_LAYOUTS = List.of("permodule", "balanced");

    /**
     * For its combiner: no check that ours does not make, and buffers straight from the pool. With a queue of them it
     * stalls for seconds when its transports share its thread.
     */
    static final String NEW_COMBINER = """
            <NumOutputs value="1"/><CheckSubIds value="false"/><PoolHandle name="Pool" queue="0"/>""";

    static final Column RESIDENT = new Column("Resident MB", "%.0f");
    static final Column BEYOND_POOLS = new Column("MB beyond pools", "%.0f");
    static final Member NODE = new Member(0, "Bench", "localhost");

    private static final double NATIVE_WARM_UP_S = 0.3;
    private static final String METER_LINE = "^meter (\\d+) (\\d+) ns$";

    /** So many units were done at this time, on any clock. */
    record Sample(long count, long timeNs) {}

    interface Gauge {
        Sample read() throws IOException;
    }

    /** What was done in a time, and the processor time that it took. */
    record Work(double count, double seconds, Duration cpu) {
        double perSecond() {
            return count / seconds;
        }

        double cpuNsEach() {
            return cpu.toNanos() / count;
        }
    }

    final Bench bench = new Bench();
    final Control control = new Control();
    private final Options options;
    private @Nullable Process process;
    private boolean ours;

    Contender(Options options) throws IOException {
        this.options = options;
    }

    /** A setup that both we and DABC 2.11 read. */
    static String setup(String runKeys, String content) {
        return """
                <?xml version="1.0"?>
                <dabc version="2"><Context name="Bench" host="localhost">
                  <Run><lib value="libDabcMbs.so"/>%s</Run>
                  %s
                </Context></dabc>
                """.formatted(runKeys, content);
    }

    /** Starts our node as a user does who gives no option. */
    void startAlone(String setup, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Bench.DABC, "run", bench.write("setup.xml", setup).toString()));
        command.addAll(List.of(arguments));
        process = bench.start(
                "log",
                command,
                options.jvm.isEmpty() ? Map.of() : Map.of("DABC_JAVA_OPTS", String.join(" ", options.jvm)));
        ours = true;
    }

    /** Starts our node with these plug-ins, and waits until {@link #control} sees it Halted. */
    void startControlled(String setup, Class<?>... modules) throws IOException, InterruptedException {
        Path deploy = Files.createDirectory(bench.folder().resolve("deploy"));
        for (Class<?> module : modules) {
            PluginJar.pack(deploy, 1, module);
        }
        startAlone(setup, "--dim", control.address(), "--deploy", deploy.toString());
        control.awaitState(NODE, State.HALTED);
    }

    void startRun() throws IOException, InterruptedException {
        control.order(NODE, "DoConfigure", "DoEnable", "DoStart");
    }

    /** @param variable names the program */
    void startPeer(String variable, String setup) throws IOException {
        start(List.of(
                requireNonNull(System.getenv(variable)),
                bench.write("setup.xml", setup).toString()));
    }

    void start(List<String> command) throws IOException {
        process = bench.start("log", command);
    }

    Process process() {
        return requireNonNull(process);
    }

    /** What the module Meter prints next. */
    Sample readMeter() throws IOException {
        requireSound();
        int next = bench.awaitLog("log", METER_LINE, 0).size();
        MatchResult line = bench.awaitLog("log", METER_LINE, next + 1).get(next);
        return new Sample(Long.parseLong(line.group(1)), Long.parseLong(line.group(2)));
    }

    void requireSound() throws IOException {
        if (!process().isAlive() || bench.log("log").contains("is missing or wrong")) {
            throw new IOException("it has failed:\n" + bench.log("log"));
        }
    }

    void awaitData(Gauge gauge) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        while (gauge.read().count() == 0) {
            if (process().waitFor(2, TimeUnit.MILLISECONDS) || Bench.secondsSince(startNs) > 60) {
                throw new IOException("it moves no data:\n" + bench.log("log"));
            }
        }
    }

    /** Native code has nothing to compile, and only needs its queues and sockets filled. */
    void warmUp(Gauge gauge) throws IOException, InterruptedException {
        awaitData(gauge);
        Bench.sleep(ours ? options.warmUp : NATIVE_WARM_UP_S);
    }

    Work measure(Gauge gauge) throws IOException, InterruptedException {
        Sample before = gauge.read();
        Duration cpuBefore = Bench.cpuTime(process());
        Bench.sleep(options.seconds);
        Sample after = gauge.read();
        requireSound();
        if (after.count() == before.count()) {
            throw new IOException("its data stands still:\n" + bench.log("log"));
        }
        return new Work(
                (double) (after.count() - before.count()),
                (after.timeNs() - before.timeNs()) / 1e9,
                Bench.cpuTime(process()).minus(cpuBefore));
    }

    /** These figures, and the most memory that the process has had. */
    Map<Column, Double> withMemory(Map<Column, Double> figures) throws IOException {
        Map<Column, Double> all = new HashMap<>(figures);
        all.put(RESIDENT, Bench.megabytes(process(), "VmHWM"));
        return all;
    }

    double poolMegabytes() throws IOException, InterruptedException {
        return control.sum(NODE, "Pools/.*/Bytes") / 1e6;
    }

    @Override
    public void close() throws IOException {
        if (ours && !options.jvm.isEmpty()) {
            // A profiler writes its file only if the JVM ends in order.
            process().destroy();
            process()
                    .onExit()
                    .completeOnTimeout(process(), 30, TimeUnit.SECONDS)
                    .join();
        }
        control.close();
        bench.close();
    }
}
