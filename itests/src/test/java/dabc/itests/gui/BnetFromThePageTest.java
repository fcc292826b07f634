package dabc.itests.gui;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** One shift, from Launch to Exit. */
class BnetFromThePageTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    @TempDir
    Path folder;

    @Test
    @Timeout(600)
    void aClusterIsRunFromThePage() throws Exception {
        String example = Files.readString(Places.HOME.resolve("examples/bnet.xml"));
        Files.writeString(
                folder.resolve("my bnet.xml"),
                example.replaceAll("(?s)<Context name=\"Reader2\".*?</Context>|<Context name=\"Builder3\"[^>]*>", "")
                        .replace("\"10000\"", "\"2000\""));
        try (ControlRoom room = new ControlRoom(folder, "--deploy", examplePanel());
                Page page = new Page(room.address)) {
            launch(page);
            setParameters(page);
            start(page);
            startFiles(page);
            lookAround(page);
            saveLayout(page);
            restartTheControlRoom(room, page);
            page.open("control")
                    .press("stop")
                    .expect(".banner", "Not running", "4 nodes Ready")
                    .press("start");
            killABuilder(room, page);
            page.open("control").press("halt").expectCount("button[data-button=start][aria-disabled=true]", 1);
            page.open("runs").expect("tbody tr", "Run 1");
            page.open("control").press("exit").expect(".banner", "No nodes");

            assertThat(page.errors()).isEmpty();
            page.eventually(() -> assertThat(room.launched("run --context")).isEmpty());
            assertThat(Lmd.info(folder, "second_2_0000.lmd").get("events")).isNotEqualTo("0");
        }
    }

    private Path examplePanel() throws IOException {
        Path example = Places.HOME.resolve("examples/panel");
        Path deploy = Files.createDirectory(folder.resolve("deploy"));
        int code = java.util.spi.ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                        System.out,
                        System.err,
                        "--create",
                        "--file",
                        deploy + "/shift.jar",
                        "--manifest",
                        example + "/MANIFEST.MF",
                        "-C",
                        example.toString(),
                        "dabc-panels");
        assertThat(code).isZero();
        return deploy;
    }

    private void launch(Page page) {
        page.expect(".banner", "No nodes")
                .open("control")
                .expectCount("button[data-button=launch][aria-disabled=true]", 1);
        page.type("input[name=DabcSetup]", "my bnet.xml", Keys.TAB)
                .press("save")
                .press("launch");
        page.expect(".banner", "4 nodes Halted");
        assertThat(folder.resolve("DabcControl.xml")).content().contains("value=\"my bnet.xml\"");
    }

    private static void setParameters(Page page) {
        page.open("parameters").type("input[aria-label=Application]", "controller");
        page.click("button[aria-label='Set NumEventsCombine.App of Controller']")
                .type("dialog input", "many", Keys.ENTER);
        page.expect("dialog .problem", "many").type("dialog input", "50", Keys.ENTER);
        page.expect("tr[data-name$='Controller/NumEventsCombine.App'] .value", "50");

        String fileBase = "button[aria-label='Set FileBase.App of Controller']";
        page.click(fileBase)
                .type("dialog input", MARKUP, Keys.ENTER)
                .expect("tr[data-name$='FileBase.App'] .value", MARKUP);
        page.open("log").expect(".log li", "operator@127.0.0.1", MARKUP).expectCount("main img", 0);
        page.open("parameters")
                .click(fileBase)
                .type("dialog input", "first", Keys.ENTER)
                .expectCount("dialog", 0);
    }

    private static void start(Page page) {
        page.open("").press("configure");
        page.tabTo("button[data-button=start][aria-disabled=false]").keys(Keys.ENTER);
        page.expect(".banner", "Data is flowing", "4 nodes Running");
        page.expect("[data-box='Builder1/Splitter/Output0']", "first_2_0000.lmd");
    }

    private static void startFiles(Page page) {
        page.open("commands")
                .click("[data-branch='/StartFiles.App']")
                .type("input[name=FileBase]", "second", Keys.ENTER);
        page.expect(".outcomes li", "Done", "Controller");
        page.click("[data-branch='/StopServer.App']")
                .clickText("Run on 3 nodes")
                .expectCount(".outcomes li", 3);
        page.expect(".notice", "StopServer.App failed on").click(".notice.bad button");
        page.open("flow").expect("[data-box='Builder2/Splitter/Output0']", "second_3_0000.lmd");
    }

    private static void lookAround(Page page) {
        page.click("[data-box='Builder1/Splitter/Output0']").expect(".sample", "Trigger", "Subevent", "procid 1");
        page.open("nodes").click("tr[data-node=Builder1] a").expect("tbody tr", "dabc.bnet", "In use");
        page.open("histograms").expect(".record", "PackedEvents.Packer", "Reader1");
        page.open("states").expect(".record", "Builder2", "Running");
        page.open("infos").expect("tbody tr", "Builder1", "Writing second_2");
        page.open("servers").expectCount(".servers li", 4);
        page.open("plugin-shift").expect(".plugin pre", "Reader1", "Running");
    }

    private static void saveLayout(Page page) {
        page.open("rates").click("button[aria-label='Adjust EventRate.Combiner of Reader1']");
        page.click("dialog option[value=trend]").keys(Keys.ESCAPE, Keys.ESCAPE).expectCount("dialog", 0);
        page.open("")
                .clickText("Arrange panels")
                .clickText("+ Rates")
                .click("button[aria-label='Remove Log']")
                .clickText("Done");
        page.click("#save-layout").expect(".notice", "Layout.json");

        page.reload();

        page.expectCount(".board .panel-rates", 1).expectCount(".board .panel-log", 0);
        page.expectCount("[data-name$='Reader1/EventRate.Combiner'] svg.trend path[d*='L']", 1);
        page.open("commands").click("[data-branch='/StartFiles.App']").expect("input[name=FileBase]", "second");
        page.open("parameters").expect("input[aria-label=Application]", "controller");
    }

    private void restartTheControlRoom(ControlRoom room, Page page) throws Exception {
        assertThat(room.stop())
                .contains("operator@127.0.0.1: DABC/127.0.0.1:0/Controller/StartFiles.App {FileBase=second}");
        page.expect(".banner", "No connection");
        Path file = folder.resolve("second_2_0000.lmd");
        long size = Files.size(file);
        page.eventually(() -> assertThat(Files.size(file)).isGreaterThan(size));

        room.start();

        page.expect(".banner", "Data is flowing", "4 nodes Running");
    }

    private static void killABuilder(ControlRoom room, Page page) throws Exception {
        page.open("").expect(".banner", "Data is flowing");

        room.launched("run --context 3").forEach(ProcessHandle::destroyForcibly);

        page.expect("[data-node=Builder2][data-state=Lost]", "Lost").expect(".alarms li", "Builder2", "is lost");
        page.expect(".banner", "Data is flowing, with a fault", "Builder2 is lost");
        assertThat(room.ask("GET", "metrics", ""))
                .contains(
                        "dabc_node_up{context=\"Builder2\",node=\"127.0.0.1:3\"} 0.0",
                        "dabc_port_events_total{context=\"Builder1\"");
    }
}
