package dabc.bnet.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.core.DabcException;
import dabc.event.build.SourcePosition;
import dabc.fuzz.Fuzzing;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Plans, reports, marks, notes and packets in any order. Sender and builder refuse a garbled plan, send only plans that can be
 * read, and give up each packet exactly once.
 */
class BnetFuzzTest {
    private static final int NODES = 4;
    private static final BitSet SENDERS = BitSet.valueOf(new byte[] {0b0011});

    /** The header of a message, which is large enough for each. */
    private static final int HEADER_BYTES = 64;

    private enum Step {
        PLAN,
        REPORT,
        MARK,
        PACKET,
        CONNECT,
        DISCONNECT,
        TICK,
        END,
        ALONE,
        NOTE
    }

    /** A packet that knows how often it has been given up. */
    private static final class Packet {
        int releases;
    }

    static Stream<byte[]> seeds() {
        Plan plan = Plan.first(NODES, SENDERS)
                .renewedBy(1)
                .withWeights(new byte[] {0, 0, 32, 16}, 0, 0)
                .withWeights(new byte[] {0, 0, 32, 32}, 2, 0);
        Report report = new Report();
        report.plan = plan.id();
        report.window = 4;
        report.safeBelow = 1;
        report.flags = Report.READY;
        Mark mark = new Mark();
        mark.sentBelow = 1;
        mark.next = 1;
        Consumer<ByteBuffer> nothing = out -> {};
        return Stream.of(Fuzzing.asPackets(
                step(Step.CONNECT, 0, nothing),
                step(Step.CONNECT, 2, nothing),
                step(Step.PLAN, 0, plan::writeTo),
                step(Step.PLAN, 1, plan::writeTo),
                step(Step.PACKET, 0, nothing),
                step(Step.MARK, 1, mark::writeTo),
                step(Step.REPORT, 2, report::writeTo),
                step(Step.REPORT, 2, report::writeTo),
                step(Step.DISCONNECT, 3, nothing),
                step(Step.TICK, 3, nothing),
                step(Step.ALONE, 1, nothing),
                step(Step.END, 0, nothing)));
    }

    private static ByteBuffer step(Step step, int node, Consumer<ByteBuffer> writer) {
        ByteBuffer out = ByteBuffer.allocate(1 + Plan.largestBytes(NODES)).order(ByteOrder.LITTLE_ENDIAN);
        writer.accept(out.put((byte) (step.ordinal() * NODES + node)));
        return out.flip();
    }

    @MethodSource("seeds")
    @FuzzTest
    @SuppressWarnings("unchecked")
    void exchange(byte[] input) {
        Object outlet = outlet();
        Distributor<Packet> sender = new Distributor<>(0, NODES, SENDERS, 8, true, (Distributor.Outlet<Packet>) outlet);
        Collector<Packet> builder = new Collector<>(NODES, 4, (Collector.Outlet<Packet>) outlet);
        List<Packet> packets = new ArrayList<>();
        try {
            for (byte[] message : Fuzzing.packets(input)) {
                if (message.length > 0) {
                    take(message, sender, builder, packets);
                    sender.flush();
                    builder.flush();
                }
            }
        } catch (DabcException e) {
            assertThat(e).hasMessageContaining("garbled");
        }
        sender.drainTo(packet -> packet.releases++);
        builder.clear();

        assertThat(packets).allMatch(packet -> packet.releases == 1);
    }

    private static void take(
            byte[] message, Distributor<Packet> sender, Collector<Packet> builder, List<Packet> packets) {
        int node = message[0] & (NODES - 1);
        ByteBuffer header = ByteBuffer.wrap(Arrays.copyOfRange(message, 1, 1 + HEADER_BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
        switch (Step.values()[(message[0] & 0xFF) / NODES % Step.values().length]) {
            case PLAN -> {
                Plan plan = Plan.readFrom(
                        ByteBuffer.wrap(message, 1, message.length - 1).order(ByteOrder.LITTLE_ENDIAN), NODES);
                sender.onPlan(plan);
                builder.onPlan(node, plan, 0, 0);
            }
            case REPORT -> sender.onReport(node, new Report().readFrom(header));
            case MARK -> builder.onMark(node, new Mark().readFrom(header));
            case PACKET -> {
                if (sender.hasRoom()) {
                    sender.offer(packets.size(), add(packets));
                }
                builder.onPacket(node, header.getLong(), header.getLong(), add(packets));
            }
            case CONNECT -> {
                sender.connected(node);
                builder.connected(node);
            }
            case DISCONNECT -> {
                sender.disconnected(node);
                builder.disconnected(node);
            }
            case TICK ->
                IntStream.range(0, 1 + node * node).forEach(tick -> {
                    sender.tick();
                    builder.tick();
                });
            case ALONE -> {
                if (sender.hasRoom()) {
                    sender.offerAlone(header.getLong(0), add(packets));
                }
                builder.onAlone(node, header.getLong(), add(packets), header.get() > 0, header.get() > 0);
            }
            case NOTE -> {
                Note note = new Note().readFrom(header, ByteBuffer.wrap(message), NODES);
                assertThat(note.sender).isBetween(0, NODES - 1);
                new SourcePosition().readFrom(note.content());
            }
            case END -> {
                sender.end();
                builder.onSafe(1);
            }
        }
    }

    private static Packet add(List<Packet> packets) {
        packets.add(new Packet());
        return packets.get(packets.size() - 1);
    }

    /** Always has room. */
    private static Object outlet() {
        return Proxy.newProxyInstance(
                Packet.class.getClassLoader(),
                new Class<?>[] {Distributor.Outlet.class, Collector.Outlet.class},
                (proxy, method, arguments) -> {
                    for (Object argument : arguments == null ? new Object[0] : arguments) {
                        if (argument instanceof Plan plan) {
                            checkReadable(plan);
                        } else if (argument instanceof Packet packet
                                && !List.of("sendPacket", "sendAlone", "late", "isReplayed")
                                        .contains(method.getName())) {
                            packet.releases++;
                        }
                    }
                    return true;
                });
    }

    private static void checkReadable(Plan plan) {
        ByteBuffer bytes = ByteBuffer.allocate(Plan.largestBytes(NODES));
        plan.writeTo(bytes);
        assertThat(bytes.position()).isEqualTo(plan.bytes());
        assertThat(Plan.readFrom(bytes.flip(), NODES).id()).isEqualTo(plan.id());
    }
}
