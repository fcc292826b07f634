package dabc.benchmarks.soak;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Control;
import dabc.benchmarks.PluginJar;
import dabc.benchmarks.speed.Modules;
import dabc.core.control.Member;
import dabc.core.control.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A BNET of seven processes, and its sources. Each builder's events pass a plug-in on their way to its files. */
final class Cluster implements AutoCloseable {
    static final Member CONTROLLER = member(0, "Controller");
    static final List<Member> READERS = List.of(member(1, "Reader1"), member(2, "Reader2"), member(3, "Reader3"));
    static final List<Member> BUILDERS = List.of(member(4, "Builder1"), member(5, "Builder2"), member(6, "Builder3"));
    static final List<Member> ALL = Stream.of(List.of(CONTROLLER), READERS, BUILDERS)
            .flatMap(List::stream)
            .toList();

    private static final String CONFIRMED = "Sender/EventsConfirmed";
    private static final double PATIENCE_S = 120;
    private static final String SETUP = """
            <dabc version="1">
              <Context name="Controller" host="127.0.0.1">
                <Application class="bnet::Cluster"><NumEventsCombine value="50"/><StartTimeout value="90"/></Application>
              </Context>
              %s
              <Defaults>
                <Context name="*">
                  <Run>
                    <lib value="libDabcBnet.so"/><rundir value="."/><debuglevel value="1"/><loglimit value="1000000"/>
                    <transitiontimeout value="100"/><halttime value="60"/>
                  </Run>
                </Context>
              </Defaults>
            </dabc>
            """;
    private static final String READER = """
            <Context name="%s" host="127.0.0.1">
              <Application class="bnet::MbsWorker"><IsSender value="true"/><NumReadouts value="1"/></Application>
              <Module name="Combiner"><InputPort name="Input0" MbsServerName="127.0.0.1" MbsServerPort="%d"/></Module>
            </Context>
            """;
    private static final String BUILDER = """
            <Context name="%1$s" host="127.0.0.1">
              <Application class="bnet::MbsWorker"><IsReceiver value="true"/></Application>
              <Module name="Plugin" class="Repeater"><OutputPort name="Output" url="lmd://%1$s.lmd?maxsize=8"/></Module>
              <Connection output="Splitter/Output0" input="Plugin/Input"/>
            </Context>
            """;

    private final Bench bench;
    private final Control control;
    private final Path deploy;
    private final Map<Member, Process> processes = new HashMap<>();
    private final Map<Member, Integer> lives = new HashMap<>();
    private final List<Source> sources = new ArrayList<>();
    private int version = 1;

    Cluster(Bench bench, Control control) throws IOException {
        this.bench = bench;
        this.control = control;
        deploy = Files.createDirectory(bench.folder().resolve("deploy"));
    }

    private static Member member(int id, String name) {
        return new Member(id, name, "127.0.0.1");
    }

    void startRun(long eventsPerSecond) throws IOException, InterruptedException {
        StringBuilder workers = new StringBuilder();
        long startNs = System.nanoTime();
        for (Member reader : READERS) {
            sources.add(new Source(sources.size(), eventsPerSecond, startNs));
            workers.append(READER.formatted(reader.name(), source(reader).port()));
        }
        BUILDERS.forEach(builder -> workers.append(BUILDER.formatted(builder.name())));
        Path record = bench.write("soak.xml", SETUP.formatted(workers)).resolveSibling("dabc-run-0001.json");
        PluginJar.pack(deploy, version, Modules.Repeater.class);
        for (Member node : ALL) {
            start(node);
        }
        for (Member node : ALL) {
            control.awaitState(node, State.HALTED);
        }
        control.order(CONTROLLER, "DoConfigure", "DoEnable", "DoStart");
        // A controller that dies before its first record leaves an aborted one, and its successor begins another.
        for (long sinceNs = System.nanoTime();
                !Files.exists(record) || !Files.readString(record).contains("Builder"); ) {
            requirePatience(sinceNs, "The run has no record");
        }
    }

    void start(Member node) throws IOException {
        lives.merge(node, 1, Integer::sum);
        processes.put(
                node,
                bench.start(
                        logName(node),
                        List.of(
                                Bench.DABC,
                                "run",
                                "--context",
                                node.name(),
                                "--dim",
                                control.address(),
                                "--deploy",
                                deploy.toString(),
                                "soak.xml")));
    }

    Source source(Member reader) {
        return sources.get(READERS.indexOf(reader));
    }

    void kill(Member node) throws InterruptedException {
        if (READERS.contains(node)) {
            noteConfirmed(node);
        }
        requireNonNull(processes.remove(node)).destroyForcibly().onExit().join();
    }

    private void noteConfirmed(Member reader) throws InterruptedException {
        List<Source.Connection> before = List.copyOf(source(reader).connections());
        try {
            long confirmed = control.sum(reader, CONFIRMED);
            // A reader that has confirmed nothing may not have connected, so that the last connection is an older one.
            if (confirmed > 0 && before.equals(source(reader).connections())) {
                before.get(before.size() - 1).confirmed = confirmed;
            }
        } catch (IOException stillStarting) {
            // It has confirmed nothing.
        }
    }

    boolean wasKilled(Member node) {
        return lives.getOrDefault(node, 0) > 1;
    }

    boolean isUp(Member node) {
        return processes.containsKey(node);
    }

    Process process(Member node) {
        return requireNonNull(processes.get(node));
    }

    /** That of the node's present process. */
    String logName(Member node) {
        return logName(node, lives.getOrDefault(node, 0));
    }

    private static String logName(Member node, int life) {
        return node.name() + "." + life + ".log";
    }

    List<String> allLogNames(Member node) {
        return IntStream.rangeClosed(1, lives.getOrDefault(node, 0))
                .mapToObj(life -> logName(node, life))
                .toList();
    }

    /** Deploys the next version for all builders, and waits until this one, which has seen all versions, runs it. */
    void replacePlugin(Member witness) throws IOException {
        PluginJar.pack(deploy, ++version, Modules.Repeater.class);
        bench.awaitLog(logName(witness), "pause of [\\d.]+ ms", version - 1);
    }

    void requireNoneHasEnded() throws IOException {
        for (Member node : processes.keySet()) {
            if (!process(node).isAlive()) {
                throw new IOException(node.name() + " has ended by itself:\n" + bench.log(logName(node)));
            }
        }
    }

    /** Brings all nodes back, and waits until the builders confirm events. Gives how many they have so far. */
    long recover() throws IOException, InterruptedException {
        for (Member node : ALL) {
            if (!isUp(node)) {
                start(node);
            }
        }
        for (Member node : ALL) {
            control.awaitState(node, State.RUNNING);
        }
        long startNs = System.nanoTime();
        long before = control.sum(READERS.get(0), CONFIRMED);
        for (long now = before; ; now = control.sum(READERS.get(0), CONFIRMED)) {
            if (now > before) {
                return now;
            }
            requirePatience(startNs, "All nodes are Running, but no events are confirmed");
        }
    }

    private static void requirePatience(long startNs, String complaint) throws IOException, InterruptedException {
        if (Bench.secondsSince(startNs) > PATIENCE_S) {
            throw new IOException(complaint);
        }
        Bench.sleep(0.2);
    }

    /** With all nodes Running: lets the sources end at one event, and halts. */
    void finishRun(long eventsPerSecond) throws IOException, InterruptedException {
        int last = Math.toIntExact(sources.get(0).due() + eventsPerSecond);
        sources.forEach(source -> source.endAt(last));
        long startNs = System.nanoTime();
        while (sources.stream().anyMatch(source -> source.sent() < last)) {
            requirePatience(startNs, "The sources cannot send their last events");
        }
        control.order(CONTROLLER, "DoHalt");
    }

    @Override
    public void close() throws IOException {
        for (Source source : sources) {
            source.close();
        }
    }
}
