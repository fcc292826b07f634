package dabc.dim.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.core.Color;
import dabc.core.RateStyle;
import dabc.core.Reading;
import dabc.dim.DimEntry;
import dabc.dim.DimValue;
import dabc.dim.node.DabcNames;
import dabc.dim.node.Records;
import dabc.fuzz.Fuzzing;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** A format string and data as a client gets them, and all that it makes of them: fields, records and lists. */
class DimValueFuzzTest {
    private static final int BIG_ENDIAN_HOST = 0x22;

    static Stream<byte[]> seeds() {
        return Stream.concat(
                        Stream.of(
                                DimValue.of("C:1;s:1;X:1;D", 1, 2, 3, 4.5),
                                Text.toValue("DABC/localhost:0/Node/CoreState|C|\nS/a|I,C|RPC\nS/b|I|CMD\n")),
                        Stream.<Reading>of(
                                        new Reading.OfStatus("Ready", Color.CYAN, 0),
                                        new Reading.OfRate(1.5, RateStyle.bar("MB/s", 200)),
                                        new Reading.OfHistogram(0, 5, "x", "n", List.of(0, 3)),
                                        new Reading.OfInfo("Started", Color.GREEN))
                                .map(reading -> Records.encode(reading, false)))
                .map(value -> Fuzzing.asPackets(StandardCharsets.ISO_8859_1.encode(value.format()), value.data()));
    }

    @MethodSource("seeds")
    @FuzzTest
    void read(byte[] input) throws Exception {
        List<byte[]> parts = Fuzzing.packets(input);
        if (parts.size() < 2) {
            return;
        }
        String text = new String(parts.get(0), StandardCharsets.ISO_8859_1);
        Format format = Format.parseOrOpaque(text);
        byte[] data = parts.get(1);
        DimValue value = format.toValue(ByteBuffer.wrap(data.clone()), Format.OUR_HOST);

        ByteBuffer swapped = ByteBuffer.wrap(data.clone());
        format.toValue(swapped, BIG_ENDIAN_HOST);
        assertThat(format.toValue(swapped, BIG_ENDIAN_HOST)).isEqualTo(value);

        List<Object> fields = Fuzzing.frugally(input, value::fields);
        assertThat(DimValue.ofBytes(format.text(), format.trim(value.data())).fields())
                .isEqualTo(fields);
        assertThat(Fuzzing.frugally(input, () -> Records.decode(value).text())).isNotNull();

        for (DimEntry entry : Listing.read(Text.fromValue(value))) {
            assertThat(new Glob("*" + entry.name()).test(entry.name())).isTrue();
            DabcNames.parse(entry.name())
                    .ifPresent(name ->
                            assertThat(entry.name()).endsWith(name.node().name() + "/" + name.item()));
        }
    }
}
