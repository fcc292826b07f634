package dabc.mbs.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.event.EventCursor;
import dabc.event.EventTree;
import dabc.event.EventTree.Field;
import dabc.mbs.Data;
import dabc.mbs.EventView;
import dabc.mbs.SubeventDecoder;
import dabc.mbs.SubeventView;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MbsTreeTest {
    private final MbsFormat format = new MbsFormat();

    private static EventCursor at(byte[] event) {
        EventCursor cursor =
                new EventView().reset(Data.bytes(event.length).put(event).flip());
        assertThat(cursor.next()).isTrue();
        return cursor;
    }

    @Test
    void showsHeadersAndPayloadWithItsLastHalfWord() {
        EventTree tree = format.describe(at(Data.event(0xFFFF_FFF0L, 3, 0x0902_0007, 6, 0)));

        assertThat(tree.title()).isEqualTo("event 4294967280");
        assertThat(tree.fields()).containsExactly(new Field("trigger", "3"), new Field("bytes", "46"));
        assertThat(tree.children()).hasSize(2);
        EventTree first = tree.children().get(0);
        assertThat(first.fields())
                .map(field -> field.name() + " " + field.value())
                .containsExactly("procid 7", "subcrate 2", "control 9", "type 10/1", "bytes 6");
        assertThat(IntStream.range(0, first.words().count()).mapToObj(first.words()::hex))
                .containsExactly("f3f2f1f0", "f5f4");
        assertThat(first.words().get(0)).isEqualTo(0xF3F2_F1F0L);
        assertThat(tree.note()).isEmpty();
    }

    @Test
    void keepsTheSubeventsBeforeADamagedOne() {
        byte[] event = Data.event(1, 1, 7, 4, 4);
        event[32] = 100;

        EventTree tree = format.describe(at(event));

        assertThat(tree.children()).hasSize(1);
        assertThat(tree.note()).contains("a subevent claims 208 bytes where 16 are left");
    }

    @Test
    void leavesOutWhatIsPastTheLimitOfNodes() {
        EventTree tree = format.describe(at(Data.event(1, 1, 7, new int[EventTree.MAX_NODES + 5])));

        assertThat(tree.children()).hasSize(EventTree.MAX_NODES);
        assertThat(tree.note()).isEqualTo("5 more parts are not shown");
    }

    @Test
    void aDecoderThatFailsHidesNeitherItsPayloadNorTheNextSubevent() {
        SubeventDecoder careless = new SubeventDecoder() {
            @Override
            public boolean recognizes(SubeventView subevent) {
                return subevent.word(1) != 0;
            }

            @Override
            public void describe(SubeventView subevent, Consumer<String> lines) {
                lines.accept("decoded");
            }
        };

        EventTree tree = new MbsFormat(List.of(careless)).describe(at(Data.event(1, 1, 7, 4, 8)));

        assertThat(tree.children().get(0).fields()).map(Field::name).contains("decoder failed");
        assertThat(tree.children().get(0).words().hex(0)).isEqualTo("04030201");
        assertThat(tree.children().get(1).lines()).containsExactly("decoded");
    }

    @Test
    void takesADecodersLinesUpToTheLimit() {
        SubeventDecoder byteByByte = new SubeventDecoder() {
            @Override
            public boolean recognizes(SubeventView subevent) {
                return subevent.payloadSize() > 4;
            }

            @Override
            public void describe(SubeventView subevent, Consumer<String> lines) {
                IntStream.range(0, subevent.payloadSize()).forEach(i -> lines.accept("byte " + i));
            }
        };
        EventCursor event = at(Data.event(1, 1, 7, 4, EventTree.MAX_LINES + 2));

        EventTree tree = new MbsFormat(List.of(byteByByte)).describe(event);

        assertThat(tree.children().get(0).lines()).isEmpty();
        assertThat(tree.children().get(1).lines()).hasSize(EventTree.MAX_LINES).startsWith("byte 0");
        assertThat(tree.children().get(1).note()).isEqualTo("2 more lines are not shown");
    }
}
