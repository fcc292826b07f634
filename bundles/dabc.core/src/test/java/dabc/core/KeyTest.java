package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyTest {
    private static final Key<Integer> SIZE = Key.ofInt("Size", 7, "").range(0, 1000);

    @ParameterizedTest
    @CsvSource({"12,12", "' 12 ',12", "+12,12", "012,12", "0x10,16", "1e3,1000", "5.0,5", "'',7"})
    void readsNumbersAsPeopleWriteThem(String text, int value) {
        assertThat(SIZE.parse(text)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource({
        "12k,a whole number",
        "1.5,a whole number",
        "-1,at least 0",
        "1001,at most 1000",
        "1e999999999,at most 1000",
        "1e-999999999,a whole number",
        "0x,a whole number"
    })
    void saysWhatItWantsInstead(String text, String wanted) {
        assertThatThrownBy(() -> SIZE.parse(text)).hasMessage("Size is \"" + text + "\", but must be " + wanted);
    }

    @Test
    void flagsAndChoicesIgnoreCase() {
        Key<Boolean> flag = Key.ofBoolean("On", false, "");
        assertThat(Stream.of("true", "TRUE", "1", " Yes ").map(flag::parse)).containsOnly(true);
        assertThat(Stream.of("false", "0", "OFF", "").map(flag::parse)).containsOnly(false);
        assertThatThrownBy(() -> flag.parse("ture")).hasMessageContaining("true or false");
        assertThat(Key.ofChoice("Kind", List.of("Transport", "Stream"), "").parse("stream"))
                .isEqualTo("Stream");
    }

    @Property(seed = "1", tries = 500)
    void anyTextGivesAValueInRangeOrAClearRefusal(
            @ForAll @Chars({'0', '1', '9', 'x', 'e', '-', '.', ' '}) @StringLength(max = 6) String text) {
        try {
            assertThat(SIZE.parse(text)).isBetween(0, 1000);
        } catch (DabcException e) {
            assertThat(e).hasMessageStartingWith("Size is");
        }
    }
}
