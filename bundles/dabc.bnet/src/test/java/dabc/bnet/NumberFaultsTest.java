package dabc.bnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.event.Event;
import dabc.event.truth.Fragment;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Single faults in the sources' numbers, on one node and in a BNET: what is on disk, and what the operator is told. */
class NumberFaultsTest {
    @TempDir
    Path folder;

    private static void play(int source, LongStream numbers) {
        ScriptedSource.play(
                source,
                numbers.mapToObj(number -> new Fragment(source, (int) number, 0, number, Event.Role.DATA))
                        .toList());
    }

    private static LongStream range(long first, long last) {
        return LongStream.rangeClosed(first, last);
    }

    /** How many events have one fragment, two, and so on. Their fragments must have had one number. */
    private static Map<Integer, Long> bySize(List<List<int[]>> events) {
        assertThat(events).allMatch(event -> event.stream().allMatch(fragment -> fragment[1] == event.get(0)[1]));
        return events.stream().collect(Collectors.groupingBy(List::size, Collectors.counting()));
    }

    private static void restart(Bnet bnet, String reader, boolean inOrder) throws InterruptedException {
        if (inOrder) {
            bnet.node(reader).perform(Transition.HALT);
        }
        bnet.node(reader).close();
        bnet.peers.remove(bnet.node(reader));
        bnet.open(reader).awaitState(reader, State.RUNNING);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFlippedBitCostsOneEvent(boolean isBnet) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, isBnet, "NumEventsCombine=10", 1, 1)) {
            play(0, range(1, 20_000));
            play(1, range(1, 20_000).map(number -> number == 101 ? number ^ 1 << 20 : number));

            assertThat(bySize(run.finish(2))).isEqualTo(Map.of(2, 19_999L, 1, 2L));
            run.awaitWarning((isBnet ? "R1 (node 2)" : "Input1") + " sent the stray event number 1048677 after 100");
            assertThat(run.record().get("verdict").asText()).isEqualTo("incomplete");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEventThatIsSentTwiceCostsNone(boolean isBnet) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, isBnet, "NumEventsCombine=10", 1, 1)) {
            play(0, range(1, 5000));
            play(1, LongStream.concat(range(1, 1000), range(1000, 5000)));

            assertThat(bySize(run.finish(2))).isEqualTo(Map.of(2, 5000L, 1, 1L));
            run.awaitWarning("sent event 1000 again");
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 2, complete", "true, 2, complete", "false, 0, incomplete", "true, 0, incomplete"})
    void aRaggedStartIsNamedAndNoLoss(boolean isBnet, int allowedS, String verdict) throws Exception {
        // A hundred times as long, so that a busy machine cannot use it up.
        try (BuildingRun run =
                new BuildingRun(folder, isBnet, "NumEventsCombine=5 RaggedStart=" + 100 * allowedS, 1, 1)) {
            play(0, range(5001, 6000));
            play(1, range(5008, 6000));

            assertThat(bySize(run.finish(2))).isEqualTo(Map.of(2, 993L, 1, 7L));
            assertThat(run.record().get("verdict").asText()).isEqualTo(verdict);
            assertThat(run.record().get("balance").toString().contains("EventsAtRaggedStart"))
                    .isEqualTo(allowedS > 0);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGapSoonAfterTheStartIsNoRaggedStart(boolean isBnet) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, isBnet, "NumEventsCombine=100", 1, 1)) {
            play(0, range(1, 300));
            play(1, range(1, 300).filter(number -> number != 31));
            run.finish(2);

            assertThat(run.record().get("verdict").asText()).isEqualTo("incomplete");
        }
    }

    @ParameterizedTest
    @CsvSource({"false, true", "true, true", "false, false", "true, false"})
    void aMissedTriggerIsFoundByTheTriggerTypes(boolean isBnet, boolean checked) throws Exception {
        try (BuildingRun run = new BuildingRun(
                folder, isBnet, "NumEventsCombine=10 CheckTriggers=" + checked + " TriggerTypes=3", 1, 1)) {
            for (int source = 0; source < 2; source++) {
                int own = source;
                ScriptedSource.play(
                        source,
                        IntStream.rangeClosed(1, 10_000)
                                .mapToObj(
                                        n -> new Fragment(own, n, own == 1 && n > 100 ? n + 1 : n, n, Event.Role.DATA))
                                .toList());
            }
            run.awaitCount("TriggerMismatches", 9900);
            run.finish(2);

            assertThat(run.record().get("verdict").asText()).isEqualTo(checked ? "incomplete" : "complete");
            assertThat(run.warnings.stream()
                            .anyMatch(line -> line.contains((isBnet ? "R1 (node 2)" : "Input1") + " has trigger")))
                    .isEqualTo(checked);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSourceThatRestartsAloneIsWrittenAloneUntilAllRestart(boolean isBnet) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, isBnet, "NumEventsCombine=10", 1, 1)) {
            play(0, range(1, 3500));
            play(1, LongStream.concat(range(1, 3000), range(1, 500)));
            run.awaitWarning((isBnet ? "R1 (node 2)" : "Input1") + " went from event 3000 to 1 and counts on");
            play(0, range(1, 2000));
            play(1, range(1, 2000));

            assertThat(bySize(run.finish(2))).isEqualTo(Map.of(2, 5000L, 1, 1000L));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCommonRestartRaisesNoAlarmEvenWithASlowSource(boolean isBnet) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, isBnet, "NumEventsCombine=10", 1, 1)) {
            for (int restarts = 0; restarts < 3; restarts++) {
                play(0, range(1, 7500));
                play(1, range(1, 7).map(number -> 1000 * number));
            }

            assertThat(bySize(run.finish(2))).isEqualTo(Map.of(2, 21L, 1, 3 * 7493L));
            assertThat(run.warnings).noneMatch(line -> line.contains("written alone"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyFaultOfABurstIsNamed(boolean isBnet) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, isBnet, "", 1, 1)) {
            play(0, range(2001, 2400));
            play(
                    1,
                    Stream.of(
                                    range(2001, 2100),
                                    range(2098, 2200),
                                    range(1, 60),
                                    range(2261, 2399),
                                    range(1 << 24, 1 << 24))
                            .flatMapToLong(numbers -> numbers));

            assertThat(bySize(run.finish(2)).get(2)).isEqualTo(339);
            run.awaitWarning("sent 3 events again, from 2098 after 2100");
            run.awaitWarning("left the others' numbers for 60 events, with 1 after 2200");
            run.awaitWarning("sent the stray event number 16777216 after 2399");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void silenceOfAllInputsIsWarnedOfAndNoLoss(boolean isBnet) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, isBnet, "NoDataWarning=0.5", 1, 1)) {
            play(0, range(1, 100));
            play(1, range(1, 100));
            run.awaitWarning("No input has sent data for");
            run.finish(2);

            assertThat(run.record().get("verdict").asText()).isEqualTo("complete");
        }
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "2, true", "2, false"})
    void aRestartedReaderWhoseSourcesCountFromOneLosesNothing(int readers, boolean inOrder) throws Exception {
        int[] sources = readers == 1 ? new int[] {2} : new int[] {1, 1};
        try (BuildingRun run = new BuildingRun(folder, true, "NumEventsCombine=10", sources)) {
            play(0, range(1, 5000));
            play(1, range(1, 5000));
            run.bnet().awaitText("R0", "Sender/EventsConfirmed", "5000");
            if (readers == 1 && inOrder) {
                // The builders come to the end of the data, and the operator starts the run again.
                run.bnet().node("R0").perform(Transition.HALT);
                run.bnet().awaitState("Controller", State.READY);
                run.bnet().peers.remove(run.bnet().node("R0"));
                run.bnet().open("R0");
                run.awaitWarning("R0 (node 1) has joined");
                run.bnet().controller().perform(Transition.START);
            } else {
                restart(run.bnet(), "R0", inOrder);
            }
            play(0, range(1, 3000));
            play(1, range(1, 3000));

            assertThat(bySize(run.finish(2))).isEqualTo(Map.of(2, 8000L));
        }
    }

    /** Each of these has changed the numbering, so that the returning reader could not work it out by itself. */
    @ParameterizedTest
    @CsvSource({"1, 2000, 2001", "4294967001, 4294967295, 0", "4990, 6000, 6101", "900000, 901000, 901001"})
    void aReaderReturnsAfterAChangeOfNumbers(long from, long to, long goesOn) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, true, "NumEventsCombine=1", 1, 1)) {
            long before = 5000 + to - from + 1;
            IntStream.range(0, 2).forEach(source -> play(source, LongStream.concat(range(1, 5000), range(from, to))));
            run.bnet().awaitText("R1", "Sender/EventsConfirmed", "" + before);
            play(0, range(goesOn, goesOn + 999));
            restart(run.bnet(), "R1", false);
            play(1, range(goesOn + 300, goesOn + 999));

            assertThat(bySize(run.finish(2))).isEqualTo(Map.of(2, before + 700, 1, 300L));
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 1500, 1000", "true, 1500, 1000", "false, 300, 400", "true, 300, 400", "true, 3000, 3500"})
    void aSourceThatComesLateIntoANewRunIsJoinedInIt(boolean isBnet, int oldRun, int missed) throws Exception {
        try (BuildingRun run = new BuildingRun(folder, isBnet, "NumEventsCombine=10", 1, 1)) {
            play(
                    0,
                    Stream.of(range(1, oldRun), range(1, missed + 200), range(1, 600))
                            .flatMapToLong(all -> all));
            play(
                    1,
                    Stream.of(range(1, oldRun), range(missed + 1, missed + 200), range(1, 600))
                            .flatMapToLong(all -> all));

            assertThat(bySize(run.finish(2))).isEqualTo(Map.of(2, oldRun + 800L, 1, (long) missed));
        }
    }

    @Test
    void aReaderThatHaltsAheadOfAQuietOneHasItsEventsWritten() throws Exception {
        try (BuildingRun run = new BuildingRun(folder, true, "NumEventsCombine=10", 1, 1)) {
            play(0, range(1, 105));
            play(1, range(1, 135));
            run.bnet().awaitText("R1", "Sender/EventsTaken", "130");
            restart(run.bnet(), "R1", true);

            assertThat(run.finish(2).stream().mapToInt(List::size).sum()).isEqualTo(240);
        }
    }

    @Test
    void anExcludedReaderFindsTheRestartThatItMissed() throws Exception {
        try (BuildingRun run = new BuildingRun(folder, true, "NumEventsCombine=10 SenderTimeout=1", 1, 1)) {
            play(0, range(1, 5000));
            play(1, range(1, 5000));
            run.awaitCount("EventsBuilt", 5000);
            play(0, LongStream.concat(range(5001, 5500), range(1, 1000)));
            run.awaitCount("EventsBuilt", 6500);
            play(1, range(1001, 3000));
            play(0, range(1001, 1010));
            run.awaitWarning("Events are being built without this sender");
            await().atMost(Bnet.PATIENCE)
                    .until(() -> run.bnet().read("R1", "Sender/Excluded").isEmpty());
            play(0, range(1011, 3000));

            Map<Integer, Long> sizes = bySize(run.finish(2));
            assertThat(2 * sizes.get(2) + sizes.get(1)).isEqualTo(8500 + 7000);
            assertThat(sizes.get(2)).isGreaterThanOrEqualTo(5000 + 1990);
        }
    }
}
