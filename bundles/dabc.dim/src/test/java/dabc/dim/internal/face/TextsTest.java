package dabc.dim.internal.face;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Color;
import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.RateStyle;
import dabc.core.Reading;
import dabc.core.Values;
import dabc.dim.DimValue;
import dabc.dim.internal.call.Call;
import dabc.dim.node.DabcNames;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class TextsTest {
    private static final String LETTERS = "ab =\"';:&%+<>/\n.ä1";

    private static String randomText(Random random) {
        StringBuilder text = new StringBuilder();
        random.ints(random.nextInt(20), 0, LETTERS.length()).forEach(i -> text.append(LETTERS.charAt(i)));
        return text.toString();
    }

    @Test
    void aCallSurvivesAnyText() {
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            Values values = Values.from(Map.of(
                    "t" + randomText(random),
                    randomText(random),
                    "i",
                    random.nextInt(),
                    "x",
                    random.nextLong(),
                    "d",
                    random.nextGaussian(),
                    "b",
                    random.nextBoolean()));
            Call call = new Call(randomText(random), randomText(random), values);
            assertThat(Call.decode(call.encode())).isEqualTo(call);
        }
    }

    @Test
    void garbageIsReadOrRefusedInPlainWords() {
        Command command = Command.of("Any", "");
        List<Consumer<String>> readers = List.of(
                text -> Call.decode("version=1&I." + text),
                text -> ManagerMessage.parse("Command: " + text),
                text -> Descriptor.arguments(command, text));
        Random random = new Random(2);
        for (Consumer<String> reader : readers) {
            int refused = 0;
            for (int i = 0; i < 1000; i++) {
                try {
                    reader.accept(randomText(random));
                } catch (DabcException e) {
                    refused++;
                }
            }
            assertThat(refused).isBetween(1, 999);
        }
    }

    @Test
    void recordsHaveTheSizesAndQualitiesOf2009() {
        check(new Reading.OfStatus("Ready", Color.CYAN, 0), 36, 0x60200);
        check(new Reading.OfRate(1.5, RateStyle.bar("MB/s", 200)), 72, 0x60300);
        check(new Reading.OfHistogram(0, 5, "x", "cnt", List.of(0, 3, 0, 0, 1)), 112, 0x60400);
        check(new Reading.OfInfo("Started", Color.GREEN), 148, 0x60A00);
        check(new Reading.OfValue(7, ""), 4, 0x20000);
        check(new Reading.OfValue(1L << 40, ""), 8, 0x20000);
    }

    private static void check(Reading reading, int bytes, int quality) {
        DimValue value = Records.encode(reading, false);
        assertThat(value.data().remaining()).isEqualTo(bytes);
        assertThat(value.quality()).isEqualTo(quality);
        assertThat(Records.decode(value)).isEqualTo(reading);
    }

    @Test
    void itemsNameTheInnermostFirst() {
        assertThat(DabcNames.item("Generator/Output/MbsServerPort")).isEqualTo("MbsServerPort.Output.Generator");
        assertThat(DabcNames.item("Pools/My Pool/FixedLayout")).isEqualTo("FixedLayout.My_Pool");
    }

    @Test
    void theTokenIsUnixCrypt() {
        // Crypt ends at a NUL, so this takes the long way to the empty password's token.
        assertThat(Token.of("\0").sign("a=1")).isEqualTo("x1gSFfpv0JvDA a=1");
        assertThat(Token.of("secret").hasSigned(Token.of("secreT").sign(""))).isFalse();
    }
}
