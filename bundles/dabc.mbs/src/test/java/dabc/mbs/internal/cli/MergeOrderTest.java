package dabc.mbs.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.mbs.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of merged events, for numbers of every kind. */
class MergeOrderTest {
    private static final long WRAP = 1L << 32;
    private static final long BILLION = 1_000_000_000L;

    /** @param id its only word of payload, which tells it from others of its number */
    private record Event(long number, int id, int trigger) {
        Event(long number, int id) {
            this(number % WRAP, id, 1);
        }
    }

    @TempDir
    Path folder;

    private final List<String> inputs = new ArrayList<>();
    private String warnings = "";

    private static List<Event> counting(long first, long step, int count, int firstId) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Event(first + i * step, firstId + i))
                .toList();
    }

    @SafeVarargs
    private static List<Event> join(List<Event>... parts) {
        List<Event> all = new ArrayList<>();
        for (List<Event> part : parts) {
            all.addAll(part);
        }
        return all;
    }

    private void write(String name, List<Event> events) throws IOException {
        List<byte[]> bytes = events.stream()
                .map(event -> Data.bytes(32)
                        .put(Data.event(event.number, event.trigger, 1, 4))
                        .putInt(28, event.id)
                        .array())
                .toList();
        inputs.add(Files.write(folder.resolve(name), Data.elementFile(bytes)).toString());
    }

    private List<Event> merge() throws IOException {
        String out = folder.resolve("out.lmd").toString();
        PrintStream original = System.err;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            Lmd.run(Stream.concat(Stream.of("merge", "-o", out), inputs.stream())
                    .toArray(String[]::new));
        } finally {
            System.setErr(original);
        }
        warnings = printed.toString(StandardCharsets.UTF_8);
        List<Event> events = new ArrayList<>();
        new EventScanner(event -> events.add(
                        new Event(event.number(), event.data().getInt(event.offset() + 28), event.trigger())))
                .scan(List.of(out));
        Files.delete(Path.of(out));
        return events;
    }

    private void assertMergesInAnyOrder(List<Event> expected) throws IOException {
        for (int turn = 0; turn < Math.min(inputs.size(), 4); turn++) {
            assertThat(merge()).as("from %s", inputs).isEqualTo(expected);
            Collections.rotate(inputs, 1);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {BILLION, 3 * BILLION / 2, 2 * BILLION})
    void aRunMaySpanMoreThanHalfOfAllNumbers(long distance) throws IOException {
        List<Event> all = new ArrayList<>();
        for (int file = 0; file * distance < WRAP; file++) {
            List<Event> events = counting(file * distance, 1, 50, 100 * file);
            write("one_000" + file + ".lmd", events);
            write("other" + file + ".lmd", events.subList(10, 20));
            all.addAll(events);
        }
        write("one_0009.lmd", all.subList(0, 20));
        assertMergesInAnyOrder(all);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 3 * BILLION, WRAP - 1})
    void aRunMayWrapSeveralTimes(long first) throws IOException {
        List<Event> all = counting(first, 1 << 26, 200, 0);
        for (int file = 0; file < 10; file++) {
            write("one_000" + file + ".lmd", all.subList(20 * file, 20 * file + 20));
        }
        write(
                "other.lmd",
                IntStream.range(0, 200)
                        .filter(i -> i % 3 == 1)
                        .mapToObj(all::get)
                        .toList());
        assertMergesInAnyOrder(all);
    }

    @Test
    void filesOnBothSidesOfTheWrapAreInOrderThoughOneBetweenThemIsMissing() throws IOException {
        List<Event> before = counting(WRAP - BILLION / 10, 1, 20, 0);
        List<Event> after = counting(BILLION / 10, 1, 20, 20);
        write("a.lmd", after);
        write("b.lmd", before);
        assertMergesInAnyOrder(join(before, after));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10})
    void straysAnywhereLeaveTheOtherEventsInOrder(int burst) throws IOException {
        for (int at : new int[] {burst == 1 ? 0 : 5, 40, 100 - burst}) {
            for (int bit : new int[] {20, 24, 30, 31}) {
                List<Event> all = new ArrayList<>(counting(1, 1, 100, 0));
                for (int i = at; i < at + burst; i++) {
                    all.set(i, new Event(all.get(i).number ^ 1L << bit, i));
                }
                inputs.clear();
                write("a.lmd", all);
                write(
                        "b.lmd",
                        counting(1, 1, 100, 0).stream().filter(all::contains).toList());
                List<Event> merged = merge();
                assertThat(merged).as("bit %d at %d", bit, at).containsExactlyInAnyOrderElementsOf(all);
                assertThat(merged.stream().filter(event -> event.number <= 100))
                        .isSortedAccordingTo(Comparator.comparingInt(Event::id));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, BILLION, 3 * BILLION})
    void afterARestartTheEventsFollowThoseBeforeIt(long first) throws IOException {
        List<Event> all = join(counting(first, 1, 300, 0), counting(1, 1, 500, 1000), counting(1, 1, 100, 2000));
        write("a.lmd", all.stream().filter(event -> event.id % 40 < 25).toList());
        write("b.lmd", all.stream().filter(event -> event.id % 40 >= 20).toList());
        assertMergesInAnyOrder(all);
    }

    private void deal(List<Event> all) throws IOException {
        write("a.lmd", all.stream().filter(event -> event.id / 10 % 2 == 0).toList());
        write("b.lmd", all.stream().filter(event -> event.id / 10 % 2 == 1).toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {999, 20_000})
    void aRunMayBeginAboveTheNumbersOfItsRestart(int later) throws IOException {
        List<Event> all = join(counting(15_000, 1, 1000, 0), counting(1, 1, later, 1000));
        deal(all);
        assertMergesInAnyOrder(all);
        assertThat(warnings).contains("begin again once").doesNotContain("out of order");
    }

    @Test
    void aBurstOfZerosDoesNotHideALaterRestart() throws IOException {
        List<Event> zeros = counting(0, 0, 5, 100);
        List<Event> later = join(counting(5105, 1, 100, 105), counting(1, 1, 200, 205));
        write("a.lmd", join(counting(5000, 1, 100, 0), zeros, later));
        assertThat(merge()).isEqualTo(join(zeros, counting(5000, 1, 100, 0), later));
    }

    @Test
    void aRestartMayGiveEachBuilderTheNumbersThatTheOtherHad() throws IOException {
        List<Event> all = join(counting(1, 1, 310, 0), counting(1, 1, 300, 310));
        deal(all);
        assertMergesInAnyOrder(all);
    }

    @Test
    void aJumpToJustBelowTheWrapIsNoStepBack() throws IOException {
        List<Event> all = join(counting(1, 1, 300, 0), counting(1, 1, 60, 300), counting(WRAP - 50, 1, 170, 360));
        deal(all);
        assertMergesInAnyOrder(all);
    }

    @Test
    void aBuilderThatJoinsAfterARestartIsPlacedByItsEvents() throws IOException {
        List<Event> all = join(counting(1, 1, 300, 0), counting(1, 1, 300, 300));
        write(
                "a.lmd",
                all.stream()
                        .filter(event -> event.id < 400 || event.id % 20 < 10)
                        .toList());
        write(
                "b.lmd",
                all.stream()
                        .filter(event -> event.id >= 400 && event.id % 20 >= 10)
                        .toList());
        write("copies.lmd", all.subList(350, 380));
        assertMergesInAnyOrder(all);
        assertThat(warnings).doesNotContain("out of order", "other contents");
    }

    @Test
    void aPlaceThatTheFilesLeaveOpenIsNamed() throws IOException {
        write("a.lmd", join(counting(1, 1, 100, 0), counting(1, 1, 100, 1000)));
        write("b.lmd", counting(101, 1, 50, 1100));
        assertThat(merge()).hasSize(250);
        assertThat(warnings).contains("b.lmd: the files do not show", "from 101 on", "may be out of order");
    }

    @Test
    void workTakenOverFromTheStartOfTheRunIsNoRestart() throws IOException {
        List<Event> all = counting(1, 1, 600, 0);
        write("a.lmd", join(all.subList(300, 600), all.subList(0, 100)));
        write("b.lmd", all.subList(50, 300));
        assertMergesInAnyOrder(all);
        assertThat(warnings).isEmpty();
    }

    @Test
    void restartsBeyondTheLimitAreCountedWithAWarning() throws IOException {
        List<Event> all = IntStream.range(0, 24_000)
                .mapToObj(id -> new Event(id % 20 + 1, id))
                .toList();
        deal(all);
        assertThat(merge().equals(all)).isTrue();
        assertThat(warnings).contains("go back too often", "1199 times");
    }

    @Test
    void restartsJumpsWrapsAndStraysDealtToBuildersComeOutInTheirTrueOrder() throws IOException {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            List<Event> all = new ArrayList<>();
            long[] firsts = {1, 5000, 3 * BILLION, WRAP - 100};
            long first = firsts[random.nextInt(firsts.length)];
            for (int pass = 1 + random.nextInt(4); pass > 0; pass--) {
                int count = 200 + random.nextInt(300);
                all.addAll(counting(first, 1, count, all.size()));
                if (random.nextInt(4) == 0) {
                    all.addAll(counting(first + count + 100_000, 1, 100, all.size()));
                }
                first = first == 1 && random.nextInt(4) == 0 ? WRAP - 50 : 1;
            }
            List<Event> strays = new ArrayList<>();
            for (int id = 100; id < all.size(); id += 100 + random.nextInt(1000)) {
                // A stray among a writer's first three events after a restart hides where that is.
                if (all.get(id).number > 40) {
                    all.set(id, new Event(all.get(id).number ^ 1L << (20 + random.nextInt(12)), id));
                    strays.add(all.get(id));
                }
            }
            dealAtRandom(all, random);
            List<Event> merged = merge();
            assertThat(merged.stream().distinct().count()).as("seed %d", seed).isEqualTo(all.size());
            merged.removeAll(strays);
            all.removeAll(strays);
            assertThat(merged).as("seed %d", seed).isEqualTo(all);
            assertThat(warnings).as("seed %d", seed).doesNotContain("out of order");
        }
    }

    /** In packets, of which some come late, or twice. */
    private void dealAtRandom(List<Event> all, Random random) throws IOException {
        int size = 1 + random.nextInt(12);
        List<List<Event>> builders = Stream.<List<Event>>generate(ArrayList::new)
                .limit(1 + random.nextInt(3))
                .toList();
        for (int at = 0; at < all.size(); at += size) {
            builders.get(at / size % builders.size()).addAll(all.subList(at, Math.min(at + size, all.size())));
            int again = at - 2 * size;
            // A packet that comes again from before a restart is beyond what the numbers can tell.
            if (again > 60
                    && at + 60 < all.size()
                    && random.nextInt(40) == 0
                    && all.get(at + 60).number - all.get(again - 60).number == at - again + 120) {
                builders.get(random.nextInt(builders.size())).addAll(all.subList(again, again + size));
            }
        }
        inputs.clear();
        for (int builder = 0; builder < builders.size(); builder++) {
            List<Event> events = builders.get(builder);
            int rollover = random.nextInt(events.size());
            write(builder + "_0000.lmd", events.subList(0, rollover));
            write(builder + "_0001.lmd", events.subList(rollover, events.size()));
        }
        Collections.shuffle(inputs, random);
    }

    @Test
    void aSecondStartTriggerInAFileIsARestartEvenWithEqualContents() throws IOException {
        List<Event> run = join(List.of(new Event(1, 0, 14)), counting(2, 1, 50, 1));
        write("a_0000.lmd", join(run, run));
        assertThat(merge()).isEqualTo(join(run, run));

        // A builder that was started again gets its unconfirmed packets once more.
        write("a_0000.lmd", run.subList(0, 20));
        write("a_0001.lmd", run);
        assertThat(merge()).isEqualTo(run);
    }

    @Test
    void buildersThatTakeOverFromEachOtherGiveEveryEventOnceAndInOrder() throws IOException {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            long first = random.nextBoolean() ? WRAP - random.nextInt(500) : random.nextLong(WRAP);
            List<Event> all = counting(first, random.nextBoolean() ? 1 : 1 << random.nextInt(24), 600, 0);
            List<List<Event>> builders =
                    Stream.<List<Event>>generate(ArrayList::new).limit(3).toList();
            for (int packet = 0; packet < 60; packet++) {
                builders.get(packet % 3).addAll(all.subList(10 * packet, 10 * packet + 10));
                if (packet > 5 && random.nextInt(8) == 0) {
                    int again = packet - random.nextInt(5);
                    builders.get(random.nextInt(3)).addAll(all.subList(10 * again, 10 * again + 10));
                }
            }
            inputs.clear();
            for (int builder = 0; builder < 3; builder++) {
                List<Event> events = builders.get(builder);
                int rollover = random.nextInt(events.size());
                write(builder + "_0000.lmd", events.subList(0, rollover));
                write(builder + "_0001.lmd", events.subList(rollover, events.size()));
            }
            Collections.shuffle(inputs, random);
            assertThat(merge()).as("seed %d", seed).isEqualTo(all);
        }
    }

    @Test
    void numbersInNoOrderAreSortedAsTheyAre() throws IOException {
        List<Event> all = new ArrayList<>(new Random(1)
                .longs(2000, 0, WRAP)
                .mapToObj(number -> new Event(number, 0))
                .toList());
        write("a.lmd", all);
        Collections.shuffle(all, new Random(2));
        write("b.lmd", all);
        all.sort(Comparator.comparingLong(Event::number));
        assertThat(merge()).isEqualTo(all);
    }

    /** Comparing each with each would take hours. */
    @Test
    @Timeout(300)
    void manyEventsOfOneNumberKeepTheirOrderAndLoseTheirCopies() throws IOException {
        List<Event> all = counting(7, 0, 300_000, 0);
        write("a.lmd", all);
        write("b.lmd", all.subList(1000, 2000));
        assertThat(merge().equals(all)).isTrue();
    }
}
