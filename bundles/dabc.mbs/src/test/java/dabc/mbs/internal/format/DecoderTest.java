package dabc.mbs.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dabc.core.DabcException;
import dabc.event.file.EventBlock;
import dabc.event.file.EventDecoder;
import dabc.mbs.Data;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventView;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecoderTest {
    private record Outcome(List<byte[]> events, String error, long broken) {}

    /** Decodes the bytes as they trickle in, in pieces of random size. */
    private static Outcome decode(byte[] bytes, EventDecoder decoder, Random random) {
        List<byte[]> events = new ArrayList<>();
        ByteBuffer window = Data.bytes(bytes.length).limit(0);
        EventView view = new EventView();
        int fed = 0;
        boolean last = false;
        try {
            for (EventDecoder.Result result = decoder.next(window, false);
                    result != EventDecoder.Result.END;
                    result = decoder.next(window, last)) {
                if (result == EventDecoder.Result.BLOCK) {
                    EventBlock block = decoder.block();
                    int before = events.size();
                    for (view.reset(block.data(), block.offset(), block.offset() + block.length()); view.next(); ) {
                        walkSubevents(view);
                        events.add(Data.copyOf(view));
                    }
                    assertThat(block.events()).isEqualTo(events.size() - before);
                } else {
                    assertThat(last).as("asks for input after the end").isFalse();
                    assertThat(decoder.needed()).isBetween(window.remaining() + 1, Mbs.LARGEST_EVENT_BYTES + 48);
                    int piece = Math.min(bytes.length - fed, 1 + random.nextInt(900));
                    window.compact().put(bytes, fed, piece).flip();
                    fed += piece;
                    last = piece == 0;
                }
            }
            return new Outcome(events, "", decoder.brokenEvents());
        } catch (DabcException e) {
            return new Outcome(events, e.getMessage(), decoder.brokenEvents());
        }
    }

    private static void walkSubevents(EventView event) {
        SubeventView subevent = new SubeventView().reset(event);
        assertThatCode(() -> {
                    while (subevent.next()) {
                        subevent.fullId();
                    }
                })
                .doesNotThrowAnyException();
    }

    private static Outcome decode(byte[] bytes) {
        return decode(bytes, new FileDecoder(1000), new Random(1));
    }

    /** Runs of events of one shape, among them shapes that have one length but differ inside. */
    private static List<byte[]> randomEvents(Random random, int unit) {
        List<byte[]> events = new ArrayList<>();
        int[] payloads = {};
        for (int number = 0; number < 40; number++) {
            int choice = random.nextInt(5);
            if (choice == 0) {
                payloads = random.ints(random.nextInt(4), 0, random.nextInt(8) == 0 ? 300 : 10)
                        .map(size -> size * unit)
                        .toArray();
            } else if (choice == 1 && payloads.length == 2) {
                payloads = new int[] {payloads[1], payloads[0]};
            }
            events.add(Data.event(number, 1, 3, payloads));
        }
        return events;
    }

    private static byte[] encode(List<byte[]> events, int flavour) {
        return switch (flavour) {
            case 0 -> Data.elementFile(events);
            case 1 -> Data.join(Data.classicBuffers(events, 256));
            case 2 -> Data.join(List.of(Data.hello(256, 3, 4), Data.join(Data.classicBuffers(events, 256))));
            default ->
                Data.join(List.of(
                        Data.hello(1 << 20, 1, 0),
                        Data.variableBuffer(events.subList(0, 9)),
                        Data.variableBuffer(List.of()),
                        Data.variableBuffer(events.subList(9, events.size()))));
        };
    }

    @Property(seed = "10", tries = 400)
    void everyFlavourGivesItsEventsBackInBothByteOrders(
            @ForAll long seed, @ForAll @IntRange(max = 3) int flavour, @ForAll boolean bigEndian) {
        Random random = new Random(seed);
        List<byte[]> events = randomEvents(random, bigEndian ? 4 : 2);
        byte[] bytes = encode(events, flavour);

        Outcome outcome = decode(bigEndian ? Data.swapped(bytes) : bytes, new FileDecoder(200), random);

        assertThat(outcome.error()).isEmpty();
        assertThat(outcome.events()).containsExactlyElementsOf(events);
    }

    @Property(seed = "11", tries = 400)
    void aCutFileGivesAllWholeEventsAndThenTheOffset(@ForAll long seed, @ForAll boolean classic) {
        Random random = new Random(seed);
        List<byte[]> events = randomEvents(random, 4);
        int whole = 1 + random.nextInt(events.size() - 1);
        // Where the last whole event ends: the same events alone are laid out the same, but for the padding.
        byte[] shorter = encode(events.subList(0, whole), classic ? 1 : 0);
        int end = classic
                ? shorter.length
                        - 256
                        + 48
                        + 2
                                * ByteBuffer.wrap(shorter)
                                        .order(ByteOrder.LITTLE_ENDIAN)
                                        .getShort(shorter.length - 256 + 8)
                : shorter.length;

        Outcome outcome = decode(
                Arrays.copyOf(encode(events, classic ? 1 : 0), end + 1 + random.nextInt(14)),
                new FileDecoder(200),
                random);

        assertThat(outcome.events()).containsExactlyElementsOf(events.subList(0, whole));
        if (!classic || end % 256 < 240) {
            assertThat(outcome.error()).matches("at offset \\d+: the data ends inside .*");
        }
    }

    @Property(seed = "12", tries = 2000)
    void garbledDataGivesOnlySoundEventsAndAClearError(@ForAll long seed, @ForAll @IntRange(max = 3) int flavour) {
        Random random = new Random(seed);
        byte[] bytes = encode(randomEvents(random, 4), flavour);
        for (int i = random.nextInt(4); i >= 0; i--) {
            bytes[random.nextInt(random.nextBoolean() ? 100 : bytes.length)] = (byte) random.nextInt();
        }

        assertThat(decode(bytes, new FileDecoder(200), random).error()).matches("|at offset \\d+: .+|its greeting .+");
    }

    @Test
    void aBadSubeventAmongEqualEventsIsFoundWhereItIs() {
        byte[] file = Data.elementFile(Data.events(0, 10, 1, 8));
        file[48 + 6 * 36 + 16] = 2;

        Outcome outcome = decode(file);

        assertThat(outcome.events()).hasSize(6);
        assertThat(outcome.error()).isEqualTo("at offset 264: the subevents of event 6 do not add up to its length");
    }

    @Test
    void filesJoinedWithCatAreReadBeyondTheIndex() {
        byte[] index = Data.bytes(48).putInt(20).putInt(0x20065).array();

        Outcome outcome = decode(Data.join(List.of(
                Data.elementFile(Data.events(0, 3, 1, 8)), index, Data.elementFile(Data.events(3, 6, 1, 8)), index)));

        assertThat(outcome.error()).isEmpty();
        assertThat(outcome.events()).containsExactlyElementsOf(Data.events(0, 6, 1, 8));
    }

    @Test
    void aFileCutBetweenEventsIsKnownByItsCount() {
        assertThat(decode(Arrays.copyOf(Data.elementFile(Data.events(0, 10, 1, 8)), 48 + 4 * 36))
                        .error())
                .contains("after 4 of the 10 events");
    }

    @Test
    void aSpannedEventThatLacksABufferIsCountedAndTheOthersAreKept() {
        List<byte[]> events = List.of(Data.event(1, 1, 0, 8), Data.event(2, 1, 0, 800), Data.event(3, 1, 0, 8));
        List<byte[]> buffers = new ArrayList<>(Data.classicBuffers(events, 256));
        buffers.remove(1);

        Outcome outcome = decode(Data.join(buffers));

        assertThat(outcome.events()).containsExactly(events.get(0), events.get(2));
        assertThat(outcome.broken()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"true,0", "false,1"})
    void anEmptyBufferMarksAWholeStreamEmptyButNotWhatATransportSendsNext(boolean stream, int events) {
        byte[] next = Data.classicBuffers(Data.events(0, 1, 0, 8), 256).get(0);
        byte[] closing = Data.bytes(256).putInt(16, -1).array();

        Outcome outcome = decode(
                Data.join(List.of(Data.hello(256, 2, 1), new byte[256], next, closing, next)),
                new ServerDecoder(stream),
                new Random(1));

        assertThat(outcome.error()).isEmpty();
        assertThat(outcome.events()).hasSize(events);
    }

    @Test
    void lengthsPastTheLimitsAreRefusedBeforeAnythingIsRead() {
        byte[] huge = Data.elementFile(
                List.of(Data.bytes(16).putInt(0x7000_0000).putInt(0x1000A).array()));
        assertThat(decode(huge).error()).contains("over the limit of 64 MiB");
        assertThat(decode(Data.join(List.of(Data.hello(100, 1, 0), Data.variableBuffer(Data.events(0, 9, 0, 8)))))
                        .error())
                .contains("at most 100 were announced");
        assertThat(decode(Data.hello(1 << 30, 1, 1)).error()).contains("48 bytes to 64 MiB");
    }
}
