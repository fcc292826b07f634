package dabc.roc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.roc.internal.format.Messages;
import dabc.roc.internal.net.PacketWindow.Arrival;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PacketWindowTest {
    private static final long INTERVAL = PacketWindow.RESEND_INTERVAL_NS;

    private final ByteBuffer scratch = ByteBuffer.allocate(4096);

    private Arrival arrive(PacketWindow window, int id) {
        Messages.write(scratch, 0, Integer.toUnsignedLong(id));
        return window.accept(id, scratch, 0, Messages.BYTES);
    }

    private List<Integer> resends(PacketWindow window, long nowNs, long heardAtNs) {
        return IntStream.range(0, window.collectResends(scratch, 0, 128, nowNs, heardAtNs))
                .mapToObj(i -> scratch.getInt(4 * i))
                .toList();
    }

    private List<Long> delivered(PacketWindow window) {
        List<Long> all = new ArrayList<>();
        while (window.nextBytes() > 0) {
            window.deliver(scratch, 0);
            all.add(Messages.read(scratch, 0));
        }
        return all;
    }

    @Property(seed = "7", tries = 25)
    void packetsComeOutOnceAndInOrderAcrossTheWrap(@ForAll long seed, @ForAll @IntRange(min = 4, max = 200) int size) {
        Random random = new Random(seed);
        int first = (random.nextBoolean() ? 0 : Integer.MIN_VALUE) - random.nextInt(2000);
        PacketWindow window = new PacketWindow(size, 0);
        window.restartAt(first);
        List<Long> out = new ArrayList<>();
        int sent = first;
        for (long now = 1; out.size() < 3000; now += INTERVAL) {
            List<Integer> flying = new ArrayList<>(resends(window, now, now));
            for (int front = window.grant(); sent - front < 0; ) {
                flying.add(sent++);
            }
            flying.add(sent - 1);
            flying.removeIf(id -> random.nextInt(20) == 0);
            Collections.shuffle(flying, random);
            flying.forEach(id -> assertThat(arrive(window, id)).isNotEqualTo(Arrival.NOT_ASKED_FOR));
            if (random.nextInt(10) == 0) {
                out.addAll(delivered(window));
            }
        }

        assertThat(out)
                .isEqualTo(LongStream.range(0, out.size())
                        .mapToObj(i -> (first + i) & 0xFFFF_FFFFL)
                        .toList());
    }

    @Test
    void aGapAfterTheStopMessageDoesNotNarrowTheNextRunsWindow() {
        PacketWindow window = new PacketWindow(30, 0);
        window.grant();
        List.of(0, 29).forEach(id -> arrive(window, id));
        delivered(window);

        window.restartAt(0);

        assertThat(window.grant()).isEqualTo(30);
    }

    @Test
    void frontAndTailFollowTheGaps() {
        PacketWindow window = new PacketWindow(30, 0);
        assertThat(window.grant()).isEqualTo(30);
        assertThat(arrive(window, 30)).isEqualTo(Arrival.NOT_ASKED_FOR);
        List.of(0, 1, 4, 5).forEach(id -> arrive(window, id));

        assertThat(window.grant()).isEqualTo(6 + 30 - 2);
        assertThat(window.tail()).isEqualTo(1);
        assertThat(resends(window, 1, 0)).containsExactly(2, 3);
        assertThat(resends(window, INTERVAL, INTERVAL)).isEmpty();
        assertThat(List.of(arrive(window, 2), arrive(window, 2), arrive(window, 5)))
                .containsExactly(Arrival.RESENT, Arrival.DUPLICATE, Arrival.DUPLICATE);
        assertThat(window.tail()).isEqualTo(2);
    }

    @Test
    void aPacketIsAskedForSevenTimesWhileTheBoardIsHeardAndIsThenMarked() {
        PacketWindow window = new PacketWindow(30, 2);
        window.grant();
        List.of(0, 2).forEach(id -> arrive(window, id));
        long now = 1;
        for (int unheard = 0; unheard < 50; unheard++, now += INTERVAL) {
            assertThat(resends(window, now, 0)).containsExactly(1);
        }
        for (int attempt = 2; attempt <= 7; attempt++, now += INTERVAL) {
            assertThat(resends(window, now, now)).containsExactly(1);
        }

        assertThat(resends(window, now, now)).isEmpty();
        assertThat(window.lost()).isEqualTo(1);
        assertThat(delivered(window)).containsExactly(0L, 0xE805_0000_0001L, 2L);
        assertThat(arrive(window, 1)).isEqualTo(Arrival.DUPLICATE);
    }
}
