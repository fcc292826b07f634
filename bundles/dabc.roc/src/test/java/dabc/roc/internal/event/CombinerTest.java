package dabc.roc.internal.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.core.Reading;
import dabc.core.Values;
import dabc.core.testing.ModuleHarness;
import dabc.core.testing.Payload;
import dabc.roc.Events;
import dabc.roc.Events.Event;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CombinerTest {
    private static ModuleHarness combiner(int boards) throws InterruptedException {
        return ModuleHarness.start(new CombinerModule(), Values.from(Map.of("NumRocs", boards)));
    }

    private static void feed(ModuleHarness harness, int input, List<Long> messages) {
        harness.feed("Input" + input, new Payload(0, 0, Events.bytesOf(messages)));
    }

    private static void feedSyncs(ModuleHarness harness, int input, int... numbers) {
        List<Long> messages = new ArrayList<>();
        for (int number : numbers) {
            messages.addAll(List.of(Messages.epoch(input, number), Messages.sync(input, number, 0)));
        }
        feed(harness, input, messages);
    }

    private static long count(ModuleHarness harness, String counter) {
        return Long.parseLong(harness.read(counter).text());
    }

    private static List<Event> finish(ModuleHarness harness) throws InterruptedException {
        harness.finish();
        assertThat(count(harness, "MessagesIn"))
                .isEqualTo(count(harness, "MessagesBuilt")
                        + count(harness, "MessagesOutside")
                        + count(harness, "MessagesDropped"));
        return Events.read(harness.output("Output1"));
    }

    /** For each event, the opening sync and then roc:procid for each subevent. */
    private static List<String> outline(List<Event> events) {
        return events.stream()
                .map(event -> String.format(
                                "%X",
                                Messages.syncNumber(
                                        event.subevents().get(0).messages().get(1)))
                        + event.subevents().stream()
                                .map(each -> " " + each.roc() + ":" + each.procId())
                                .collect(Collectors.joining()))
                .toList();
    }

    @Test
    void anEventHasTheOriginalsBytes() throws Exception {
        try (ModuleHarness harness = combiner(2)) {
            harness.feed(
                    "Input0", hex("E80100000000 688688080C00 480102030507 688688080C14 29091A4D55E1 688688080C18"));
            harness.feed("Input1", hex("540102030500 748688080C14 748688080C18 35091A4D55E1"));
            finish(harness);

            ByteBuffer expected = hex("25000000 0A000100 00000100 00000000"
                            + " 0E000000 0A000100 01000200 480102030500 688688080C14 29091A4D55E1 688688080C18"
                            + " 0B000000 0A000100 01000500 540102030500 748688080C14 748688080C18")
                    .data();
            assertThat(harness.output("Output0")).map(Payload::data).containsExactly(expected);
            assertThat(count(harness, "MessagesOutside")).isEqualTo(5);
            assertThat(((Reading.OfHistogram) harness.read("Input0Hits"))
                            .counts()
                            .get(128 + 77))
                    .isEqualTo(1);
        }
    }

    private static Payload hex(String digits) {
        return new Payload(0, 0, HexFormat.of().parseHex(digits.replace(" ", "")));
    }

    @Test
    void aGarbledEpochMarkerDoesNotGiveItsSubeventToAnotherBoard() throws Exception {
        try (ModuleHarness harness = combiner(1)) {
            feedSyncs(harness, 0, 1);
            feed(harness, 0, List.of(Messages.epoch(5, 2), Messages.sync(0, 2, 0)));

            assertThat(outline(finish(harness))).containsExactly("1 0:1");
        }
    }

    @Test
    void highNumbersGoFirstAtTheWrap() throws Exception {
        try (ModuleHarness harness = combiner(2)) {
            feedSyncs(harness, 0, 0, 1, 2);
            feedSyncs(harness, 1, 0xFFFFFE, 0xFFFFFF, 0, 1, 2);

            List<Event> events = finish(harness);
            assertThat(outline(events)).containsExactly("FFFFFE 1:2", "FFFFFF 1:2", "0 0:1 1:1", "1 0:1 1:1");
            assertThat(events).map(Event::number).containsExactly(0L, 1L, 2L, 3L);
        }
    }

    @Test
    void aMissingSyncMarksTheBoardsThatDifferFromTheFirst() throws Exception {
        try (ModuleHarness harness = combiner(3)) {
            feedSyncs(harness, 0, 1, 2, 3, 5, 6);
            feedSyncs(harness, 1, 1, 3, 4, 5, 6);
            feedSyncs(harness, 2, 1, 2, 3, 4, 5);

            assertThat(outline(finish(harness)))
                    .containsExactly("1 0:1 1:2 2:1", "2 0:1 2:1", "3 0:1 1:2 2:2", "4 1:2 2:2", "5 0:1 1:1");
            assertThat(count(harness, "EventsIncomplete")).isEqualTo(5);
        }
    }

    @Test
    void neitherAGarbledNumberNorALongPauseTakesTheBoardsOutOfStep() throws Exception {
        try (ModuleHarness harness = combiner(2)) {
            feedSyncs(harness, 0, 1, 2, 3, 4, 0xC00000, 0xC00001);
            feedSyncs(harness, 1, 1, 0x400002, 3, 4, 5, 0xC00000, 0xC00001);

            assertThat(outline(finish(harness)))
                    .containsExactly(
                            "1 0:1 1:2", "400002 1:2", "2 0:1", "3 0:1 1:1", "4 0:1 1:2", "5 1:2", "C00000 0:1 1:1");
        }
    }

    @Test
    void withInputTimeoutASilentBoardIsLeftOutAndLaterRejoins() throws Exception {
        try (ModuleHarness harness = combiner(2)) {
            feedSyncs(harness, 0, 1, 2, 3, 4);
            feedSyncs(harness, 1, 1, 2);
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> harness.read("NoSync").text().equals("No sync comes from board 1"));
            assertThat(count(harness, "EventsBuilt")).isEqualTo(1);

            harness.node().set("Module/InputTimeout", "2");
            await().atMost(Duration.ofSeconds(60)).until(() -> count(harness, "EventsBuilt") == 3);
            harness.node().set("Module/InputTimeout", "0");
            feedSyncs(harness, 1, 3);
            await().atMost(Duration.ofSeconds(60)).until(() -> count(harness, "EventsBuilt") == 4);
            feedSyncs(harness, 0, 5, 6);
            feedSyncs(harness, 1, 4, 5, 6);

            assertThat(outline(finish(harness)))
                    .containsExactly("1 0:1 1:1", "2 0:1", "3 0:1", "2 1:2", "3 1:2", "4 0:1 1:1", "5 0:1 1:1");
        }
    }

    @Test
    void anIntervalMayExceedBufferAndQueueButNotTheLimit() throws Exception {
        try (ModuleHarness harness = combiner(1)) {
            Payload hits =
                    new Payload(0, 0, Events.bytesOf(Collections.nCopies(10_000, Messages.hit(0, 0, 0, 0, 0, false))));
            feedSyncs(harness, 0, 1);
            Collections.nCopies(20, hits).forEach(payload -> harness.feed("Input0", payload));
            feedSyncs(harness, 0, 2);
            Collections.nCopies(140, hits).forEach(payload -> harness.feed("Input0", payload));
            feedSyncs(harness, 0, 3, 4);

            List<Event> events = finish(harness);
            assertThat(outline(events)).containsExactly("1 0:1", "3 0:1");
            assertThat(events.get(0).subevents().get(0).messages()).hasSize(200_004);
            assertThat(count(harness, "MessagesDropped")).isEqualTo(1_400_001);
            assertThat(harness.read("IntervalTooLong").text()).contains("8 MB");
        }
    }

    @Property(seed = "3", tries = 20)
    void anyBytesInAnyPiecesComeOutBetweenTheFirstAndTheLastSync(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        try (ModuleHarness harness = combiner(3)) {
            List<List<Long>> expected = new ArrayList<>();
            for (int roc = 0; roc < 3; roc++) {
                List<Long> messages = new ArrayList<>(List.of(Messages.epoch(roc, 0), Messages.sync(roc, 0, 0)));
                while (messages.size() < 2000) {
                    messages.add((random.nextLong() >>> 16 & ~(7L << 42)) | (long) roc << 42);
                }
                messages.add(Messages.sync(roc, 1, 0));
                expected.add(messages.subList(1, messages.size()));
                for (int from = 0, to; from < messages.size(); from = to) {
                    to = Math.min(messages.size(), from + random.nextInt(100));
                    feed(harness, roc, messages.subList(from, to));
                }
            }

            List<Event> events = finish(harness);
            for (int roc = 0; roc < 3; roc++) {
                assertThat(Events.streamOf(events, roc)).isEqualTo(expected.get(roc));
            }
        }
    }
}
