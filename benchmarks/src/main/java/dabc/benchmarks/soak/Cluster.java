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
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A BNET of six processes. Each builder's events pass a plug-in on their way to its files. */
final class Cluster {
    static final Member CONTROLLER = member(0, "Controller");
    static final List<Member> READERS = List.of(member(1, "Reader1"), member(2, "Reader2"));
    static final List<Member> BUILDERS = List.of(member(3, "Builder1"), member(4, "Builder2"), member(5, "Builder3"));
    static final List<Member> ALL =
            List.of(CONTROLLER, READERS.get(0), READERS.get(1), BUILDERS.get(0), BUILDERS.get(1), BUILDERS.get(2));

    private static final String SETUP = """
            <dabc version="1">
              <Context name="Controller" host="127.0.0.1">
                <Application class="bnet::Cluster"><NumEventsCombine value="50"/><StartTimeout value="90"/></Application>
              </Context>
              <Context name="Reader1" host="127.0.0.1"/>
              <Context name="Reader2" host="127.0.0.1"><Module name="Readout0"><FirstProcId value="2"/></Module></Context>
              %s
              <Defaults>
                <Context name="*">
                  <Run>
                    <lib value="libDabcBnet.so"/><rundir value="."/><debuglevel value="1"/><loglimit value="1000000"/>
                    <transitiontimeout value="100"/><halttime value="60"/>
                  </Run>
                </Context>
                <Context name="Reader*">
                  <Application class="bnet::MbsWorker">
                    <IsSender value="true"/><NumReadouts value="1"/><IsGenerator value="true"/>
                  </Application>
                  <Module name="Readout0">
                    <Go4Random value="false"/><FirstEventNumber value="1"/>
                    <EventsPerSecond value="%d"/><NumEvents value="%d"/>
                  </Module>
                </Context>
              </Defaults>
            </dabc>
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
    private int version = 1;

    Cluster(Bench bench, Control control) throws IOException {
        this.bench = bench;
        this.control = control;
        deploy = Files.createDirectory(bench.folder().resolve("deploy"));
    }

    private static Member member(int id, String name) {
        return new Member(id, name, "127.0.0.1");
    }

    void startRun(long eventsPerSecond, long events) throws IOException, InterruptedException {
        StringBuilder builders = new StringBuilder();
        BUILDERS.forEach(builder -> builders.append(BUILDER.formatted(builder.name())));
        bench.write("soak.xml", SETUP.formatted(builders, eventsPerSecond, events));
        PluginJar.pack(deploy, version, Modules.Repeater.class);
        for (Member node : ALL) {
            start(node);
        }
        for (Member node : ALL) {
            control.awaitState(node, State.HALTED);
        }
        control.order(CONTROLLER, "DoConfigure", "DoEnable", "DoStart");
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

    void kill(Member node) {
        requireNonNull(processes.remove(node)).destroyForcibly().onExit().join();
    }

    boolean isUp(Member node) {
        return processes.containsKey(node);
    }

    Process process(Member node) {
        return requireNonNull(processes.get(node));
    }

    /** That of the node's present process. */
    String logName(Member node) {
        return node.name() + "." + lives.get(node) + ".log";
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

    /** Brings all nodes back, lets the sources give the rest of their events at once, and halts. */
    void finishRun() throws IOException, InterruptedException {
        for (Member node : ALL) {
            if (!isUp(node)) {
                start(node);
            }
        }
        for (Member node : ALL) {
            control.awaitState(node, State.RUNNING);
        }
        for (Member reader : READERS) {
            control.set(reader, "Readout0/EventsPerSecond", "0");
        }
        control.awaitState(CONTROLLER, State.READY);
        control.order(CONTROLLER, "DoHalt");
    }
}
