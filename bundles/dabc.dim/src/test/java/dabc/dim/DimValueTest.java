package dabc.dim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.dim.internal.wire.Format;
import dabc.dim.testing.RawPeer;
import java.nio.ByteBuffer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DimValueTest {
    @Test
    void packsWithoutPadding() {
        DimValue value = DimValue.of("I:1;D:1;S:1;C:1;F:2;C:8", 1, 2.5, 3, "x", new float[] {4.5f, 5.5f}, "abc");
        assertThat(RawPeer.join(value.data()))
                .asHexString()
                .isEqualToIgnoringCase("010000000000000000000440030078000090400000b0406162630000000000");
        assertThat(value.fields()).containsExactly(1, 2.5, (short) 3, (byte) 'x', 4.5f, 5.5f, "abc");
    }

    @Test
    void readsNumbersFromTextAndAcceptsEveryLetter() {
        assertThat(DimValue.of("l:1;x:1;b:1;v:1;d", "-7", "5000000000", 255, 1, "1e3", 2)
                        .fields())
                .containsExactly(-7, 5_000_000_000L, (byte) -1, (byte) 1, 1000.0, 2.0);
    }

    @Test
    void cutsTextAtAWholeCharacterAndKeepsTheNul() {
        assertThat(RawPeer.join(DimValue.of("C:4", "ab\u00e9").data())).containsExactly('a', 'b', 0, 0);
    }

    @Test
    void shortDataEndsAtAWholeElement() {
        assertThat(DimValue.ofBytes("I:1;D:1;S:1", RawPeer.words(5, 6)).fields())
                .containsExactly(5);
    }

    @Test
    void fieldsMustMatchTheFormat() {
        assertThatThrownBy(() -> DimValue.of("I:2", 1)).hasMessageContaining("too few");
        assertThatThrownBy(() -> DimValue.of("I:1", 1, 2)).hasMessageContaining("too many");
        assertThatThrownBy(() -> DimValue.of("S", 70_000)).hasMessageContaining("type short");
        assertThatThrownBy(() -> DimValue.of("I", 1.5)).hasMessageContaining("type int");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Q", "I;D", "I:-1", "I:", ";", "I:1;;C", "I:99999999999"})
    void refusesMalformedFormats(String format) {
        assertThatThrownBy(() -> DimValue.of(format)).hasMessageContaining("is not a DIM format");
    }

    @Property(seed = "1", tries = 200)
    void bothByteOrdersGiveTheSameFields(
            @ForAll short small, @ForAll long large, @ForAll double real, @ForAll @Size(max = 9) int[] rest) {
        String format = "S:1;C:3;X:1;D:1;I";
        ByteBuffer bigEndian = ByteBuffer.allocate(21 + 4 * rest.length);
        bigEndian.putShort(small).put(new byte[] {'o', 'k', 0}).putLong(large).putDouble(real);
        bigEndian.asIntBuffer().put(rest);
        DimValue expected = DimValue.of(format, small, "ok", large, real, rest);
        assertThat(Format.parse(format).toValue(bigEndian.rewind(), 0x22)).isEqualTo(expected);
        assertThat(DimValue.of(format, expected.fields())).isEqualTo(expected);
    }

    @Property(seed = "2", tries = 500)
    void anyFormatOfAPeerKeepsAllBytes(
            @ForAll @Chars({'I', 'C', 'd', 'S', ':', ';', '0', '2', '9'}) @StringLength(max = 8) String format,
            @ForAll @Size(max = 40) byte[] data) {
        DimValue value = Format.parseOrOpaque(format).toValue(ByteBuffer.wrap(data.clone()), 0x22);
        assertThat(RawPeer.join(value.data())).containsExactlyInAnyOrder(data);
        assertThat(value.fields()).hasSizeLessThanOrEqualTo(data.length);
    }
}
