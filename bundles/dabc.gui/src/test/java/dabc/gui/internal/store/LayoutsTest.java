package dabc.gui.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.gui.internal.board.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutsTest {
    @TempDir
    Path folder;

    @Test
    void aLayoutOfVersion1OpensWhole() throws IOException {
        try (InputStream stored = getClass().getResourceAsStream("/layout-1.json")) {
            Files.copy(stored, folder.resolve("Layout.json"));
        }

        Layouts.Saved saved = new Layouts(Map.of(), folder).load();

        assertThat(saved.problems()).isEmpty();
        assertThat(saved.layout())
                .isEqualTo(Json.MAPPER.readTree(folder.resolve("Layout.json").toFile()));
        assertThat(saved.layout().at("/board/1/id").asText()).isEqualTo("rates");
    }

    @Test
    void theFilesOfThe2009GuiAreTakenOverFromWhereItsVariablesSay() throws IOException {
        Files.writeString(folder.resolve("night.xml"), """
                \uFEFF<?xml version="1.0" encoding="utf-8"?>\r
                <Layout><WindowLayout><Logger shape="0,500,9,9" show="true"/><Meter shape="0,0,9,9" columns="4" show="true"/>
                <Command shape="0,0,9,9" show="false"/></WindowLayout></Layout>""");
        Files.writeString(folder.resolve("r.xml"), """
                <Record><Meter name="A/b/c/d" visible="false" mode="2" auto="true" low="0000,5" up="0200.0" color="Red"/></Record>""");
        Files.writeString(folder.resolve("Selection.xml"), """
                <Selection><Node contains="lx" filter="true"/><Name contains="x" filter="false"/>
                <Records Only="true" Rates="true" States="false" Infos="true"/></Selection>""");
        Files.writeString(folder.resolve("Commands.xml"), """
                <Commands><command dim="A/b/c/Open.App"><argument name="File" value="run"/></command></Commands>""");
        Layouts layouts =
                new Layouts(Map.of("DABC_GUI_LAYOUT", "night.xml", "DABC_RECORD_ATTRIBUTES", "r.xml"), folder);

        JsonNode layout = layouts.load().layout();

        assertThat(layout.get("board").findValuesAsText("id")).containsExactly("flow", "alarms", "rates", "log");
        assertThat(layout.at("/panels/rates/columns").asInt()).isEqualTo(4);
        assertThat(layout.get("records").get("A/b/c/d"))
                .hasToString(
                        "{\"shown\":false,\"log\":false,\"color\":\"Red\",\"mode\":\"trend\",\"autoscale\":true,\"lower\":0.5,\"upper\":200.0}");
        assertThat(layout.get("filter")).hasToString("{\"node\":\"lx\",\"types\":[\"rate\",\"info\"]}");
        assertThat(layout.get("commands")).hasToString("{\"Open.App\":{\"File\":\"run\"}}");
        assertThat(layouts.save(layout)).isEqualTo(folder.resolve("night.json"));
    }

    @Test
    void whatTheOriginalGuiWroteIsRead() {
        Path samples = Path.of(System.getProperty("dabc.root"), "../shared/samples/dim/gui-2009");
        assumeTrue(Files.isDirectory(samples), "the reference material is not at " + samples);

        Layouts.Saved saved = new Layouts(Map.of(), samples).load();

        assertThat(saved.problems()).isEmpty();
        assertThat(saved.layout().get("records")).hasSize(8);
        assertThat(saved.layout().at("/commands/StartFiles.App/FileBase").asText())
                .isEqualTo("run");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"version\": 2}", "{\"version\": 1,", ""})
    void aFileThatCannotBeReadIsNamedAndKept(String text) throws IOException {
        Files.writeString(folder.resolve("Layout.json"), text);
        Files.writeString(folder.resolve("Records.xml"), "<Record>");
        Layouts layouts = new Layouts(Map.of(), folder);

        Layouts.Saved saved = layouts.load();
        layouts.save(saved.layout());

        assertThat(saved.problems())
                .satisfiesExactly(
                        ours -> assertThat(ours).contains("Layout.json: it is no"),
                        theirs -> assertThat(theirs).contains("Records.xml: it is not well-formed XML at line 1"));
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.filter(file -> file.toString().contains(".unread-")))
                    .singleElement()
                    .satisfies(kept -> assertThat(kept).hasContent(text));
        }
    }

    @Test
    void aLayoutThatCouldNotBeReadBackIsRefused() {
        JsonNode layout =
                Json.MAPPER.createObjectNode().put("version", 1).put("x", "x".repeat(Layouts.LONGEST_BYTES - 20));

        assertThatThrownBy(() -> new Layouts(Map.of(), folder).save(layout)).hasMessageContaining("would be longer");
        assertThat(folder).isEmptyDirectory();
    }
}
