package dabc.core.internal.setup;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SetupWriterTest {
    private static final List<Step> FIRST = port("Input0");
    private static final List<Step> SECOND = port("Input1");

    private static List<Step> port(String name) {
        return List.of(Step.of("Module", "M"), Step.port(name, name, true, false));
    }

    private static SetupContext read(String xml, Map<String, String> overrides, Map<String, String> environment) {
        return SetupFile.parse("s.xml", xml.getBytes(StandardCharsets.UTF_8), overrides, environment)
                .context("0");
    }

    private static Map<String, String> values(SetupContext context, List<Step> path) {
        return context.entries(path).values().stream().collect(Collectors.toMap(Entry::key, Entry::text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2"})
    void aChangeComesBeforeWildcardsAndHidesNothing(String version) {
        SetupWriter writer = new SetupWriter(read("""
                <dabc version="%s"><Context><Module name="M">
                  <InputPort name="Input*" a="all"/>
                  <Port name="Input0"><a value="own"/><b>text</b></Port>
                </Module></Context></dabc>
                """.formatted(version), Map.of(), Map.of()));
        writer.put(FIRST, "a", "changed");

        SetupContext saved = read(writer.text(), Map.of(), Map.of());
        assertThat(values(saved, FIRST)).isEqualTo(Map.of("a", "changed", "b", "text"));
        assertThat(values(saved, SECOND)).isEqualTo(Map.of("a", "all"));
    }

    @Provide
    Arbitrary<String> awkwardText() {
        return Arbitraries.strings()
                .withChars("a&<>\"'${};#é \t\n")
                .ofMaxLength(12)
                .map(text -> "x" + text + "x");
    }

    @Property(seed = "1", tries = 300)
    void anyTextFromACommandAnOverrideOrTheEnvironmentComesBack(@ForAll("awkwardText") String text) {
        SetupWriter writer = new SetupWriter(read("""
                <dabc version="1"><Variables><given value="old"/></Variables>
                  <Context/><Defaults><Port a="${given}" b="${FOUND}"/></Defaults>
                </dabc>
                """, Map.of("given", text), Map.of("FOUND", text)));
        writer.put(FIRST, "c", text);

        assertThat(values(read(writer.text(), Map.of(), Map.of()), FIRST))
                .isEqualTo(Map.of("a", text, "b", text, "c", text));
    }
}
