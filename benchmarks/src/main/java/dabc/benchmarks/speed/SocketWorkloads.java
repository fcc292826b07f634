package dabc.benchmarks.speed;

import static dabc.benchmarks.speed.Contender.NEW;
import static dabc.benchmarks.speed.Contender.NEW_PROGRAM;
import static dabc.benchmarks.speed.Contender.OLD;
import static dabc.benchmarks.speed.Contender.OLD_PROGRAM;
import static dabc.benchmarks.speed.Contender.OURS;
import static dabc.benchmarks.speed.Contender.RESIDENT;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Comparison;
import dabc.benchmarks.Comparison.Column;
import dabc.benchmarks.Comparison.Target;
import dabc.benchmarks.combiner.BareCombiner;
import dabc.benchmarks.combiner.Load;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** A combiner between two transport servers and a client. */
final class SocketWorkloads {
    private static final String BARE = "Bare loop";
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int LARGE_BUFFER_BYTES = 1 << 18;
    private static final double USUAL_FLUSH_S = 1;
    private static final double SHORT_FLUSH_S = 0.001;
    private static final double BARE_WARM_UP_S = 1;

    private static final Column RATE = new Column("k events/s", "%.0f");
    private static final Column CPU = new Column("CPU ns per event", "%.0f");
    private static final Column PAUSE = new Column("Longest pause, ms", "%.1f");
    private static final Column TO_RUNNING = new Column("s to Running", "%.2f");
    private static final Column TO_DATA = new Column("s to the first event", "%.2f");
    private static final Column DELAY = new Column("Median delay, ms", "%.2f");
    private static final Column WORST_DELAY = new Column("Longest delay, ms", "%.2f");
    private static final Column IDLE = new Column("% of one core", "%.1f");

    private interface Starter {
        void start(Contender contender, List<Integer> ports) throws IOException, InterruptedException;
    }

    private final Options options;

    SocketWorkloads(Options options) {
        this.options = options;
    }

    Comparison fullRate(int payloadBytes) {
        Comparison comparison = new Comparison(
                "Combiner over sockets, subevents of " + payloadBytes + " B", RATE, CPU, RESIDENT, PAUSE);
        comparison.add(
                BARE,
                () -> fullRate(payloadBytes, (bare, ports) -> {
                    bare.start(Bench.java(BareCombiner.class, ports.toArray()));
                    Bench.sleep(Math.min(BARE_WARM_UP_S, options.warmUp));
                }));
        comparison.add(OURS, () -> fullRateWithSubscriber(payloadBytes));
        // DABC 2009 gains from larger buffers, and DABC 2.11 only with large events.
        Map<String, Starter> peers = oldPeer(BUFFER_BYTES, USUAL_FLUSH_S);
        peers.putAll(oldPeer(LARGE_BUFFER_BYTES, USUAL_FLUSH_S));
        peers.putAll(newPeers(payloadBytes == 32 ? BUFFER_BYTES : LARGE_BUFFER_BYTES, USUAL_FLUSH_S));
        peers.forEach((name, peer) -> comparison.add(name, () -> fullRate(payloadBytes, peer)));
        return comparison
                .ratio(RATE, OURS, BARE, Target.atLeast(0.95))
                .ratio(RATE, OURS, OLD + ", " + BUFFER_BYTES / 1024 + " KiB", Target.atLeast(2))
                .ratio(RATE, OURS, OLD + ", " + LARGE_BUFFER_BYTES / 1024 + " KiB", Target.atLeast(2))
                .ratio(RATE, OURS, NEW, payloadBytes == 32 ? Target.atLeast(10) : Target.NONE);
    }

    private Map<Column, Double> fullRateWithSubscriber(int payloadBytes) throws IOException, InterruptedException {
        AtomicLong updates = new AtomicLong();
        Map<Column, Double> figures = fullRate(payloadBytes, (ours, ports) -> {
            ours.startControlled(classicSetup(ports, BUFFER_BYTES, USUAL_FLUSH_S));
            ours.startRun();
            ours.control.subscribeToAll(updates);
        });
        if (updates.get() <= 0) {
            throw new IOException("the DIM subscriber got no update; rates are published once a second");
        }
        return figures;
    }

    private Map<Column, Double> fullRate(int payloadBytes, Starter starter) throws IOException, InterruptedException {
        try (Load load = new Load(payloadBytes);
                Contender contender = new Contender(options)) {
            starter.start(contender, load.ports());
            contender.warmUp(gauge(load));
            load.takeLongestPauseNs();
            Contender.Work work = contender.measure(gauge(load));
            return contender.withMemory(Map.of(
                    RATE, work.perSecond() / 1000, CPU, work.cpuNsEach(), PAUSE, load.takeLongestPauseNs() / 1e6));
        }
    }

    private static Contender.Gauge gauge(Load load) {
        return () -> new Contender.Sample(load.built(), System.nanoTime());
    }

    Comparison start() {
        Comparison comparison = new Comparison("From the start of a combiner's process", TO_RUNNING, TO_DATA);
        comparison.add(OURS, () -> start(ours(USUAL_FLUSH_S), true));
        peers(USUAL_FLUSH_S).forEach((name, peer) -> comparison.add(name, () -> start(peer, false)));
        return comparison.limit(TO_RUNNING, OURS, Target.atMost(1));
    }

    private Map<Column, Double> start(Starter starter, boolean logsRunning) throws IOException, InterruptedException {
        try (Load load = new Load(32);
                Contender contender = new Contender(options)) {
            Map<Column, Double> figures = new HashMap<>();
            long startNs = System.nanoTime();
            starter.start(contender, load.ports());
            if (logsRunning) {
                contender.bench.awaitLog("log", "\\d Running$", 1);
                figures.put(TO_RUNNING, Bench.secondsSince(startNs));
            }
            contender.awaitData(gauge(load));
            figures.put(TO_DATA, Bench.secondsSince(startNs));
            return figures;
        }
    }

    Comparison delay() {
        Comparison comparison = new Comparison("A lone event through the combiner", DELAY, WORST_DELAY);
        comparison.add(OURS + ", flush after 1 s (the default)", () -> delay(ours(USUAL_FLUSH_S)));
        comparison.add(OURS + ", flush after 1 ms", () -> delay(ours(SHORT_FLUSH_S)));
        peers(SHORT_FLUSH_S).forEach((name, peer) -> comparison.add(name + ", flush after 1 ms", () -> delay(peer)));
        return comparison;
    }

    private Map<Column, Double> delay(Starter starter) throws IOException, InterruptedException {
        try (Load load = Load.silent(32);
                Contender contender = new Contender(options)) {
            starter.start(contender, load.ports());
            // The first one also waits for the start.
            load.delayOfOneEventNs();
            List<Double> delays = new ArrayList<>();
            long startNs = System.nanoTime();
            while (Bench.secondsSince(startNs) < options.seconds / 2) {
                // At a random phase of any timer.
                Thread.sleep(ThreadLocalRandom.current().nextInt(5, 15));
                delays.add(load.delayOfOneEventNs() / 1e6);
            }
            return Map.of(DELAY, Bench.median(delays), WORST_DELAY, Collections.max(delays));
        }
    }

    Comparison idle() {
        return new Comparison("A combiner with connected but silent sources", IDLE, RESIDENT).add(OURS, () -> {
            try (Load load = Load.silent(32);
                    Contender contender = new Contender(options)) {
                ours(USUAL_FLUSH_S).start(contender, load.ports());
                load.delayOfOneEventNs();
                Bench.sleep(options.warmUp);
                Duration before = Bench.cpuTime(contender.process());
                double seconds = 2 * options.seconds;
                Bench.sleep(seconds);
                Duration used = Bench.cpuTime(contender.process()).minus(before);
                return contender.withMemory(Map.of(IDLE, used.toMillis() / 10.0 / seconds));
            }
        });
    }

    private static Starter ours(double flushSeconds) {
        return (ours, ports) -> ours.startAlone(classicSetup(ports, BUFFER_BYTES, flushSeconds));
    }

    private Map<String, Starter> peers(double flushSeconds) {
        Map<String, Starter> peers = oldPeer(BUFFER_BYTES, flushSeconds);
        peers.putAll(newPeers(BUFFER_BYTES, flushSeconds));
        return peers;
    }

    private Map<String, Starter> oldPeer(int bufferBytes, double flushSeconds) {
        Map<String, Starter> peers = new LinkedHashMap<>();
        if (options.has(OLD_PROGRAM)) {
            peers.put(
                    OLD + ", " + bufferBytes / 1024 + " KiB",
                    (peer, ports) -> peer.startPeer(OLD_PROGRAM, classicSetup(ports, bufferBytes, flushSeconds)));
        }
        return peers;
    }

    private Map<String, Starter> newPeers(int bufferBytes, double flushSeconds) {
        Map<String, Starter> peers = new LinkedHashMap<>();
        if (options.has(NEW_PROGRAM)) {
            for (String layout : Contender.NEW_LAYOUTS) {
                peers.put(
                        NEW + ", " + bufferBytes / 1024 + " KiB, " + layout,
                        (peer, ports) ->
                                peer.startPeer(NEW_PROGRAM, newSetup(ports, bufferBytes, layout, flushSeconds)));
            }
        }
        return peers;
    }

    /** A combiner that reads the first two of these loopback ports and serves on the third. */
    private static String classicSetup(List<Integer> ports, int bufferBytes, double flushSeconds) {
        return """
                <?xml version="1.0"?>
                <dabc version="1">
                  <Context name="Bench">
                    <Run><lib value="libDabcMbs.so"/><func value="StartMbsCombiner"/></Run>
                    <Module name="Combiner">
                      <DoServer value="true"/><BufferSize value="%d"/><FlashTimeout value="%s"/>
                      <Port name="Input0"><MbsServerName value="127.0.0.1"/><MbsServerPort value="%d"/></Port>
                      <Port name="Input1"><MbsServerName value="127.0.0.1"/><MbsServerPort value="%d"/></Port>
                      <Port name="ServerOutput"><MbsServerAddress value="127.0.0.1"/><MbsServerPort value="%d"/></Port>
                    </Module>
                  </Context>
                </dabc>
                """.formatted(bufferBytes, flushSeconds, ports.get(0), ports.get(1), ports.get(2));
    }

    private static String newSetup(List<Integer> ports, int bufferBytes, String layout, double flushSeconds) {
        return Contender.setup("<threads_layout value=\"" + layout + "\"/>", """
                <MemoryPool name="Pool"><BufferSize value="%d"/><NumBuffers value="100"/></MemoryPool>
                <Thread name="Data" class="dabc::%s"/>
                <Module name="Combiner" class="mbs::CombinerModule" thread="Data">
                  <NumInputs value="2"/><FlushTimeout value="%s"/>%s
                  <InputPort name="Input0" url="mbst://127.0.0.1:%d" queue="10" whiterabbit="false"/>
                  <InputPort name="Input1" url="mbst://127.0.0.1:%d" queue="10" whiterabbit="false"/>
                  <OutputPort name="Output0" url="mbst://127.0.0.1:%d" queue="10"/>
                </Module>""".formatted(
                        bufferBytes,
                        layout.equals("permodule") ? "SocketThread" : "Thread",
                        flushSeconds,
                        Contender.NEW_COMBINER,
                        ports.get(0),
                        ports.get(1),
                        ports.get(2)));
    }
}
