package dabc.dim.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class GlobTest {
    @Property(seed = "5", tries = 2000)
    void agreesWithARegularExpression(
            @ForAll @Chars({'a', '/', '?', '*'}) @StringLength(max = 6) String pattern,
            @ForAll @Chars({'a', '/', '?'}) @StringLength(max = 6) String name) {
        assertThat(new Glob(pattern).test(name))
                .isEqualTo(name.matches(pattern.replace("?", "\\?").replace("*", ".*")));
    }
}
