package dabc.benchmarks.speed;

import static dabc.benchmarks.speed.Contender.BEYOND_POOLS;
import static dabc.benchmarks.speed.Contender.NEW;
import static dabc.benchmarks.speed.Contender.NEW_PROGRAM;
import static dabc.benchmarks.speed.Contender.OURS;
import static dabc.benchmarks.speed.Contender.RESIDENT;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Comparison;
import dabc.benchmarks.Comparison.Column;
import dabc.benchmarks.Comparison.Target;
import dabc.benchmarks.combiner.Load;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Data that is made, moved and checked within one process. */
final class ProcessWorkloads {
    private static final String NEW_LIBRARY = "DABC_REF_211_SPEED";
    private static final int SUBEVENTS = 2;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int PEER_BUFFER_BYTES = 1 << 18;
    private static final int CHAIN_HOPS = 9;

    private static final Column RATE = new Column("k events/s", "%.0f");
    private static final Column BYTES = new Column("GB/s", "%.2f");
    private static final Column CPU = new Column("CPU ns per event", "%.0f");
    private static final Column SUBEVENT_RATE = new Column("M subevents/s", "%.1f");
    private static final Column SUBEVENT_CPU = new Column("CPU ns per subevent", "%.1f");
    private static final Column HOP_RATE = new Column("M hops/s", "%.2f");
    private static final Column HOP_TIME = new Column("ns per hop", "%.0f");
    private static final Column HOP_CPU = new Column("CPU ns per hop", "%.0f");

    private interface Figures extends Function<Contender.Work, Map<Column, Double>> {}

    private final Options options;

    ProcessWorkloads(Options options) {
        this.options = options;
    }

    Comparison generators(int payloadBytes, double target) {
        Figures figures = work -> Map.of(
                RATE, work.perSecond() / 1000,
                BYTES, work.perSecond() * Load.eventBytes(2 * SUBEVENTS, payloadBytes) / 1e9,
                CPU, work.cpuNsEach());
        Comparison comparison = new Comparison(
                "Two generators to a combiner, subevents of " + payloadBytes + " B", RATE, BYTES, CPU, RESIDENT);
        comparison.add(OURS, () -> ours(combiner(2, payloadBytes, true), figures));
        if (options.has(NEW_PROGRAM, NEW_LIBRARY)) {
            // Its generator would send half an event in the rest of a buffer.
            int eventBytes = Load.eventBytes(SUBEVENTS, payloadBytes);
            int bufferBytes = PEER_BUFFER_BYTES / eventBytes * eventBytes;
            for (String layout : Contender.NEW_LAYOUTS) {
                comparison.add(
                        NEW + ", " + layout,
                        () -> peer(layout, bufferBytes, 100, combiner(2, payloadBytes, false), figures));
            }
        }
        return comparison.ratio(RATE, OURS, NEW, Target.atLeast(target));
    }

    Comparison inputs() {
        Comparison comparison = new Comparison(
                "Generators to a combiner, subevents of 32 B", SUBEVENT_RATE, SUBEVENT_CPU, RESIDENT, BEYOND_POOLS);
        for (int inputs : List.of(2, 20, 200)) {
            int each = inputs * SUBEVENTS;
            comparison.add(
                    inputs + " inputs",
                    () -> ours(
                            combiner(inputs, 32, true),
                            work -> Map.of(
                                    SUBEVENT_RATE,
                                    work.perSecond() * each / 1e6,
                                    SUBEVENT_CPU,
                                    work.cpuNsEach() / each)));
        }
        for (String many : List.of("20 inputs", "200 inputs")) {
            comparison.ratio(SUBEVENT_CPU, many, "2 inputs", Target.atMost(2));
            comparison.ratio(BEYOND_POOLS, many, "2 inputs", Target.atMost(2));
        }
        return comparison;
    }

    Comparison chainOnOneThread() {
        return chain("A chain of " + (CHAIN_HOPS + 1) + " modules on one thread", CHAIN_HOPS, "First");
    }

    Comparison chainAcrossThreads() {
        return chain("Two modules on two threads", 1, "Second");
    }

    private Comparison chain(String title, int hops, String lastThread) {
        Figures figures = work -> Map.of(
                HOP_RATE, work.perSecond() * hops / 1e6,
                HOP_TIME, 1e9 / work.perSecond() / hops,
                HOP_CPU, work.cpuNsEach() / hops);
        Comparison comparison = new Comparison(title, HOP_RATE, HOP_TIME, HOP_CPU, RESIDENT);
        comparison.add(OURS, () -> ours(chain(hops, "Repeater", lastThread), figures));
        if (options.has(NEW_PROGRAM, NEW_LIBRARY)) {
            comparison.add(
                    NEW, () -> peer("permodule", 1024, 200, chain(hops, "TestModuleAsync", lastThread), figures));
        }
        return comparison.ratio(HOP_RATE, OURS, NEW, Target.atLeast(3));
    }

    private Map<Column, Double> ours(String modules, Figures figures) throws IOException, InterruptedException {
        try (Contender ours = new Contender(options)) {
            ours.startControlled(
                    Contender.setup("", modules), Modules.Source.class, Modules.Repeater.class, Modules.Meter.class);
            ours.startRun();
            Map<Column, Double> all = measure(ours, figures);
            all.put(BEYOND_POOLS, Bench.megabytes(ours.process(), "VmHWM") - ours.poolMegabytes());
            return all;
        }
    }

    private Map<Column, Double> peer(String layout, int bufferBytes, int buffers, String modules, Figures figures)
            throws IOException, InterruptedException {
        try (Contender peer = new Contender(options)) {
            String runKeys =
                    "<lib value=\"%s\"/><threads_layout value=\"%s\"/>".formatted(System.getenv(NEW_LIBRARY), layout);
            String pool = "<MemoryPool name=\"Pool\"><BufferSize value=\"%d\"/><NumBuffers value=\"%d\"/></MemoryPool>"
                    .formatted(bufferBytes, buffers);
            peer.startPeer(NEW_PROGRAM, Contender.setup(runKeys, pool + modules));
            return measure(peer, figures);
        }
    }

    private static Map<Column, Double> measure(Contender contender, Figures figures)
            throws IOException, InterruptedException {
        contender.warmUp(contender::readMeter);
        return contender.withMemory(figures.apply(contender.measure(contender::readMeter)));
    }

    /** The module that checks events of so many subevents. */
    static String meter(int subevents, int payloadBytes) {
        return """
                <Module name="Meter" class="Meter" thread="Data"><EventBytes value="%d"/><PayloadBytes value="%d"/></Module>
                """.formatted(Load.eventBytes(subevents, payloadBytes), payloadBytes);
    }

    private static String combiner(int inputs, int payloadBytes, boolean ours) {
        StringBuilder text =
                new StringBuilder("<Module name=\"Combiner\" class=\"mbs::CombinerModule\" thread=\"Data\">");
        text.append("<NumInputs value=\"" + inputs + "\"/>");
        text.append(ours ? "<BufferSize value=\"" + BUFFER_BYTES + "\"/>" : Contender.NEW_COMBINER);
        for (int i = 0; i < inputs; i++) {
            text.append(
                    "<InputPort name=\"Input%d\" queue=\"10\"%s url=\"lmd://Generator?go4=false&amp;first=1&amp;numsub=%d&amp;size=%d&amp;procid=%d\"/>%n"
                            .formatted(
                                    i, ours ? "" : " whiterabbit=\"false\"", SUBEVENTS, payloadBytes, i * SUBEVENTS));
        }
        return text + "</Module>" + meter(inputs * SUBEVENTS, payloadBytes)
                + connection(ours ? "Combiner/Output" : "Combiner/Output0", "Meter");
    }

    /** Kind 1 makes a repeater of the module of the core test of DABC 2.11. */
    private static String chain(int hops, String repeater, String lastThread) {
        StringBuilder text = new StringBuilder("<Module name=\"M0\" class=\"Source\" thread=\"First\"/>");
        for (int i = 1; i < hops; i++) {
            text.append("<Module name=\"M%d\" class=\"%s\" thread=\"First\">%s</Module>%n"
                    .formatted(i, repeater, repeater.equals("Repeater") ? "" : "<Kind value=\"1\"/>"));
        }
        text.append("<Module name=\"M%d\" class=\"Meter\" thread=\"%s\"/>".formatted(hops, lastThread));
        for (int i = 0; i < hops; i++) {
            text.append(connection("M" + i + "/Output", "M" + (i + 1)));
        }
        return text.toString();
    }

    static String connection(String output, String module) {
        return "<Connection output=\"%s\" input=\"%s/Input\"/>%n".formatted(output, module);
    }
}
