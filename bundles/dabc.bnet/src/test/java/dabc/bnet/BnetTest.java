package dabc.bnet;

import static dabc.bnet.Bnet.worker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dabc.core.Assembly;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.mbs.SubeventView;
import dabc.mbs.internal.cli.EventScanner;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BnetTest {
    private static final String MBS = "bnet::MbsWorker";
    private static final String TEST = "bnet::TestWorker";
    private static final String BUILT = "Builder/EventsBuilt";
    private static final String BUILDER = "IsReceiver=true";

    @TempDir
    Path folder;

    private static String reader(String name, int procId, String more) {
        return worker(
                name,
                MBS,
                more + " IsSender=true IsGenerator=true NumReadouts=1 Go4Random=false FirstProcId=" + procId);
    }

    private Bnet twoByTwo(String cluster, String readers) throws IOException {
        return new Bnet(
                folder,
                cluster + " FileBase=" + folder.resolve("run"),
                reader("R1", 0, readers),
                reader("R2", 2, readers),
                worker("B1", MBS, BUILDER),
                worker("B2", MBS, BUILDER));
    }

    private static Bnet openAll(Bnet bnet) {
        return bnet.open("Controller", "R1", "R2", "B1", "B2");
    }

    /** For each event in the files: its number, and the procids of its subevents, which must carry that number. */
    private Map<Long, List<List<Integer>>> eventsOnDisk() {
        Map<Long, List<List<Integer>>> events = new TreeMap<>();
        SubeventView subevent = new SubeventView();
        new EventScanner(event -> {
                    List<Integer> procIds = new ArrayList<>();
                    for (subevent.reset(event); subevent.next(); ) {
                        assertThat(subevent.word(0)).isEqualTo((int) event.number());
                        procIds.add(subevent.procId());
                    }
                    return events.computeIfAbsent(event.number(), unused -> new ArrayList<>())
                            .add(procIds);
                })
                .scan(List.of(folder.resolve("run_*.lmd").toString()));
        return events;
    }

    private void assertEachOnceAndWhole(int count) {
        assertThat(eventsOnDisk().values()).hasSize(count).containsOnly(List.of(List.of(0, 1, 2, 3)));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "7, 0", "50, 4294960000"})
    void everyEventIsWrittenOnceAndTheClusterStopsAtTheEndOfTheData(int perPacket, long first) throws Exception {
        try (Bnet bnet = openAll(twoByTwo("NumEventsCombine=" + perPacket, "NumEvents=20000 FirstEventNumber=" + first))
                .start()) {
            bnet.awaitState("Controller", State.READY);
            assertThat(bnet.counter("R1", "Sender/EventsConfirmed").get()).isEqualTo(20_000);
            assertThat(bnet.counter("B1", BUILT).get()
                            + bnet.counter("B2", BUILT).get())
                    .isEqualTo(20_000);
            bnet.halt();
            assertEachOnceAndWhole(20_000);
        }
    }

    @Test
    void stopStartAndHaltInMidRunLoseNothing() throws Exception {
        try (Bnet bnet =
                openAll(twoByTwo("NumEventsCombine=3", "EventsPerSecond=20000")).start()) {
            bnet.awaitGrowth("B1", BUILT, 1000);
            assertThatThrownBy(() -> bnet.node("R1").execute("App", "StopServer", Values.NONE))
                    .hasMessageContaining("R1 builds no events");
            bnet.controller().perform(Transition.STOP, Transition.START);
            bnet.awaitGrowth("B2", BUILT, 1000);
            bnet.controller().perform(Transition.STOP);
            Counter first = bnet.counter("R1", "Combiner/EventsBuilt");
            Counter second = bnet.counter("R2", "Combiner/EventsBuilt");
            bnet.halt();
            List<Integer> subevents = eventsOnDisk().values().stream()
                    .flatMap(List::stream)
                    .flatMap(List::stream)
                    .toList();
            assertThat(subevents).filteredOn(procId -> procId == 0).hasSize((int) first.get());
            assertThat(subevents).filteredOn(procId -> procId == 2).hasSize((int) second.get());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void testWorkersVerifyWhatTheyBuildAndFilterIt(int modus) throws Exception {
        String both =
                "IsSender=true IsReceiver=true IsGenerator=true IsFilter=true NumReadouts=4 NumEvents=3000 CombinerModus="
                        + modus;
        try (Bnet bnet = new Bnet(
                        folder, "", worker("W1", TEST, both), worker("W2", TEST, both), worker("W3", TEST, both))
                .open("Controller", "W1", "W2", "W3")) {
            for (int run = 0; run < 2; run++) {
                bnet.start().awaitState("Controller", State.READY);
                ToLongFunction<String> sum = path -> Stream.of("W1", "W2", "W3")
                        .mapToLong(name -> bnet.counter(name, path).get())
                        .sum();
                assertThat(sum.applyAsLong("Builder/BytesVerified")).isEqualTo(3000L * 3 * 8192);
                assertThat(sum.applyAsLong("Filter/EventsFiltered")).isEqualTo(1500);
                bnet.halt();
            }
        }
    }

    @Test
    void aBuilderJoinsAndAnotherLeavesInMidRunWithoutDuplicates() throws Exception {
        try (Bnet bnet = twoByTwo("OptionalNodes=B2", "NumEvents=40000 EventsPerSecond=500")
                .open("Controller", "R1", "R2", "B1")
                .start()) {
            bnet.awaitGrowth("B1", BUILT, 100);
            bnet.open("B2").awaitGrowth("B2", BUILT, 100);
            bnet.node("B1").perform(Transition.HALT);
            bnet.awaitText("Controller", "App/WorkerTrouble", "B1 (node 3) has been halted");
            bnet.awaitText("R1", "App/RecvStatus", "oooox");
            bnet.node("R1").set("Readout0/EventsPerSecond", "0");
            bnet.node("R2").set("Readout0/EventsPerSecond", "0");
            bnet.awaitState("Controller", State.READY);
            bnet.halt();
            assertEachOnceAndWhole(40_000);
        }
    }

    @Test
    void aSilentSenderIsNamedAndWaitedFor() throws Exception {
        try (Bnet bnet =
                openAll(twoByTwo("", "NumEvents=5000 EventsPerSecond=500")).start()) {
            bnet.node("R2").set("Readout0/EventsPerSecond", "0.000001");
            bnet.awaitText("B1", "Receiver/SilentSender", "R2 (node 2); the run waits");
            bnet.node("R1").set("Readout0/EventsPerSecond", "0");
            bnet.node("R2").set("Readout0/EventsPerSecond", "0");
            bnet.awaitState("Controller", State.READY);
            bnet.halt();
            assertEachOnceAndWhole(5000);
        }
    }

    @Test
    void withASenderTimeoutTheRunGoesOnAndCountsWhatIsIncomplete() throws Exception {
        try (Bnet bnet = openAll(twoByTwo("SenderTimeout=1", "NumEvents=5000 EventsPerSecond=500"))
                .start()) {
            bnet.node("R2").set("Readout0/EventsPerSecond", "0.000001");
            bnet.awaitText("B1", "Receiver/SilentSender", "without the sender R2");
            bnet.node("R1").set("Readout0/EventsPerSecond", "0");
            bnet.awaitText("R1", "Sender/EventsConfirmed", "5000");
            long incomplete = bnet.counter("B1", "Builder/EventsIncomplete").get()
                    + bnet.counter("B2", "Builder/EventsIncomplete").get();
            bnet.node("R2").set("Readout0/EventsPerSecond", "0");
            bnet.awaitState("B1", State.READY);
            bnet.awaitState("Controller", State.READY);
            assertThat(bnet.counter("R2", "Sender/EventsLate").get()).isEqualTo(incomplete);
            bnet.halt();
            assertThat(eventsOnDisk().values())
                    .hasSize(5000)
                    .filteredOn(copies -> !copies.equals(List.of(List.of(0, 1, 2, 3))))
                    .hasSize((int) incomplete)
                    .isNotEmpty()
                    .allSatisfy(copies -> assertThat(copies).containsExactlyInAnyOrder(List.of(0, 1), List.of(2, 3)));
        }
    }

    @Test
    void aSenderThatReturnsWithOldNumbersIsPointedOutAndCatchesUp() throws Exception {
        try (Bnet bnet =
                openAll(twoByTwo("", "NumEvents=4000 EventsPerSecond=100")).start()) {
            bnet.awaitGrowth("R2", "Sender/EventsConfirmed", 200);
            bnet.node("R2").close();
            bnet.peers.remove(bnet.node("R2"));
            bnet.open("R2").awaitState("R2", State.RUNNING);
            await().atMost(Bnet.PATIENCE)
                    .until(() -> bnet.warnings.stream()
                            .anyMatch(line -> line.contains("R2 (node 2) sends packets that were built before")));
            bnet.node("R1").set("Readout0/EventsPerSecond", "0");
            bnet.node("R2").set("Readout0/EventsPerSecond", "0");
            bnet.awaitState("Controller", State.READY);
            bnet.halt();
            assertThat(eventsOnDisk().values()).hasSize(4000).allMatch(copies -> copies.contains(List.of(0, 1, 2, 3)));
        }
    }

    @Test
    void theDataFlowsWithoutTheControllerAndANewOnePicksUpTheRun() throws Exception {
        try (Bnet bnet = openAll(twoByTwo("", "EventsPerSecond=2000")).start()) {
            bnet.peers.remove(bnet.controller());
            bnet.node("B2").perform(Transition.STOP);
            bnet.awaitText("R1", "Sender/BuilderLost", "B2");
            bnet.awaitGrowth("B1", BUILT, 2000);
            Counter built = bnet.counter("B1", BUILT);
            bnet.open("Controller").awaitState("Controller", State.RUNNING);
            assertThat(bnet.counter("B1", BUILT)).isSameAs(built);
            bnet.controller().perform(Transition.STOP);
            assertThat(bnet.node("R1").state()).isEqualTo(State.READY);
            bnet.halt();
        }
    }

    @Test
    void aStreamClientThatNeverAsksHoldsNothingUp() throws Exception {
        String builder = BUILDER + " DoServer=Stream MbsServerPort=0 MbsServerAddress=127.0.0.1 StoragePar="
                + folder.resolve("run");
        try (Bnet bnet = new Bnet(
                        folder,
                        "",
                        reader("R1", 0, "NumEvents=9000"),
                        reader("R2", 2, "NumEvents=9000"),
                        worker("B1", MBS, builder))
                .open("Controller", "R1", "R2", "B1")) {
            bnet.controller().perform(Transition.CONFIGURE);
            try (Socket idle = new Socket(
                    InetAddress.getLoopbackAddress(),
                    Integer.parseInt(bnet.read("B1", "Splitter/Output1/ListeningPort")))) {
                bnet.controller().perform(Transition.ENABLE, Transition.START);
                bnet.awaitState("Controller", State.READY);
            }
            bnet.halt();
            assertEachOnceAndWhole(9000);
        }
    }

    @Test
    void aWorkerWithNoRoleIsNamed() throws Exception {
        try (Bnet bnet =
                new Bnet(folder, "", reader("R1", 0, ""), worker("Idle", MBS, "")).open("Controller", "R1", "Idle")) {
            assertThatThrownBy(bnet::start)
                    .hasMessageContaining("Idle (node 2) has no role: set IsSender, IsReceiver or both");
        }
    }

    @Test
    void anAbsentWorkerIsNamedWithItsHost() throws Exception {
        try (Bnet bnet = twoByTwo("StartTimeout=0.2", "").open("Controller", "R1", "R2", "B1")) {
            assertThatThrownBy(bnet::start).hasMessageContaining("B2 (node 4): no answer from the host 127.0.0.1");
        }
    }

    @Test
    void aWorkerThatFailsIsNamedWithItsReasonAndAnUnequalBufferIsPointedOut() throws Exception {
        try (Bnet bnet = new Bnet(
                        folder,
                        "",
                        worker("R1", MBS, "IsSender=true NumReadouts=1 Input0Cfg=absent.lmd"),
                        worker("B1", MBS, BUILDER + " TransportBuffer=4096"))
                .open("Controller", "R1", "B1")) {
            assertThatThrownBy(bnet::start).hasMessageContainingAll("R1 (node 1)", "absent.lmd");
            assertThat(bnet.warnings)
                    .anyMatch(line -> line.contains("TransportBuffer is 4096 on B1 and 8192 on the controller"));
        }
    }

    @Test
    void anEventLargerThanTheTransportBufferStopsTheRun() throws Exception {
        try (Bnet bnet = new Bnet(folder, "", reader("R1", 0, "SubeventSize=8000"), worker("B1", MBS, BUILDER))
                .open("Controller", "R1", "B1")
                .start()) {
            bnet.awaitState("Controller", State.READY);
            assertThat(bnet.controller().problem())
                    .contains("R1 (node 1)", "event 0 has 16040 bytes, more than the TransportBuffer of 8192");
        }
    }

    /** An experiment's own worker, on the exported contract alone. Its storage keeps what it is given until it is told. */
    @DabcName("OwnWorker")
    public static final class OwnWorker extends WorkerApplication {
        @Override
        protected String createCombiner(Assembly assembly, Values arguments) {
            assembly.addModule(
                    new AsyncModule() {
                        private final OutputPort out = output("Output");
                        private final Pool pool = pool("TransportPool", TRANSPORT_BUFFER);
                        private long id;

                        @Override
                        public void process() {
                            while (id < 30 && out.canSend()) {
                                Buffer part = pool.take(8);
                                part.setEvents(1);
                                Packet.label(part, id, 2 * id);
                                id += 3;
                                out.send(part);
                            }
                        }
                    },
                    "Combiner",
                    arguments);
            return "Combiner/Output";
        }

        @Override
        protected BuilderModule createBuilder() {
            return new BuilderModule() {
                private final Counter tags = counter("Tags", "", "");

                @Override
                protected boolean build(Packet packet) {
                    tags.add(packet.tag(0));
                    events().send(eventPool().take());
                    return true;
                }
            };
        }

        @Override
        protected void createStorage(Assembly assembly, String port) {
            assembly.addModule(
                    new AsyncModule() {
                        private final InputPort in = input("Input");
                        private final Setting<Boolean> writes =
                                setting(Key.ofBoolean("Writes", false, "").live());
                        private final Timer tick = timer(() -> {});

                        @Override
                        public void process() {
                            tick.after(Duration.ofMillis(10));
                            while (writes.get() && in.canReceive()) {
                                in.receive().release();
                            }
                        }
                    },
                    "Storage",
                    Values.NONE);
            assembly.connect(port, "Storage/Input");
        }
    }

    @Test
    void aPacketIsConfirmedOnlyWhenTheStorageHasReleasedItsEvents() throws Exception {
        try (Bnet bnet = new Bnet(
                        folder, "", worker("R1", "OwnWorker", "IsSender=true"), worker("B1", "OwnWorker", BUILDER))
                .open("Controller", "R1", "B1")
                .start()) {
            bnet.awaitText("B1", "Builder/Tags", "270");
            await().during(Duration.ofMillis(500))
                    .atMost(Bnet.PATIENCE)
                    .until(() -> bnet.counter("R1", "Sender/EventsConfirmed").get() == 0);
            bnet.node("B1").set("Storage/Writes", "true");
            bnet.awaitText("R1", "Sender/EventsConfirmed", "10");
            bnet.halt();
        }
    }
}
