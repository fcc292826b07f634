package dabc.roc;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.roc.MessageView.Type;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class MessageViewTest {
    private static final String HIT = "29091A4D55E1";
    private static final String EPOCH = "480102030500";
    private static final String SYNC = "688688080C14";
    private static final String AUX = "881E50300000";
    private static final String START = "E80100000000";
    private static final long EPOCH_BEGINS = 0x01020305L * 16_384;

    private static MessageView viewOf(String hex) {
        ByteBuffer data = ByteBuffer.wrap(HexFormat.of().parseHex(hex)).order(ByteOrder.LITTLE_ENDIAN);
        return new MessageView().reset(data, 0, data.limit());
    }

    private static MessageView afterEpoch(String hex, Type type) {
        MessageView view = viewOf(EPOCH + hex);
        assertThat(view.next() && view.next()).isTrue();
        assertThat(view.type()).isEqualTo(type);
        assertThat(view.roc()).isEqualTo(2);
        return view;
    }

    @Test
    void aHit() {
        MessageView hit = afterEpoch(HIT, Type.HIT);

        assertThat(List.of(hit.chip(), hit.timeInEpochNs(), hit.channel(), hit.adc()))
                .containsExactly(1, 0x1234, 77, 0xABC);
        assertThat(List.of(hit.isOfPreviousEpoch(), hit.isPileUp(), hit.isOverflow()))
                .containsExactly(true, false, false);
        assertThat(hit.timeNs()).isEqualTo(EPOCH_BEGINS - 16_384 + 0x1234);
    }

    @Test
    void anEpochMarker() {
        MessageView marker = afterEpoch(EPOCH, Type.EPOCH);

        assertThat(marker.epoch()).isEqualTo(0x01020305);
        assertThat(marker.missedHits()).isZero();
    }

    @Test
    void aSync() {
        MessageView sync = afterEpoch(SYNC, Type.SYNC);

        assertThat(List.of(sync.syncNumber(), sync.channel(), sync.syncStatus()))
                .containsExactly(0x020305, 0, 0);
        assertThat(sync.timeNs()).isEqualTo(EPOCH_BEGINS + 0x344);
    }

    @Test
    void anAuxMessage() {
        MessageView aux = afterEpoch(AUX, Type.AUX);

        assertThat(aux.channel()).isEqualTo(3);
        assertThat(aux.timeNs()).isEqualTo(EPOCH_BEGINS + 0x2502);
        assertThat(List.of(aux.isFallingEdge(), aux.isPileUp())).containsExactly(true, false);
    }

    @Test
    void aSystemMessage() {
        assertThat(afterEpoch(START, Type.SYSTEM).systemType()).isEqualTo(1);
    }

    @Test
    void aSyncOfAnOddEpochAfterAnEvenMarkerBelongsToTheEpochBefore() {
        MessageView view = viewOf("480102030600" + SYNC);
        view.next();
        view.next();

        assertThat(view.timeNs()).isEqualTo(EPOCH_BEGINS + 0x344);
    }

    @Test
    void messagesAreWrittenAsBoardsWriteThem() {
        assertThat(List.of(
                        Messages.hit(2, 1, 77, 0xABC, 0x1234, true),
                        Messages.epoch(2, 0x01020305),
                        Messages.sync(2, 0x020305, EPOCH_BEGINS + 0x344),
                        Messages.aux(2, 3, EPOCH_BEGINS + 0x2502) | 1 << 20,
                        Messages.system(2, Messages.START, 0)))
                .map(message -> String.format("%012X", message))
                .containsExactly(HIT, EPOCH, SYNC, AUX, START);
    }

    @Test
    void fillersAndACutMessageAreSkipped() {
        List<String> lines = new ArrayList<>();
        for (MessageView view = viewOf(START + "000000000000" + EPOCH + HIT + "A00000000001" + "2909"); view.next(); ) {
            lines.add(view.toString());
        }

        assertThat(lines)
                .containsExactly(
                        "roc 2  system 1 (start)  data 0",
                        "roc 2  epoch 16909061  missed 0",
                        "roc 2  hit  time 277038043700 ns  chip 1  channel 77  adc 2748  previous epoch",
                        "roc 0  unknown 0xa00000000001");
    }

    @Property(seed = "1")
    void anyMessageReadsBackInEitherByteOrder(
            @ForAll @LongRange(min = 1L << 45, max = (1L << 48) - 1) long message, @ForAll boolean big) {
        ByteBuffer data = ByteBuffer.allocate(7).order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        Messages.write(data, 1, message);
        MessageView view = new MessageView().reset(data, 1, 7);

        assertThat(HexFormat.of().formatHex(data.array(), 1, 7)).isEqualTo(String.format("%012x", message));
        assertThat(view.next()).isTrue();
        assertThat(view.raw()).isEqualTo(message);
        assertThat(view.timeNs()).isBetween(0L, (1L << 46) - 1);
        assertThat(view.toString()).startsWith("roc " + (message >> 42 & 7));
    }
}
