package dabc.gui.internal.mbssim;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.DabcException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class ParsersTest {
    @Property(tries = 200, seed = "6")
    void aQuotedArgumentArrivesAsItIs(
            @ForAll @StringLength(max = 20) @Chars({'a', ' ', ':', '=', '-', '*'}) String value) {
        Line line = Line.parse("r1::open file name=\"" + value + "\" 12");
        assertThat(line.node()).isEqualTo("R1");
        assertThat(line.after(2).argument("name", 1)).isEqualTo(value);
    }

    @Property(tries = 200, seed = "6")
    void aDimsetupIsReadOrRefusedWithItsLine(
            @ForAll @StringLength(max = 20) @Chars({' ', ':', '.', '1', 'e', '-', '#', '\n'}) String rest) {
        try {
            assertThat(DimSetup.parse("* EventRate " + rest, "f", text -> {}).upperLimit("A", "EventRate", 5))
                    .isPositive()
                    .isFinite();
        } catch (DabcException e) {
            assertThat(e).hasMessageMatching("f, line \\d+: expected .*");
        }
    }
}
