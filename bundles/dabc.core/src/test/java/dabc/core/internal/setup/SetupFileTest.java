package dabc.core.internal.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.DabcException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SetupFileTest {
    private static final List<Step> PORT =
            List.of(Step.of("Module", "Gen"), Step.port("Output", "Output0", false, true));

    private static SetupFile parse(String xml) {
        return parse(xml.getBytes(StandardCharsets.UTF_8));
    }

    private static SetupFile parse(byte[] xml) {
        return SetupFile.parse("f.xml", xml, Map.of("given", "cli"), Map.of("HOME", "/home/daq", "empty", "env"));
    }

    private static Map<String, String> texts(Map<String, Entry> entries) {
        return entries.values().stream().collect(Collectors.toMap(Entry::key, Entry::text));
    }

    @Test
    void theOwnContextWinsAndThenTheFirstFittingDefault() {
        SetupContext context = parse("""
                <dabc version="1">
                  <Context name="Worker1">
                    <Module name="G*"><Port name="Output"><Own value="a mask is no name here"/></Port></Module>
                    <Module name="Gen"><Port name="Output"><Own value="1"/></Port></Module>
                    <Module name="Gen"><Port name="Output"><Second value="only the first element counts"/></Port></Module>
                  </Context>
                  <Defaults>
                    <Port name="Out*"><Bare value="4"/><Outer value="lost"/></Port>
                    <Module name="*"><Port name="[N-P]utpu?"><Outer value="3"/><First value="lost"/></Port></Module>
                    <Context name="Other*"><Module><Port><First value="lost"/></Port></Module></Context>
                    <Context name="*"><Module name="No"/><Module><Port><First>2</First><Own value="lost"/></Port></Module></Context>
                    <Context name="Worker*"><Module name="Gen"><Port name="Output"><First value="more specific, but later"/></Port></Module></Context>
                  </Defaults>
                </dabc>""").context("");

        assertThat(texts(context.entries(PORT))).isEqualTo(Map.of("Own", "1", "First", "2", "Outer", "3", "Bare", "4"));
    }

    @Test
    void librariesAccumulateAndBareRunDefaultsNeedARunSection() {
        SetupFile file = parse("""
                <dabc>
                  <Context name="A"><Run><lib value="a"/><func value=""/></Run></Context>
                  <Context name="B"/>
                  <Defaults>
                    <Run><logfile value="bare"/></Run>
                    <Context name="*"><Run><lib value="b"/><lib value=""/><lib value="c"/><func value="F"/></Run><Application class="App"/></Context>
                  </Defaults>
                </dabc>""");

        assertThat(file.context("A").libraries()).extracting(Entry::text).containsExactly("a", "b");
        assertThat(texts(file.context("A").section("Run"))).isEqualTo(Map.of("func", "", "logfile", "bare"));
        assertThat(texts(file.context("B").section("Run"))).isEqualTo(Map.of("func", "F"));
        assertThat(file.context("1").applicationClass().orElseThrow().text()).isEqualTo("App");
    }

    @Test
    void variablesComeFromOverridesTheFileBuiltInsAndTheEnvironment() {
        SetupFile file = parse("""
                <dabc>
                  <Variables><a value="${b}!"/><b>${HOME}</b><given value="file"/><empty value=""/></Variables>
                  <Context name="Free"><Run><ctrl value="false"/></Run></Context>
                  <Context name="First"/>
                  <Context host="h" name="On${host}"><User><v value="${a} ${given} ${empty} ${Context} ${DABCNODEID}/${DABCNUMNODES}"/></User></Context>
                </dabc>""");

        assertThat(texts(file.context("Onh").section("User"))).containsEntry("v", "/home/daq! cli env Onh 1/2");
        assertThat(file.context("Free").isControlled()).isFalse();
    }

    @Test
    void todaysSpellingHasTemplatesAttributesAndBareAmpersands() {
        SetupFile file = parse("""
                <dabc version="2">
                  <Context name="Node"><Module name="G*"><OutputPort name="Output0" url="lmd://a?x=1&y=2&amp;z"/></Module></Context>
                  <Context name="*"><Module name="Gen"><OutputPort name="*" queue="7"/><InputPort name="*" wrong="1"/></Module></Context>
                </dabc>""");

        assertThat(texts(file.context("").entries(PORT))).isEqualTo(Map.of("url", "lmd://a?x=1&y=2&z", "queue", "7"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "ISO-8859-1", "BOM"})
    void aFileReadsTheSameHoweverItWasSaved(String encoding) {
        String xml =
                "\r\n<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<!-- gdb --args -->\r\n<dabc><Context>\r\n<User><who value=\" Müller\u00a0\"/></User></Context></dabc>\r\n";
        byte[] bytes = encoding.equals("BOM")
                ? ("\uFEFF" + xml).getBytes(StandardCharsets.UTF_8)
                : xml.getBytes(Charset.forName(encoding));

        Entry entry = parse(bytes).context("").section("User").get("who");

        assertThat(entry.text()).isEqualTo("Müller");
        assertThat(entry.source().location()).isEqualTo("f.xml:5");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "``| f.xml:1: the setup file is empty",
                "<dabc>~<Context>~</dabc>| f.xml:3: malformed XML",
                "<setup/>| f.xml:1: the root element is <setup>",
                "<dabc/>| f.xml:1: the setup has no <Context>",
                "<dabc>~<Context name='${nope}'/></dabc>| f.xml:2: unknown variable ${nope}",
                "<dabc>~<Context name='${a'/></dabc>| f.xml:2: \"${\" is not closed",
                "<dabc><Variables>~<a>${b}</a>~<b>${a}</b></Variables><Context name='${a}'/></dabc>| f.xml:2: cyclic variable: a -> b -> a",
                "<!DOCTYPE dabc [~<!ENTITY x SYSTEM 'other.xml'>]><dabc>&x;</dabc>| f.xml:2: the XML entity x is not allowed",
                "<!DOCTYPE dabc [<!ENTITY % x SYSTEM 'other.dtd'>%x;]><dabc/>| f.xml:1: the XML entity %x is not allowed"
            })
    void badInputIsNamedWithFileLineAndCause(String xml, String message) {
        assertThatThrownBy(() -> parse(xml.replace('~', '\n')))
                .isInstanceOf(DabcException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void aDtdIsNotFetchedAndVariablesCannotExplode() {
        assertThat(parse("<!DOCTYPE dabc SYSTEM 'absent.dtd'><dabc><Context name='A'/></dabc>")
                        .context("")
                        .name())
                .isEqualTo("A");

        String doubling = IntStream.range(0, 60)
                .mapToObj(i -> "<v%d>${v%d}${v%d}</v%d>".formatted(i, i + 1, i + 1, i))
                .collect(Collectors.joining());
        assertThatThrownBy(() -> parse(
                        "<dabc><Variables>" + doubling + "<v60>x</v60></Variables><Context name='${v0}'/></dabc>"))
                .hasMessageContaining("at most 65536 characters");
    }

    @Test
    void aSetupThatWouldExhaustTimeOrMemoryIsRefused() {
        assertThat(parse("<dabc>" + "<Context/>".repeat(2048) + "</dabc>").contexts())
                .hasSize(2048);
        for (String many : List.of("<Context/>".repeat(2049), "<a/>".repeat(100_000))) {
            assertThatThrownBy(() -> parse("<dabc>" + many + "</dabc>"))
                    .hasMessage("f.xml:1: a setup may have at most 100000 elements, and 2048 contexts");
        }
        String name = "x".repeat(65_536);
        assertThatThrownBy(() -> parse("<dabc><Context name='x" + name + "'/></dabc>"))
                .hasMessageContaining("at most 65536 characters");
        String variables = "<dabc><Variables><v>" + name + "</v></Variables>";
        assertThatThrownBy(() -> parse(variables + "<Context name='${v}'/>".repeat(2000) + "</dabc>"))
                .hasMessageContaining("at most 64 MiB in all");

        SetupContext context = parse(variables + "<Context><User><u>${v}</u></User></Context></dabc>")
                .context("");
        for (int i = 0; i < 2000; i++) {
            assertThat(context.section("User").get("u").text()).hasSameSizeAs(name);
        }
    }

    @Property(seed = "2009", tries = 1000)
    void damagedFilesAreReadOrRefusedWithALine(@ForAll long seed) {
        byte[] xml = """
                <?xml version="1.0" encoding="ISO-8859-1"?><!-- c --><dabc version="1"><Variables><p value="60"/></Variables>
                <Context name="A${p}"><Run><lib value="l"/></Run><Module name="Gen"><Port name="Output"><K value="${p}&amp;"/></Port></Module></Context>
                <Defaults><Module name="[A-Z]*"><Port name="?*"><![CDATA[x]]><Q>1</Q></Port></Module></Defaults></dabc>""".getBytes(StandardCharsets.UTF_8);
        Random random = new Random(seed);
        for (int i = random.nextInt(3); i >= 0; i--) {
            xml[random.nextInt(xml.length)] =
                    random.nextBoolean() ? (byte) random.nextInt() : xml[random.nextInt(xml.length)];
        }
        try {
            assertThat(parse(xml).contexts().get(0).entries(PORT)).hasSizeLessThan(4);
        } catch (DabcException e) {
            assertThat(e).hasMessageMatching("(?s)f\\.xml:\\d+: .+");
        }
    }

    @Property(seed = "7", tries = 2000)
    void masksAgreeWithRegularExpressions(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> items = List.of("a", "b", "*", "?", "[a-b]", "[!a]");
        String mask = random.ints(random.nextInt(6), 0, items.size())
                .mapToObj(items::get)
                .collect(Collectors.joining());
        String text = random.ints(random.nextInt(6), 'a', 'd')
                .mapToObj(Character::toString)
                .collect(Collectors.joining());

        assertThat(Mask.fits(mask, text))
                .as("%s on %s", mask, text)
                .isEqualTo(
                        text.matches(mask.replace("?", ".").replace("*", ".*").replace('!', '^')));
    }
}
