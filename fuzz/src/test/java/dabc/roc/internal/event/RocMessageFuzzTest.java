package dabc.roc.internal.event;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.event.EventOutput;
import dabc.event.build.BuildFigures;
import dabc.event.build.BuildOptions;
import dabc.fuzz.Fuzzing;
import dabc.mbs.EventView;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventView;
import dabc.roc.MessageView;
import dabc.roc.internal.RocDecoder;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** Two boards' messages, combined and calibrated: the events do not depend on the buffers, and all is accounted for. */
class RocMessageFuzzTest {
    private static final int BOARDS = 2;

    static Stream<byte[]> seeds() {
        return Stream.of(Fuzzing.asPackets(stream(0), stream(1)));
    }

    private static ByteBuffer stream(int roc) {
        long[] messages = Stream.of(4, 8, 12)
                .flatMapToLong(epoch -> Arrays.stream(new long[] {
                    Messages.epoch(roc, epoch),
                    Messages.sync(roc, epoch, (long) epoch << Messages.EPOCH_BITS),
                    Messages.hit(roc, 1, 2, 3, 16_380, true),
                    Messages.aux(roc, 1, 40),
                    Messages.system(roc, epoch == 8 ? Messages.PACKET_LOST : Messages.START, 0)
                }))
                .toArray();
        ByteBuffer stream = ByteBuffer.allocate(messages.length * Messages.BYTES);
        for (int i = 0; i < messages.length; i++) {
            Messages.write(stream, i * Messages.BYTES, messages[i]);
        }
        return stream;
    }

    @MethodSource("seeds")
    @FuzzTest
    void build(byte[] input) {
        List<byte[]> streams = Fuzzing.packets(input);
        if (streams.size() >= BOARDS) {
            ByteBuffer raw = combine(streams, () -> input.length);
            assertThat(combine(streams, Fuzzing.readSizes(input))).isEqualTo(raw);
            calibrate(raw);
        }
    }

    private static ByteBuffer combine(List<byte[]> streams, IntSupplier sizes) {
        Slicer.Account account = new Slicer.Account();
        List<Slicer> slicers = new ArrayList<>();
        long messages = 0;
        for (byte[] stream : streams.subList(0, BOARDS)) {
            HeapPort port = new HeapPort();
            int end = stream.length - stream.length % Messages.BYTES;
            for (int from = 0, size; from < end; from += size) {
                size = Math.min(end - from, Messages.BYTES * sizes.getAsInt());
                port.add(ByteBuffer.wrap(stream, from, size));
            }
            slicers.add(new Slicer(slicers.size(), port, account));
            messages += end / Messages.BYTES;
        }
        HeapPort output = new HeapPort();
        EventOutput events = new EventOutput(Mbs.BUFFER_TYPE, output, output);
        SliceComposer.builder(slicers, events, new BuildFigures((level, text) -> {}), new BuildOptions() {})
                .run();
        events.flush();
        slicers.forEach(Slicer::end);

        assertThat(account.built.get() + account.outside.get()).isEqualTo(messages);
        return output.content();
    }

    private static void calibrate(ByteBuffer raw) {
        HeapPort output = new HeapPort();
        EventWriter writer = new EventWriter(output, output);
        Calibrator calibrator = new Calibrator(BOARDS, writer);
        int events = 0;
        for (EventView event = new EventView().reset(raw); event.next(); events++) {
            assertThat(calibrator.offer(event)).isTrue();
        }
        assertThat(calibrator.finish()).isTrue();
        writer.flush();

        assertThat(calibrator.eventsCalibrated.get() + calibrator.eventsRejected.get())
                .isEqualTo(events);
        assertThat(calibrator.hitsOut.get() + calibrator.hitsRejected.get()).isEqualTo(hitsIn(raw));
        assertThat(calibrator.hitsOut.get()).isEqualTo(hitsIn(output.content()));
    }

    private static long hitsIn(ByteBuffer events) {
        long hits = 0;
        for (EventView event = new EventView().reset(events); event.next(); ) {
            for (SubeventView subevent = new SubeventView().reset(event); subevent.next(); ) {
                hits += hitsIn(subevent);
            }
        }
        return hits;
    }

    private static long hitsIn(SubeventView subevent) {
        assertThat(subevent.payloadSize() == 0 || new RocDecoder().recognizes(subevent))
                .isTrue();
        long hits = 0;
        long before = 0;
        for (MessageView message = new MessageView().reset(subevent); message.next(); ) {
            assertThat(message.toString()).startsWith("roc ");
            if (message.type() == MessageView.Type.HIT || message.type() == MessageView.Type.AUX) {
                // An aux message has room only for even times.
                if (hits++ > 0 && subevent.procId() == MessageView.PROCID_CALIBRATED) {
                    assertThat(Messages.since(message.timeNs(), before)).isGreaterThanOrEqualTo(-1);
                }
                before = message.timeNs();
            }
        }
        return hits;
    }
}
