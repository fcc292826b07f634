package dabc.roc.internal.event;

import static dabc.roc.internal.format.Messages.EPOCH_NS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dabc.core.Values;
import dabc.core.testing.ModuleHarness;
import dabc.core.testing.Payload;
import dabc.roc.Events;
import dabc.roc.Events.Event;
import dabc.roc.Events.Subevent;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.sim.Detector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationTest {
    private static final long LOST = Messages.system(1, Messages.PACKET_LOST, 9);

    /** A hit or an aux message without its time, and the time. */
    private record Timed(long message, long time) {}

    private ModuleHarness harness;

    private List<Event> calibrate(int boards, List<Payload> raw) throws InterruptedException {
        try (ModuleHarness started =
                ModuleHarness.start(new CalibrationModule(), Values.from(Map.of("NumRocs", boards)))) {
            harness = started;
            raw.forEach(payload -> started.feed("Input", payload));
            started.finish();
            assertThat(count("HitsIn")).isEqualTo(count("HitsCalibrated") + count("HitsRejected"));
            return Events.read(started.output("Output1"));
        }
    }

    private List<Event> calibrate(Event... raw) throws InterruptedException {
        return calibrate(2, Stream.of(raw).map(Events::payloadOf).toList());
    }

    private long count(String counter) {
        return Long.parseLong(harness.read(counter).text());
    }

    private static List<Timed> timed(List<Event> events) {
        List<Timed> all = new ArrayList<>();
        for (Event event : events) {
            assertThat(event.subevents()).map(Subevent::procId).containsExactly(3);
            Integer epoch = null;
            for (long message : event.subevents().get(0).messages()) {
                if (Messages.type(message) == Messages.EPOCH) {
                    epoch = Messages.epochNumber(message);
                } else {
                    all.add(new Timed(Messages.withTime(message, 0), Messages.time(message, epoch)));
                }
            }
        }
        return all;
    }

    /** The second start lies 20 ms before the sync numbers, the epochs and the full time all wrap. */
    @ParameterizedTest
    @ValueSource(longs = {1_000_000_000, (1L << 46) - 20_000_000})
    void driftingBoardsComeOutInOrderAndWithin4NsOfTheTruth(long startNs) throws Exception {
        double[] drifts = {0, 37.5, -9000, 800};
        List<Timed> truth = new ArrayList<>();
        List<Payload> raw;
        try (ModuleHarness combiner = ModuleHarness.start(new CombinerModule(), Values.from(Map.of("NumRocs", 4)))) {
            for (int roc = 0; roc < drifts.length; roc++) {
                List<Timed> sent = new ArrayList<>();
                new Detector(roc, 400_000, drifts[roc], 5, startNs)
                        .runUntil(startNs + 100_000_000, (message, trueNs) -> sent.add(new Timed(message, trueNs)));
                combiner.feed(
                        "Input" + roc,
                        new Payload(
                                0,
                                0,
                                Events.bytesOf(sent.stream().map(Timed::message).toList())));
                truth.addAll(hitsBetweenSyncs(sent));
            }
            combiner.finish();
            raw = combiner.output("Output0");
        }

        List<Timed> hits = timed(calibrate(4, raw));

        assertThat(hits).hasSameSizeAs(truth).hasSizeGreaterThan(100_000);
        assertThat(hits.stream()
                        .mapToLong(hit -> Messages.since(hit.time(), startNs))
                        .toArray())
                .isSorted();
        Map<Long, Queue<Long>> trueTimes = new HashMap<>();
        truth.forEach(hit -> trueTimes
                .computeIfAbsent(Messages.withTime(hit.message(), 0), unused -> new ArrayDeque<>())
                .add(hit.time()));
        long worstNs = hits.stream()
                .mapToLong(hit -> Math.abs(
                        Messages.since(hit.time(), trueTimes.get(hit.message()).remove())))
                .max()
                .orElseThrow();
        System.out.println("The worst of " + hits.size() + " hits is off by " + worstNs + " ns");
        assertThat(worstNs).isLessThanOrEqualTo(4);
        assertThat(truth).anyMatch(hit -> Messages.type(hit.message()) == Messages.HIT && (hit.message() & 1) != 0);
        assertThat(List.of(count("EventsRejected"), count("HitsOutOfOrder"), count("EpochFlagsIgnored")))
                .containsOnly(0L);
        assertThat(Double.parseDouble(harness.read("Roc2Drift").text())).isCloseTo(-9000, within(1.0));
    }

    private static List<Timed> hitsBetweenSyncs(List<Timed> sent) {
        List<Integer> types =
                sent.stream().map(each -> Messages.type(each.message())).toList();
        return sent.subList(types.indexOf(Messages.SYNC), types.lastIndexOf(Messages.SYNC)).stream()
                .filter(each -> List.of(Messages.HIT, Messages.AUX).contains(Messages.type(each.message())))
                .toList();
    }

    private static Subevent slice(int roc, int from, int to, Long... between) {
        return skewed(roc, from, to, to, between);
    }

    private static Subevent skewed(int roc, int from, int to, int closingEpoch, Long... between) {
        List<Long> messages =
                new ArrayList<>(List.of(Messages.epoch(roc, from), Messages.sync(roc, from, (long) from * EPOCH_NS)));
        messages.addAll(Arrays.asList(between));
        messages.addAll(
                List.of(Messages.epoch(roc, closingEpoch), Messages.sync(roc, to, (long) closingEpoch * EPOCH_NS)));
        return new Subevent(1, roc, messages);
    }

    private static long hit(int roc, int time) {
        return Messages.hit(roc, 0, 5, 6, time, false);
    }

    private static Event event(long number, Subevent... subevents) {
        return new Event(number, List.of(subevents));
    }

    @Test
    void theOutputHasNewMarkersAndOnlyHitsAndAux() throws Exception {
        long aux = Messages.aux(1, 3, 8L * EPOCH_NS + 50);
        long system = Messages.system(1, 3, 0);

        assertThat(calibrate(event(
                        42,
                        slice(5, 8, 16, hit(5, 70), Messages.epoch(5, 9), hit(5, 1)),
                        slice(1, 8, 16, system, aux))))
                .containsExactly(event(
                        42,
                        new Subevent(
                                3,
                                5,
                                List.of(Messages.epoch(0, 8), aux, hit(5, 70), Messages.epoch(0, 9), hit(5, 1)))));
    }

    static Stream<Arguments> badEvents() {
        Subevent good = slice(0, 16, 24, hit(0, 1));
        List<Long> other = slice(1, 16, 24).messages();
        return Stream.of(
                Arguments.of(Rejection.UNMATCHED, event(1, good, new Subevent(2, 1, other))),
                Arguments.of(Rejection.UNMATCHED, event(1, good, slice(1, 17, 25))),
                Arguments.of(Rejection.BOARD_COUNT, event(1, good)),
                Arguments.of(Rejection.BOARD_COUNT, event(1, good, slice(1, 16, 24), slice(2, 16, 24))),
                Arguments.of(Rejection.BOARD_ORDER, event(1, slice(1, 16, 24), good)),
                Arguments.of(Rejection.MALFORMED, event(1, good, new Subevent(1, 1, other.subList(0, 2)))),
                Arguments.of(Rejection.MALFORMED, event(1, good, new Subevent(1, 1, other.subList(0, 3)))),
                Arguments.of(Rejection.ONE_EPOCH, event(1, good, skewed(1, 16, 24, 16))),
                Arguments.of(Rejection.EPOCH_JUMP, event(1, good, slice(1, 16, 24, Messages.epoch(1, 15)))),
                Arguments.of(Rejection.EPOCH_JUMP, event(1, good, slice(1, 16, 0x20011))),
                Arguments.of(Rejection.MASTER_SYNC, event(1, skewed(0, 16, 24, 26, hit(0, 1)), slice(1, 16, 24))),
                Arguments.of(Rejection.CLOCK, event(1, good, skewed(1, 16, 24, 25))));
    }

    @ParameterizedTest
    @MethodSource("badEvents")
    void aBadEventIsRejectedAndCostsItsNeighboursNothing(Rejection reason, Event bad) throws Exception {
        List<Event> events = calibrate(
                event(0, slice(0, 8, 16, Messages.epoch(0, 15), hit(0, 16_000)), slice(1, 8, 16)),
                bad,
                event(2, slice(0, 24, 32), slice(1, 24, 32, hit(1, 9))));

        assertThat(events).map(Event::number).containsExactly(0L, 2L);
        assertThat(timed(events)).map(Timed::time).containsExactly(15L * EPOCH_NS + 16_000, 24L * EPOCH_NS + 9);
        assertThat(harness.read("LastRejection").text()).isEqualTo(reason.words);
        assertThat(count("HitsRejected")).isEqualTo(1);
    }

    @Test
    void afterALostPacketNothingIsTimedUntilTheNextMarker() throws Exception {
        List<Event> events = calibrate(event(
                0, slice(0, 8, 16), slice(1, 8, 16, hit(1, 1), LOST, hit(1, 2), Messages.epoch(1, 12), hit(1, 3))));
        assertThat(timed(events)).map(Timed::time).containsExactly(8L * EPOCH_NS + 1, 12L * EPOCH_NS + 3);

        List<Long> staleClose = new ArrayList<>(skewed(1, 0, 1000, 998).messages());
        staleClose.add(3, LOST);
        assertThat(calibrate(
                        event(0, slice(0, 0, 1000), new Subevent(1, 1, staleClose)),
                        event(1, slice(0, 1000, 2000), slice(1, 1000, 2000)),
                        event(2, slice(0, 2000, 3000), slice(1, 2000, 3000))))
                .map(Event::number)
                .containsExactly(2L);
    }

    @Test
    void aPreviousEpochFlagIsBelievedOnlyIfTheHitCanHaveWaited() throws Exception {
        List<Event> events = calibrate(event(
                0,
                slice(
                        0,
                        8,
                        16,
                        Messages.epoch(0, 10),
                        Messages.hit(0, 0, 0, 0, EPOCH_NS - 48, true),
                        Messages.hit(0, 1, 0, 0, EPOCH_NS - 49, true),
                        Messages.hit(0, 0, 1, 0, EPOCH_NS - 80, true),
                        Messages.hit(0, 2, 0, 0, 500, false),
                        Messages.hit(0, 2, 1, 0, EPOCH_NS - 1, true)),
                slice(1, 8, 16)));

        assertThat(timed(events))
                .map(hit -> hit.time() - 10 * EPOCH_NS)
                .containsExactly(-80L, -48L, 500L, EPOCH_NS - 49L, EPOCH_NS - 1L);
        assertThat(count("EpochFlagsIgnored")).isEqualTo(2);
    }

    @Property(seed = "11", tries = 20)
    void damagedEventsAreCalibratedOrCountedAndNeverStopTheRun(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        List<Payload> raw = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            Payload whole = Events.payloadOf(
                    event(i, slice(0, 8 * i, 8 * i + 8, hit(0, i), hit(0, 7)), slice(1, 8 * i, 8 * i + 8, hit(1, 3))));
            byte[] bytes = new byte[whole.data().remaining()];
            whole.data().get(bytes);
            bytes[16 + random.nextInt(bytes.length - 16)] = (byte) random.nextInt();
            raw.add(new Payload(103, 1, bytes));
        }

        assertThat(calibrate(2, raw)).isNotEmpty().hasSize(100 - (int) count("EventsRejected"));
    }
}
