package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.testing.ModuleHarness;
import dabc.core.testing.Payload;
import dabc.mbs.internal.module.CombinerModule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CombinerTest {
    private ModuleHarness harness;

    @AfterEach
    void close() {
        harness.close();
    }

    private void start(Object... namesAndValues) throws InterruptedException {
        Map<String, Object> settings = new HashMap<>(Map.of("FlashTimeout", 0.02));
        for (int i = 0; i < namesAndValues.length; i += 2) {
            settings.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        harness = ModuleHarness.start(new CombinerModule(), Values.from(settings));
    }

    private void feed(int input, long... numbers) {
        feed(
                input,
                LongStream.of(numbers)
                        .mapToObj(number -> Data.event(number, 1, input, 6))
                        .toList());
    }

    private void feed(int input, List<byte[]> events) {
        harness.feed("Input" + input, new Payload(Mbs.BUFFER_TYPE, events.size(), Data.join(events)));
    }

    private <T> List<T> built(Function<EventView, T> description) {
        List<T> all = new ArrayList<>();
        for (Payload payload : harness.output("Output")) {
            for (EventView event = new EventView().reset(payload.data()); event.next(); ) {
                all.add(description.apply(event));
            }
        }
        return all;
    }

    /** Each event as its number and the procids of its subevents: "7:01". */
    private List<String> built() {
        return built(event -> {
            StringBuilder text = new StringBuilder(event.number() + ":");
            for (SubeventView subevent = new SubeventView().reset(event); subevent.next(); ) {
                text.append(subevent.procId());
            }
            return text.toString();
        });
    }

    private long count(String counter) {
        return Long.parseLong(harness.read(counter).text());
    }

    @Test
    void mergesAcrossTheWrapAndKeepsIncompleteEvents() throws Exception {
        start();
        feed(0, 0xFFFF_FFFEL, 0xFFFF_FFFFL, 1, 2);
        feed(1, 0xFFFF_FFFEL, 0, 1, 2, 3);
        harness.finish();

        assertThat(built()).containsExactly("4294967294:01", "4294967295:0", "0:1", "1:01", "2:01", "3:1");
        assertThat(Stream.of("EventsBuilt", "EventsIncomplete", "Input0Missing", "Input1Missing", "EventsOutOfOrder")
                        .map(this::count))
                .containsExactly(6L, 3L, 2L, 1L, 0L);
        assertThat(harness.output("FileOutput"))
                .hasSameSizeAs(harness.output("ServerOutput"))
                .hasSameSizeAs(harness.output("Output"));
    }

    @Test
    void startAndStopTriggersAreMergedLikeAnyOtherAndMismatchesAreCounted() throws Exception {
        start();
        feed(0, List.of(Data.event(1, 14, 0), Data.event(2, 1, 0, 4), Data.event(3, 2, 0, 4), Data.event(4, 15, 0)));
        feed(1, List.of(Data.event(1, 14, 1), Data.event(2, 1, 1, 4), Data.event(3, 3, 1, 4), Data.event(4, 15, 1, 2)));
        harness.finish();

        assertThat(built()).containsExactly("1:", "2:01", "3:01", "4:1");
        assertThat(built(EventView::trigger)).containsExactly(14, 1, 2, 15);
        assertThat(count("TriggerMismatches")).isEqualTo(1);
    }

    @Test
    void aRepeatInAllInputsIsCountedInTheMiddleOfARun() throws Exception {
        start();
        long[] numbers = LongStream.range(0, 300).map(n -> n < 200 ? n : n - 1).toArray();
        feed(0, numbers);
        feed(1, numbers);

        harness.finish();

        assertThat(built(EventView::number))
                .isEqualTo(LongStream.of(numbers).boxed().toList());
        assertThat(count("EventsOutOfOrder")).isEqualTo(1);
    }

    @Test
    void comparesOnlyTheMaskedBits() throws Exception {
        start("EventIdMask", "0xFF");
        feed(0, 0x1FE, 0x1FF, 0x200, 0x201);
        feed(1, 0xFE, 0x00, 0x01);
        harness.finish();

        assertThat(built()).containsExactly("510:01", "511:0", "512:01", "513:01");
    }

    @Test
    void numbersTooFarApartStopTheRunIfAsked() throws Exception {
        start("MaxDeltaEventId", 10);
        feed(0, 5);
        feed(1, 16);

        Data.until(() -> harness.node().state() == State.READY);
        assertThat(harness.node().problem()).contains("Input0 is at event 5 and Input1 at 16");
    }

    @Test
    void waitsForASilentInputAndNamesIt() throws Exception {
        start();
        feed(0, 1, 2);

        Data.until(() -> harness.read("SilentInput").text().equals("Waiting for data from Input1"));
        assertThat(built()).isEmpty();

        feed(1, 1, 2);
        Data.until(
                () -> built().size() == 2 && harness.read("SilentInput").text().isEmpty());
        assertThat(built()).containsExactly("1:01", "2:01");
    }

    @Test
    void goesOnWithoutASilentInputAfterTheTimeoutAndTakesItBack() throws Exception {
        start("InputTimeout", 0.2);
        feed(0, 1, 2);
        Data.until(() -> built().size() == 2);
        assertThat(harness.read("SilentInput").text()).contains("without Input1");

        harness.node().set("Module/InputTimeout", "0");
        Data.until(() -> !harness.read("SilentInput").text().contains("without"));
        feed(1, 2, 3);
        feed(0, 3);
        harness.finish();

        assertThat(built()).containsExactly("1:0", "2:0", "2:1", "3:01");
        assertThat(count("EventsOutOfOrder")).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "1,1,false,30",
        "2,2,false,30",
        "3,3,true,30",
        "4,5,false,30",
        "5,5,true,30",
        "6,2,false,900",
        "7,40,false,9000"
    })
    void buildsWhatAPlainMergeWouldAndAccountsForEveryFragment(
            long seed, int inputs, boolean completeOnly, int runLength) throws Exception {
        start("NumInputs", inputs, "BuildCompleteEvents", completeOnly, "BufferSize", 1024);
        Random random = new Random(seed);
        TreeMap<Integer, List<byte[]>> fragments = new TreeMap<>();
        for (int input = 0; input < inputs; input++) {
            List<byte[]> buffer = new ArrayList<>();
            for (int number = 0; number < 3000; number++) {
                if (random.nextInt(runLength) > 0) {
                    // Now and then larger than a whole buffer, and mostly not a multiple of four.
                    byte[] event =
                            Data.event(number, 1, input, 2 * random.nextInt(random.nextInt(100) == 0 ? 2000 : 20));
                    fragments
                            .computeIfAbsent(number, unused -> new ArrayList<>())
                            .add(event);
                    buffer.add(event);
                }
                if (random.nextInt(runLength + 10) == 0 || number == 2999) {
                    feed(input, buffer);
                    buffer.clear();
                }
            }
        }
        harness.finish();

        List<byte[]> expected = new ArrayList<>();
        fragments.forEach((number, parts) -> {
            byte[] subevents = Data.join(parts.stream()
                    .map(part -> Arrays.copyOfRange(part, 16, part.length))
                    .toList());
            if (!completeOnly || parts.size() == inputs) {
                expected.add(Data.bytes(16 + subevents.length)
                        .put(Data.event(number, 1, 0))
                        .put(subevents)
                        .putInt(0, subevents.length / 2 + 4)
                        .array());
            }
        });
        assertThat(Data.join(built(Data::copyOf))).isEqualTo(Data.join(expected));
        assertThat(count("EventsBuilt"))
                .isEqualTo(expected.size())
                .isEqualTo(harness.output("Output").stream()
                        .mapToInt(Payload::events)
                        .sum());
        assertThat(count("EventsBuilt") + count("EventsDropped")).isEqualTo(fragments.size());
        assertThat(count("FragmentsUsed") + count("FragmentsDropped"))
                .isEqualTo(fragments.values().stream().mapToInt(List::size).sum());
    }
}
