package dabc.core.internal.setup;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.core.DabcException;
import dabc.fuzz.Fuzzing;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** A setup is refused with its line, or can be asked for everything and reads the same once it has been saved. */
class SetupFuzzTest {
    private static final String TODAY = """
            <!DOCTYPE dabc SYSTEM 'absent.dtd'><dabc version="2">
            <Context name="Müller"><Run><control value="false"/></Run>
            <Module name="Gen"><OutputPort name="Output0" url="lmd://a?x=1&y=&#50;&amp;z"/><Rate width="4"/></Module>
            </Context><Context name="*"><MemoryPool name="P*"><Block><NumBuffers>3</NumBuffers></Block></MemoryPool>
            </Context></dabc>""";
    private static final List<List<Step>> PATHS = List.of(
            List.of(Step.of(Step.APPLICATION, "App")),
            List.of(Step.of(Step.POOL, "Pool")),
            List.of(Step.of("Module", "Gen"), Step.of(Step.RATEMETER, "Rate")),
            List.of(Step.of("Module", "Gen"), Step.port("Output", "Output0", false, true)));

    static Stream<byte[]> seeds() {
        return Stream.concat(Stream.of(TODAY.getBytes(StandardCharsets.UTF_16)), Fuzzing.texts(TODAY, """
                <?xml version="1.0" encoding="ISO-8859-1"?><!-- a -- b --><dabc version="1">
                <Variables><a value="${b}${given}"/><b>${HOME}</b><c value=""/></Variables>
                <Context name="A${a}" host="h"><Run><lib value="${DABCSYS}/l"/><ctrl value="true"/></Run>
                <Application class="App"><K value="${Context}${DABCNODEID}"/></Application>
                <Module name="Gen"><Port name="Output"><K><![CDATA[<x>]]></K></Port></Module></Context>
                <Context name="B"><User><u value="${host}${c}"/></User></Context>
                <Defaults><Context name="[!B-D]*" host="?"><Run><lib value="m"/></Run></Context>
                <Module name="*"><Port name="O*t"><Q>1</Q></Port></Module></Defaults></dabc>"""));
    }

    @MethodSource("seeds")
    @FuzzTest
    void read(byte[] input) throws Exception {
        SetupFile file = Fuzzing.frugally(input, () -> parse(input));
        if (file == null) {
            return;
        }
        List<Object> values = valuesOf(file);
        String saved;
        try {
            saved = new SetupWriter(file.contexts().get(0)).text();
        } catch (DabcException e) {
            assertThat(e).hasMessageContaining("cannot be saved");
            return;
        }
        SetupFile again = SetupFile.parse("f.xml", saved.getBytes(StandardCharsets.UTF_8), Map.of(), Map.of());
        if (values != null) {
            assertThat(valuesOf(again)).as(saved).isEqualTo(values);
        }
    }

    private static SetupFile parse(byte[] input) {
        try {
            return SetupFile.parse("f.xml", input, Map.of("given", "${x}"), Map.of("HOME", "/home/daq"));
        } catch (DabcException e) {
            return refused(e);
        }
    }

    private static List<Object> valuesOf(SetupFile file) {
        List<Object> values = new ArrayList<>();
        try {
            for (SetupContext context : file.contexts()) {
                values.add(List.of(context.name(), context.host(), context.nodeId(), context.isControlled()));
                List<Entry> entries = new ArrayList<>(context.libraries());
                context.applicationClass().ifPresent(entries::add);
                entries.addAll(context.section("Run").values());
                entries.addAll(context.section("User").values());
                PATHS.forEach(path -> entries.addAll(context.entries(path).values()));
                entries.forEach(entry -> values.add(entry.key() + "=" + entry.text()));
            }
            return values;
        } catch (DabcException e) {
            return refused(e);
        }
    }

    private static <T> T refused(DabcException e) {
        assertThat(e).hasMessageMatching("(?s)f\\.xml:[1-9]\\d*: .+");
        return null;
    }
}
