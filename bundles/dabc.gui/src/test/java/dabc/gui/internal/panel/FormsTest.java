package dabc.gui.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.DabcException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormsTest extends Bench {
    private static final String SAVED = """
            <?xml version="1.0" encoding="utf-8"?>
            <DabcLaunch>
            <DabcMaster prompt="DABC Master" value="localhost"/>
            <DabcName prompt="DABC Name" value="Zähler"/>
            <DabcUserPath prompt="DABC user path" value=""/>
            <DabcSystemPath prompt="DABC system path" value="/dabc"/>
            <DabcSetup prompt="DABC setup file" value="Setup.xml"/>
            <DabcScript prompt="DABC Script" value="a &amp;&amp; b &lt;&quot;c&quot;"/>
            <DabcServers prompt="%Number of required DIM servers%" value="0"/>
            </DabcLaunch>
            """;

    private Map<String, String> values(String panel) {
        return view(panel).fields().stream()
                .filter(field -> !field.value().isEmpty())
                .collect(Collectors.toMap(Field::name, Field::value));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "ISO-8859-1", "UTF-16"})
    void readsWhatThe2009GuiAndEditorsLeaveAndSavesItClean(String encoding) throws IOException {
        String untidy = SAVED.replace("&amp;&amp; b &lt;&quot;c&quot;", "&& b <\"c\"")
                .replace("value=\"\"", "value=\"%UserPath%\"")
                .replace("/dabc", " /dabc ")
                .replace("\n", " \r\n");
        Path file = folder.resolve("DabcControl.xml");
        Files.writeString(file, (encoding.equals("UTF-8") ? "\uFEFF" : "") + untidy, Charset.forName(encoding));
        assertThat(values("dabc")).containsEntry("DabcScript", "a && b <\"c\"").hasSize(5);
        assertThat(panels().save("dabc")).containsExactly(file);
        assertThat(Files.readString(file)).isEqualTo(SAVED);
    }

    @Test
    void theVariablesAndTheFieldNameTheFiles() throws IOException {
        environment.putAll(Map.of("DABC_CONTROL_DABC", "d.xml", "DABC_CONTROL_MBS", "m.xml"));
        panels().edit("dabs", Map.of("DabcSetup", "s.xml", "MbsServers", "3"));
        press("dabs", "save");
        closePanels();
        assertThat(values("dabs")).isEqualTo(Map.of("DabcSetup", "s.xml", "MbsServers", "3"));
        panels().edit("mbs", Map.of("MbsControlFile", "other.xml"));
        panels().save("mbs");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("d.xml", "m.xml", "other.xml");
        assertThat(Files.readString(folder.resolve("other.xml"))).contains("<MbsLaunch>", "value=\"3\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<DabcLaunch><DabcMaster value='x'>",
                "<dabc version='1'/>",
                "<DabcLaunch><DabcServers value='many'/></DabcLaunch>",
                "<!DOCTYPE DabcLaunch [<!ENTITY e 'x'>]><DabcLaunch><DabcName value='&e;'/></DabcLaunch>"
            })
    void aBrokenFileIsReportedAndKept(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("DabcControl.xml"), text);
        assertThat(view("dabc").problems()).singleElement().asString().contains("broken", file.toString());
        assertThat(failure("dabc", "save")).startsWith("not saved");
        assertThat(file).hasContent(text);
    }

    @Test
    void aBadValueChangesNothing() {
        for (Map.Entry<String, String> bad : List.of(
                Map.entry("DabcMaster", "-oProxyCommand=x"),
                Map.entry("DabcMaster", "-l@localhost"),
                Map.entry("MbsMaster", "daq@-x"),
                Map.entry("MbsMaster", "a b"),
                Map.entry("DabcServers", "-1"),
                Map.entry("DabcUserPath", "a\nb"),
                Map.entry("DabcScript", "x".repeat(5000)),
                Map.entry("Unknown", ""))) {
            assertThatThrownBy(() -> panels().edit("dabs", Map.ofEntries(Map.entry("DabcName", "A"), bad)))
                    .isInstanceOf(DabcException.class);
        }
        assertThat(values("dabs")).isEmpty();
    }

    @Test
    void theHintsAreTheDefaultsInForce() {
        experiment.bnet("Halted");
        assertThat(view("dabc").fields())
                .extracting(Field::hint)
                .startsWith("localhost", "Controller", folder.toString(), folder + "/dabc");
    }
}
