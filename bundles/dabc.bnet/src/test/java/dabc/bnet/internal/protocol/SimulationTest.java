package dabc.bnet.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.DabcException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
    /** Every fragment that a source gave is in a copy of its event, or was written alone. */
    private static void assertNothingLost(Simulation cluster) {
        Map<Long, List<Simulation.Written>> copies =
                cluster.written.stream().collect(Collectors.groupingBy(Simulation.Written::id));
        for (long id = 1; id <= cluster.packets; id++) {
            List<Simulation.Written> ofEvent = copies.getOrDefault(id, List.of());
            BitSet present = new BitSet();
            ofEvent.forEach(copy -> present.or(copy.senders()));
            int fragments = ofEvent.stream()
                    .mapToInt(copy -> copy.senders().cardinality())
                    .sum();
            for (int s = 0; s < cluster.senderCount; s++) {
                Simulation.Fragment fragment = new Simulation.Fragment(s, id);
                if (!present.get(s) && !cluster.missing.test(fragment)) {
                    throw new AssertionError(fragment + " is lost; the copies are " + ofEvent);
                }
            }
            long event = id;
            // A network that splits in two, with a sender timeout, has each half build its own part of an event.
            boolean twice = cluster.timeoutTicks > 0 ? fragments > present.cardinality() : ofEvent.size() > 1;
            if (twice && cluster.doubts.stream().noneMatch(range -> range[0] <= event && event <= range[1])) {
                throw new AssertionError("written twice, outside all reported windows: " + ofEvent);
            }
        }
        for (Simulation.Sender sender : cluster.senders) {
            assertThat(sender.returned + sender.protocol.held()).isEqualTo(sender.offered);
        }
    }

    private static void assertAllWhole(Simulation cluster) {
        assertNothingLost(cluster);
        assertThat(cluster.late).isEmpty();
        assertThat(cluster.written).allMatch(event -> event.senders().cardinality() == cluster.senderCount);
    }

    private static long share(Simulation cluster, int builder, int from) {
        return cluster.written.stream()
                .skip(from)
                .filter(event -> event.builder() == builder)
                .count();
    }

    private static void strikeAtRandom(Simulation cluster, int faults) {
        SplittableRandom random = cluster.random;
        for (int i = 0; i < faults; i++) {
            cluster.run(random.nextInt(4) == 0 ? random.nextInt(20) : random.nextInt(1500));
            int b = random.nextInt(cluster.builderCount);
            boolean silently = random.nextBoolean();
            long forMs = random.nextInt(4000);
            int kind = random.nextInt(4);
            if (cluster.builders[b] == null || !cluster.builders[b].alive) {
                cluster.startBuilder(b);
            } else if (kind == 0) {
                cluster.killBuilder(b, silently);
            } else if (kind == 1) {
                cluster.cut(random.nextInt(cluster.senderCount), b, silently, forMs);
            } else if (kind == 2) {
                IntStream.range(0, cluster.senderCount).forEach(s -> cluster.cut(s, b, silently, forMs));
            } else {
                int s = random.nextInt(cluster.senderCount);
                IntStream.range(0, cluster.builderCount).forEach(each -> cluster.cut(s, each, silently, forMs));
            }
        }
        if (Stream.of(cluster.builders).noneMatch(builder -> builder != null && builder.alive)) {
            cluster.startBuilder(0);
        }
    }

    private static Simulation randomCluster(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Simulation cluster = new Simulation(seed, 1 + random.nextInt(5), 1 + random.nextInt(5));
        cluster.packets = 600;
        cluster.packetsPerTick = 3 + random.nextInt(12);
        cluster.capacity = 4 + random.nextInt(60);
        cluster.window = 1 + random.nextInt(16);
        cluster.longestDelayMs = 1 + random.nextInt(random.nextBoolean() ? 10 : 300);
        cluster.balance = random.nextBoolean();
        return cluster;
    }

    private static void forSeeds(Consumer<Simulation> scenario) {
        for (long seed = 0; seed < Long.getLong("dabc.seeds", 150); seed++) {
            try {
                scenario.accept(randomCluster(seed));
            } catch (AssertionError e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    @Test
    void withoutFaultsPacketsGoRoundTheBuildersOnce() {
        Simulation cluster = new Simulation(1, 2, 3).start(3);
        assertThat(cluster.runToEnd()).isTrue();
        assertAllWhole(cluster);
        assertThat(cluster.written).hasSize(1000).allMatch(event -> event.builder() == event.id() % 3);
    }

    @Test
    void crashesCutsDelaysAndJoinsLoseAndMixNothing() {
        forSeeds(cluster -> {
            strikeAtRandom(cluster.start(1 + cluster.random.nextInt(cluster.builderCount)), 12);
            assertThat(cluster.runToEnd()).as("the run ends").isTrue();
            assertAllWhole(cluster);
        });
    }

    @Test
    void norDoTheyWhenSourcesHaveGaps() {
        forSeeds(cluster -> {
            cluster.missing = fragment -> (fragment.id() / 3 * 31 + fragment.sender() * 7L) % 11 == 0;
            strikeAtRandom(cluster.start(cluster.builderCount), 12);
            assertThat(cluster.runToEnd()).as("the run ends").isTrue();
            assertNothingLost(cluster);
            assertThat(cluster.late).isEmpty();
        });
    }

    @Test
    void withASenderTimeoutEveryFragmentIsWritten() {
        forSeeds(cluster -> {
            cluster.timeoutTicks = 10;
            strikeAtRandom(cluster.start(cluster.builderCount), 12);
            // One that is cut off until the others have finished keeps its packets, and says so when it is halted.
            cluster.run(5000);
            assertThat(cluster.runToEnd()).as("the run ends").isTrue();
            assertNothingLost(cluster);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theFlowResumesWithinThreeSecondsOfLosingABuilder(boolean silently) {
        Simulation cluster = new Simulation(2, 2, 3);
        cluster.packets = 20_000;
        cluster.start(3).run(1000);
        cluster.killBuilder(1, silently);
        long reached = cluster.senders[0].next;
        assertThat(cluster.runUntil(() -> cluster.senders[0].next > reached + 2L * cluster.capacity, 3000))
                .isTrue();
        assertThat(cluster.runToEnd()).isTrue();
        assertAllWhole(cluster);
    }

    @Test
    void aBuilderThatJoinsTakesItsShareAndNothingIsBuiltTwice() {
        Simulation cluster = new Simulation(3, 3, 3);
        cluster.packets = 20_000;
        cluster.start(2).run(1000);
        cluster.startBuilder(2);
        cluster.run(1500);
        int before = cluster.written.size();
        assertThat(cluster.runToEnd()).isTrue();
        assertAllWhole(cluster);
        assertThat(cluster.written).hasSize(20_000);
        assertThat(share(cluster, 2, before)).isGreaterThan((20_000 - before) * 32 / 100);
    }

    @Test
    void aSlowBuilderSetsThePaceOnlyWithoutBalancing() {
        long[] tookMs = new long[2];
        for (int balance = 0; balance < 2; balance++) {
            Simulation cluster = new Simulation(4, 2, 3);
            cluster.packets = 30_000;
            cluster.balance = balance == 1;
            cluster.start(3).builders[1].msPerWrite = 10;
            assertThat(cluster.runToEnd()).isTrue();
            assertAllWhole(cluster);
            assertThat(cluster.written).hasSize(30_000);
            tookMs[balance] = cluster.nowMs;
        }
        assertThat(tookMs[1]).isLessThan(tookMs[0] / 3);
    }

    @Test
    void theRunWaitsForASilentSenderAndNamesIt() {
        Simulation cluster = new Simulation(5, 3, 2);
        cluster.packets = 5000;
        cluster.start(2).run(500);
        cluster.senders[1].silent = true;
        cluster.run(10_000);
        Collector<?> builder = cluster.builders[0].protocol;
        assertThat(IntStream.range(0, 3).filter(builder::isHeldUpBy)).containsExactly(1);
        cluster.senders[1].silent = false;
        assertThat(cluster.runToEnd()).isTrue();
        assertAllWhole(cluster);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void byTheSettingItGoesOnWithoutOneAndTakesItBack(boolean dies) {
        Simulation cluster = new Simulation(6, 3, 2);
        cluster.packets = 20_000;
        cluster.packetsPerTick = 100;
        cluster.timeoutTicks = 20;
        cluster.start(2).run(1000);
        if (dies) {
            cluster.killSender(0, true);
        } else {
            cluster.senders[0].silent = true;
        }
        cluster.run(6000);
        assertThat(cluster.builders[1].protocol.goesWithout(0)).isTrue();
        assertThat(cluster.written.get(cluster.written.size() - 1).senders().stream())
                .containsExactly(1, 2);
        if (dies) {
            long back = cluster.senders[1].next + 200;
            cluster.missing = fragment -> fragment.sender() == 0 && fragment.id() < back;
            cluster.startSender(0, back, 2);
        } else {
            cluster.senders[0].silent = false;
        }
        assertThat(cluster.runToEnd()).isTrue();
        assertNothingLost(cluster);
        assertThat(cluster.written.get(cluster.written.size() - 1).senders().stream())
                .containsExactly(0, 1, 2);
    }

    @Test
    void whenTheClusterHaltsWithADeadSenderTheOthersDataIsWritten() {
        Simulation cluster = new Simulation(7, 2, 2);
        cluster.packets = 100_000;
        cluster.start(2).run(500);
        cluster.killSender(0, false);
        cluster.run(1000);
        cluster.packets = cluster.senders[1].next - 1;
        cluster.missing = fragment -> fragment.sender() == 0;
        cluster.senders[1].protocol.halt(60);
        assertThat(cluster.runUntil(cluster.senders[1].protocol::isDone, 5000)).isTrue();
        assertNothingLost(cluster);
    }

    @Test
    void aSenderThatIsSlowToHaltIsWaitedFor() {
        Simulation cluster = new Simulation(8, 2, 2);
        cluster.start(2).run(200);
        cluster.senders[0].silent = true;
        Stream.of(cluster.senders).forEach(sender -> sender.protocol.halt(60));
        cluster.run(5000);
        cluster.senders[0].silent = false;
        assertThat(cluster.runToEnd()).isTrue();
        assertAllWhole(cluster);
    }

    /** The table that this prints stands in docs/bnet-protocol.md. */
    @Test
    void eachNodesControlTrafficGrowsNoFasterThanTheCluster() {
        System.out.println(
                "nodes | idle messages/s | idle kB/s | kB for the whole run | most kept by a sender | by a builder");
        for (int size : new int[] {2, 10, 50, 200}) {
            Simulation cluster = new Simulation(size, size, size);
            cluster.capacity = 256;
            cluster.window = 4;
            cluster.packets = 800;
            cluster.packetsPerTick = 0;
            cluster.longestDelayMs = 20;
            cluster.start(size - 1).run(600);
            long messagesBefore = cluster.controlMessages;
            long bytesBefore = cluster.controlBytes;
            cluster.run(500);
            long messagesPerSecond = (cluster.controlMessages - messagesBefore) / size;
            long bytesPerSecond = (cluster.controlBytes - bytesBefore) / size;
            cluster.packetsPerTick = 50;
            cluster.startBuilder(size - 1);
            cluster.run(900);
            cluster.killBuilder(0, false);
            cluster.run(200);
            cluster.cut(size / 2, size - 1, false, 300);
            assertThat(cluster.runToEnd()).isTrue();
            assertAllWhole(cluster);
            assertThat(share(cluster, size - 1, 0)).isPositive();
            assertThat(messagesPerSecond).isLessThanOrEqualTo(11L * size);
            assertThat(cluster.mostHeld).isLessThanOrEqualTo(cluster.capacity);
            assertThat(cluster.mostQueued).isLessThanOrEqualTo(cluster.window * size);
            System.out.printf(
                    Locale.ROOT,
                    "%d x %d | %d | %.1f | %d | %d | %d%n",
                    size,
                    size,
                    messagesPerSecond,
                    bytesPerSecond / 1e3,
                    cluster.controlBytes / (2000L * size),
                    cluster.mostHeld,
                    cluster.mostQueued);
        }
    }

    @Property(seed = "1", tries = 300)
    void aDamagedPlanIsRefusedOrStillNamesABuilder(@ForAll int place, @ForAll byte value) {
        BitSet senders = BitSet.valueOf(new long[] {0b011});
        Plan plan = Plan.first(5, senders)
                .withWeights(new byte[] {0, 0, 32, 32, 7}, 0, 0)
                .including(2, 99)
                .renewedBy(1);
        ByteBuffer bytes = ByteBuffer.allocate(plan.bytes());
        plan.writeTo(bytes);
        assertThat(bytes.hasRemaining()).isFalse();
        assertThat(Plan.readFrom(bytes.flip(), 5)).usingRecursiveComparison().isEqualTo(plan);
        bytes.put(Math.floorMod(place, bytes.capacity()), value).rewind();
        try {
            Plan damaged = Plan.readFrom(bytes, 5);
            assertThat(damaged.builderOf(12_345)).isBetween(0, 4);
        } catch (DabcException e) {
            assertThat(e).hasMessageContaining("garbled");
        }
    }
}
