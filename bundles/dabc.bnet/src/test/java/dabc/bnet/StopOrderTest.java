package dabc.bnet;

import static dabc.bnet.Bnet.worker;
import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Counter;
import dabc.core.control.Node;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.mbs.SubeventView;
import dabc.mbs.internal.cli.EventScanner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The nodes of a running cluster are halted and leave one by one, in every order. */
class StopOrderTest {
    private static final String MBS = "bnet::MbsWorker";
    private static final String CONTROLLER = "Controller";
    private static final List<String> READERS = List.of("R1", "R2");
    private static final List<String> NODES = List.of(CONTROLLER, "R1", "R2", "B1", "B2");

    /** Each place where a failed DoHalt found events. */
    private static final Pattern LEFT = Pattern.compile("(\\d+)(?: of the \\d+)? events");

    @TempDir
    Path folders;

    /** The clusters mostly wait, so several run at once. */
    private final ExecutorService threads = Executors.newFixedThreadPool(8);

    @AfterEach
    void endThreads() {
        threads.shutdownNow();
    }

    private static Stream<List<String>> orders(List<String> names) {
        return names.isEmpty()
                ? Stream.of(List.of())
                : names.stream()
                        .flatMap(first -> orders(names.stream()
                                        .filter(name -> !name.equals(first))
                                        .toList())
                                .map(rest -> Stream.concat(Stream.of(first), rest.stream())
                                        .toList()));
    }

    /** The builders are alike. The readers are not, because the first proposes the plans. */
    @TestFactory
    List<DynamicTest> whatAReaderMadeIsWrittenOnceOrItsHaltSaysHowMuchIsNot() {
        return orders(NODES)
                .filter(order -> order.indexOf("B1") < order.indexOf("B2"))
                // A controller halts all that are left, so nothing after it matters.
                .map(order -> order.subList(0, order.indexOf(CONTROLLER) + 1))
                .distinct()
                .map(order -> {
                    Future<?> run = threads.submit(() -> {
                        stop(order);
                        return null;
                    });
                    return DynamicTest.dynamicTest(String.join(", ", order), run::get);
                })
                .toList();
    }

    private void stop(List<String> order) throws Exception {
        Path folder = Files.createDirectory(folders.resolve(String.join("-", order)));
        String reader =
                "IsSender=true IsGenerator=true NumReadouts=1 Go4Random=false NumSubevents=1 EventsPerSecond=500"
                        + " TransportPoolSize=1000000 ReadoutPoolSize=500000 FirstProcId=";
        String builder = "IsReceiver=true TransportPoolSize=1000000 EventPoolSize=1000000";
        Map<String, Counter> made = new HashMap<>();
        Map<String, String> problems = new HashMap<>();
        try (Bnet bnet = new Bnet(
                        folder,
                        "NumEventsCombine=7 FileBase=" + folder.resolve("run"),
                        worker("R1", MBS, reader + 0),
                        worker("R2", MBS, reader + 1),
                        worker("B1", MBS, builder),
                        worker("B2", MBS, builder))
                .open(NODES.toArray(String[]::new))
                .start()) {
            bnet.awaitGrowth("B1", "Builder/EventsBuilt", 20);
            bnet.awaitGrowth("B2", "Builder/EventsBuilt", 20);
            READERS.forEach(name -> made.put(name, bnet.counter(name, "Readout0/Output/EventsSent")));
            for (String name : order) {
                if (name.equals("B2")) {
                    // From here on a reader's DoHalt waits in vain.
                    for (String left : stillThere(order)) {
                        bnet.node(left).set("halttime", "1");
                    }
                }
                Node node = bnet.node(name);
                node.request(Transition.HALT).exceptionally(failure -> null).join();
                assertThat(node.state()).as(name).isEqualTo(State.HALTED);
                bnet.peers.remove(node);
            }
            for (String name : NODES) {
                bnet.awaitState(name, State.HALTED);
                problems.put(name, bnet.node(name).problem());
            }
        }
        for (String name : READERS) {
            BitSet written = written(folder, READERS.indexOf(name));
            long missing = made.get(name).get() - written.cardinality();
            if (stillThere(order).contains(name)) {
                long reported = LEFT.matcher(problems.get(name))
                        .results()
                        .mapToLong(place -> Long.parseLong(place.group(1)))
                        .sum();
                assertThat(missing).as("%s: %s", name, problems).isBetween(0L, reported);
            } else {
                assertThat(missing).as("%s: %s", name, problems).isZero();
                assertThat(written.length()).isEqualTo(written.cardinality());
                assertThat(problems.get(name)).isEmpty();
            }
        }
    }

    /** The readers that outlast the last builder. */
    private static List<String> stillThere(List<String> order) {
        List<String> left = new ArrayList<>(order.contains("B2") ? READERS : List.of());
        left.removeAll(order.subList(0, Math.max(0, order.indexOf("B2"))));
        return left;
    }

    /** The numbers of the events that have this reader's subevent. None may have it twice. */
    private static BitSet written(Path folder, int procId) {
        BitSet numbers = new BitSet();
        SubeventView subevent = new SubeventView();
        new EventScanner(event -> {
                    for (subevent.reset(event); subevent.next(); ) {
                        if (subevent.procId() == procId) {
                            assertThat(subevent.word(0)).isEqualTo((int) event.number());
                            assertThat(numbers.get(subevent.word(0)))
                                    .as("event %d is written twice", event.number())
                                    .isFalse();
                            numbers.set(subevent.word(0));
                        }
                    }
                    return true;
                })
                .scan(List.of(folder.resolve("run_*.lmd").toString()));
        return numbers;
    }
}
