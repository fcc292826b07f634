package dabc.bnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.core.Assembly;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.Item;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.event.build.EventCombiner;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventView;
import dabc.mbs.internal.cli.EventScanner;
import dabc.mbs.internal.file.LmdOutput;
import dabc.mbs.internal.module.CombinerModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A run that builds {@link ScriptedSource}s into files, on one node or in a BNET. */
final class BuildingRun implements AutoCloseable {
    private final Path folder;
    private final List<String> builders;
    private final Bnet bnet;
    private final Node single;
    final Queue<String> warnings;

    /**
     * @param readers how many sources each reader has; one node takes them all
     * @param settings for the controller and for every worker
     */
    BuildingRun(Path folder, boolean isBnet, String settings, int... readers) throws Exception {
        this.folder = Files.createTempDirectory(folder, "run");
        ScriptedSource.SCRIPTS.clear();
        builders = isBnet ? List.of("B1", "B2") : List.of();
        bnet = isBnet ? openBnet(settings, readers) : null;
        warnings = isBnet ? bnet.warnings : new ConcurrentLinkedQueue<>();
        single = isBnet ? null : openNode(settings, IntStream.of(readers).sum());
        master().set("rundir", this.folder.toString());
        master().perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
    }

    private Bnet openBnet(String settings, int[] readers) throws IOException {
        List<String> names = new ArrayList<>(List.of("Controller"));
        List<String> workers = new ArrayList<>();
        for (int i = 0, first = 0; i < readers.length; first += readers[i++]) {
            names.add("R" + i);
            workers.add(Bnet.worker(
                    "R" + i,
                    "bnet::EventWorker",
                    settings + " IsSender=true SourcesReplay=false IsGenerator=true Generator=" + ScriptedSource.NAME
                            + " FlashTimeout=0.005 NumReadouts=" + readers[i] + " FirstSource=" + first));
        }
        builders.forEach(name -> workers.add(Bnet.worker(name, "bnet::EventWorker", settings + " IsReceiver=true")));
        names.addAll(builders);
        return new Bnet(folder, settings + " FileBase=" + folder.resolve("run"), workers.toArray(String[]::new))
                .open(names.toArray(String[]::new));
    }

    private Node openNode(String settings, int sources) throws IOException {
        String tags = (" FlashTimeout=0.005 NumInputs=" + sources + " " + settings)
                .replaceAll(" +(\\w+)=(\\S*)", "<$1 value='$2'/>");
        Path file = Files.writeString(
                folder.resolve("setup.xml"),
                "<dabc version='1'><Context name='Node'><Run><func value='Build'/></Run><Module name='Builder'>" + tags
                        + "<MbsFileName value='" + folder.resolve("run") + "'/></Module></Context></dabc>");
        return TestNodes.open(
                NodeOptions.of(file).console(line -> {}, warnings::add),
                List.of(Build.class, CombinerModule.class, LmdOutput.class, ScriptedSource.class));
    }

    @DabcName("Build")
    public static final class Build implements SetupFunction {
        @Override
        public void assemble(Assembly assembly) {
            Item combiner = assembly.createModule(CombinerModule.NAME, "Builder", Values.NONE);
            for (int i = 0; i < combiner.get(EventCombiner.NUM_INPUTS); i++) {
                assembly.attach("Builder/Input" + i, ScriptedSource.NAME, Values.NONE);
            }
            assembly.attach("Builder/FileOutput", Mbs.LMD_OUTPUT, Values.NONE);
        }
    }

    Bnet bnet() {
        return bnet;
    }

    private Node master() {
        return bnet == null ? single : bnet.controller();
    }

    /** The sum of a counter over all builders. */
    long count(String counter) {
        return (bnet == null ? Stream.of(single) : builders.stream().map(bnet::node))
                .mapToLong(
                        node -> ((Counter) node.parameter("Builder/" + counter).orElseThrow()).get())
                .sum();
    }

    void awaitCount(String counter, long value) {
        await().atMost(Bnet.PATIENCE)
                .untilAsserted(() -> assertThat(count(counter)).isEqualTo(value));
    }

    void awaitWarning(String part) {
        await().atMost(Bnet.PATIENCE).untilAsserted(() -> assertThat(warnings).anyMatch(line -> line.contains(part)));
    }

    /** Ends so many sources, halts, and gives the events on disk, each as the source and serial of its fragments. */
    List<List<int[]>> finish(int sources) throws InterruptedException {
        IntStream.range(0, sources).forEach(source -> ScriptedSource.play(source, List.of(ScriptedSource.END)));
        await().pollInterval(Duration.ofMillis(10)).atMost(Bnet.PATIENCE).until(() -> master().state() == State.READY);
        master().perform(Transition.HALT);
        List<List<int[]>> events = new ArrayList<>();
        SubeventView subevent = new SubeventView();
        new EventScanner(event -> {
                    List<int[]> fragments = new ArrayList<>();
                    for (subevent.reset(event); subevent.next(); ) {
                        fragments.add(new int[] {subevent.procId(), subevent.word(0)});
                    }
                    return events.add(fragments);
                })
                .scan(List.of(folder.resolve("run*.lmd").toString()));
        return events;
    }

    JsonNode record() throws IOException {
        return new ObjectMapper().readTree(folder.resolve("dabc-run-0001.json").toFile());
    }

    @Override
    public void close() {
        if (bnet == null) {
            single.close();
        } else {
            bnet.close();
        }
    }
}
