package dabc.bnet.internal.protocol;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A cluster in simulated time: the real state machines, with seeded delays, crashes and cuts in place of sockets. It
 * records what each builder wrote, so that a test can compare that with what the sources gave.
 */
final class Simulation {
    private static final int TICK_MS = (int) Ticks.PERIOD.toMillis();

    /** A frame's descriptor and the longest control header. */
    private static final int MESSAGE_BYTES = 72;

    record Fragment(int sender, long id) {}

    record Written(int builder, long id, BitSet senders) {}

    private record Event(long atMs, long order, Runnable action) {}

    final int senderCount;
    final int builderCount;
    final Sender[] senders;
    final Builder[] builders;
    final List<Written> written = new ArrayList<>();
    final List<long[]> doubts = new ArrayList<>();
    final Set<Fragment> late = new HashSet<>();
    final SplittableRandom random;
    int capacity = 64;
    int window = 16;
    int longestDelayMs = 5;
    int timeoutTicks;
    boolean balance;
    long packets = 1000;
    int packetsPerTick = Integer.MAX_VALUE;
    Predicate<Fragment> missing = fragment -> false;
    long nowMs;
    long controlMessages;
    long controlBytes;
    int mostHeld;
    int mostQueued;

    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::atMs).thenComparingLong(Event::order));
    private final SimulatedWire[][] wires;
    private long order;

    Simulation(long seed, int senderCount, int builderCount) {
        this.senderCount = senderCount;
        this.builderCount = builderCount;
        random = new SplittableRandom(seed);
        senders = new Sender[senderCount];
        builders = new Builder[builderCount];
        wires = new SimulatedWire[senderCount][builderCount];
    }

    /** Starts all senders, and so many of the builders. */
    Simulation start(int buildersAtFirst) {
        for (int s = 0; s < senderCount; s++) {
            for (int b = 0; b < builderCount; b++) {
                wires[s][b] = new SimulatedWire(this, s, b);
            }
            startSender(s, 1, buildersAtFirst);
        }
        IntStream.range(0, buildersAtFirst).forEach(this::startBuilder);
        return this;
    }

    void after(long delayMs, Runnable action) {
        events.add(new Event(nowMs + delayMs, order++, action));
    }

    /** Says whether the condition came true within this time. */
    boolean runUntil(BooleanSupplier condition, long limitMs) {
        long endMs = nowMs + limitMs;
        while (nowMs < endMs && !condition.getAsBoolean()) {
            nowMs++;
            while (!events.isEmpty() && events.peek().atMs <= nowMs) {
                events.remove().action.run();
            }
        }
        return condition.getAsBoolean();
    }

    void run(long durationMs) {
        runUntil(() -> false, durationMs);
    }

    boolean runToEnd() {
        return runUntil(
                () -> Stream.of(senders).allMatch(sender -> !sender.alive || sender.protocol.isDone()), 600_000);
    }

    void startSender(int s, long firstId, int expectedBuilders) {
        senders[s] = new Sender(s, firstId);
        IntStream.range(0, expectedBuilders).forEach(b -> senders[s].protocol.expect(senderCount + b));
        Stream.of(wires[s]).filter(Objects::nonNull).forEach(SimulatedWire::connectSoon);
    }

    void startBuilder(int b) {
        builders[b] = new Builder(b);
        Stream.of(wires).forEach(row -> row[b].connectSoon());
    }

    /** The peers of a killed process are told at once, and those of a host without power only by a timeout. */
    void killBuilder(int b, boolean silently) {
        builders[b].alive = false;
        Stream.of(wires).forEach(row -> row[b].breakDown(silently));
    }

    void killSender(int s, boolean silently) {
        senders[s].alive = false;
        Stream.of(wires[s]).forEach(wire -> wire.breakDown(silently));
    }

    void cut(int s, int b, boolean silently, long durationMs) {
        SimulatedWire wire = wires[s][b];
        wire.cutUntilMs = Math.max(wire.cutUntilMs, nowMs + durationMs);
        wire.breakDown(silently);
        after(durationMs, wire::connectSoon);
    }

    abstract class Machine {
        boolean alive = true;
        private boolean due;

        Machine() {
            after(1 + random.nextInt(TICK_MS), this::everyTick);
        }

        private void everyTick() {
            if (alive) {
                act(this::tick);
                after(TICK_MS, this::everyTick);
            }
        }

        /** As on a real thread, all that has arrived is taken in before anything is sent. */
        void act(Runnable event) {
            if (alive) {
                event.run();
                if (!due) {
                    due = true;
                    after(0, () -> {
                        due = false;
                        if (alive) {
                            work();
                        }
                    });
                }
            }
        }

        abstract void tick();

        abstract void work();
    }

    final class Sender extends Machine implements Distributor.Outlet<Fragment> {
        final int s;
        final Distributor<Fragment> protocol;
        long next;
        long allowed;
        boolean silent;
        long offered;
        long returned;

        Sender(int s, long firstId) {
            this.s = s;
            next = firstId;
            BitSet all = new BitSet();
            all.set(0, senderCount);
            protocol = new Distributor<>(s, senderCount + builderCount, all, capacity, balance, this);
        }

        @Override
        void tick() {
            allowed += packetsPerTick;
            protocol.tick();
        }

        @Override
        void work() {
            for (; next <= packets && allowed > 0 && !silent && protocol.hasRoom(); next++, allowed--) {
                if (!missing.test(new Fragment(s, next))) {
                    protocol.offer(next, new Fragment(s, next));
                    offered++;
                }
            }
            if (next > packets) {
                protocol.end();
            }
            mostHeld = Math.max(mostHeld, protocol.held());
            protocol.flush();
        }

        private void send(int node, int bytes, Consumer<Builder> delivery) {
            SimulatedWire wire = wires[s][node - senderCount];
            wire.carry(0, bytes, () -> delivery.accept(wire.builder));
        }

        @Override
        public boolean hasRoom(int builder) {
            return true;
        }

        @Override
        public void sendPlan(int node, Plan plan, long doneFrom, long doneBelow) {
            send(node, MESSAGE_BYTES + plan.bytes(), builder -> builder.protocol.onPlan(s, plan, doneFrom, doneBelow));
        }

        @Override
        public void sendPacket(int node, long id, long floor, Fragment packet) {
            send(node, packet == null ? MESSAGE_BYTES : 0, builder -> {
                builder.queued += packet == null ? 0 : 1;
                mostQueued = Math.max(mostQueued, builder.queued);
                builder.protocol.onPacket(s, id, floor, packet);
            });
        }

        @Override
        public void sendMark(int node, Mark mark) {
            Mark copy = new Mark();
            copy.copy(mark);
            send(node, MESSAGE_BYTES, builder -> builder.protocol.onMark(s, copy));
        }

        @Override
        public void confirmed(Fragment packet) {
            returned++;
        }

        @Override
        public void late(Fragment packet) {
            late.add(packet);
        }

        @Override
        public void sendAlone(int node, long id, Fragment packet, boolean isLate, boolean sentBefore) {
            send(node, 0, builder -> {
                builder.queued++;
                builder.protocol.onAlone(s, id, packet, isLate, sentBefore);
            });
        }

        @Override
        public void inDoubt(int builder, long firstId, long lastId, int count) {
            doubts.add(new long[] {firstId, lastId});
        }

        @Override
        public void planChanged(Plan plan) {}
    }

    final class Builder extends Machine implements Collector.Outlet<Fragment> {
        final int b;
        final Collector<Fragment> protocol = new Collector<>(senderCount + builderCount, window, this);
        int msPerWrite = 1;
        int queued;
        private long busyUntilMs;
        private BitSet present = new BitSet();

        Builder(int b) {
            this.b = b;
            protocol.setTimeout(timeoutTicks);
        }

        @Override
        void tick() {
            protocol.tick();
        }

        @Override
        void work() {
            protocol.flush();
        }

        private void send(int s, int bytes, Consumer<Distributor<Fragment>> delivery) {
            wires[s][b].carry(1, bytes, () -> delivery.accept(wires[s][b].sender.protocol));
        }

        @Override
        public boolean hasRoom(int sender) {
            return true;
        }

        @Override
        public void sendPlan(int sender, Plan plan) {
            send(sender, MESSAGE_BYTES + plan.bytes(), distributor -> distributor.onPlan(plan));
        }

        @Override
        public void sendReport(int sender, Report report) {
            Report copy = new Report();
            copy.copy(report);
            send(sender, MESSAGE_BYTES, distributor -> distributor.onReport(senderCount + b, copy));
        }

        @Override
        public boolean canBuild() {
            return true;
        }

        @Override
        public void build(long id, int sender, Fragment packet, int count) {
            if (!packet.equals(new Fragment(sender, id)) || present.get(sender)) {
                throw new AssertionError(packet + " was mixed into the event " + id);
            }
            queued--;
            present.set(sender);
            if (present.cardinality() == count) {
                Written event = new Written(b, id, present);
                present = new BitSet();
                // What a crash finds waiting for the disk is never written.
                busyUntilMs = Math.max(busyUntilMs, nowMs) + msPerWrite;
                after(
                        busyUntilMs - nowMs,
                        () -> act(() -> {
                            written.add(event);
                            protocol.onSafe(1);
                        }));
            }
        }

        @Override
        public void buildAlone(long id, int sender, Fragment packet, boolean isLate) {
            build(id, sender, packet, 1);
        }

        @Override
        public boolean isReplayed(Fragment packet) {
            return false;
        }

        @Override
        public void builtBefore(int sender, Fragment packet) {
            queued--;
        }

        @Override
        public void discard(Fragment packet) {
            queued--;
        }
    }
}
