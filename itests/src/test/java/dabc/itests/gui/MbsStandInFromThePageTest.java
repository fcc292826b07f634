package dabc.itests.gui;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The MBS and combined panels, against the stand-in and never a real MBS. */
class MbsStandInFromThePageTest {
    @TempDir
    Path folder;

    @Test
    @Timeout(600)
    void theCombinedPanelRunsMbsAndDabcAndAStalledOutputIsMarked() throws Exception {
        int[] ports = {Places.freePort(), Places.freePort(), Places.freePort()};
        Files.writeString(
                folder.resolve("sim-mbs.options"),
                "--port " + ports[0] + "," + ports[1] + " --stream-port 0 --rate 5000\n");
        // A transport server holds the data up while nobody reads it.
        Files.writeString(
                folder.resolve("combiner.xml"),
                Files.readString(Places.HOME.resolve("examples/combiner.xml"))
                        .replace("\"6000\"", "\"" + ports[0] + "\"")
                        .replace("\"6001\"", "\"" + ports[1] + "\"")
                        .replace("\"6002\"", "\"" + ports[2] + "\"")
                        .replace("\"Stream\"", "\"Transport\""));
        try (ControlRoom room = new ControlRoom(folder);
                Page page = new Page(room.address)) {
            page.open("control").click("[data-tab=dabs]").type("input[name=DabcSetup]", "combiner.xml", Keys.TAB);
            page.type(
                    "input[name=MbsSystemPath]",
                    Places.HOME.resolve("examples/sim-mbs").toString(),
                    Keys.TAB);
            page.type("input[name=MbsServers]", "3", Keys.TAB)
                    .press("launch")
                    .press("configure")
                    .press("start");

            page.open("").expect("[data-box='Builder/Combiner/ServerOutput'][data-status=stalled]", "Stalled");
            page.expect(".banner", "Data is stuck", "ServerTransport on Builder takes no data")
                    .expectCount("[data-status=stalled]", 1);

            try (Socket reader = new Socket(InetAddress.getLoopbackAddress(), ports[2])) {
                InputStream events = reader.getInputStream();
                CompletableFuture.runAsync(() -> discard(events), task -> new Thread(task).start());
                page.expectCount("[data-status=stalled]", 0)
                        .expect(".banner.good", "Data is flowing", "3 nodes Running");
                page.open("commands").click("[data-branch='/MbsTransport']").expectCount(".detail", 0);
                page.click("[data-branch='/MbsTransport/OpenFile']").expect(".detail h3", "OpenFile");
                page.open("states").expect(".record", "SIM1", "DABC connected");
                page.open("control")
                        .click("[data-tab=mbs]")
                        .press("show")
                        .open("log")
                        .expect(".log li", "SIM1");
                page.open("control")
                        .click("[data-tab=dabs]")
                        .press("stop")
                        .press("halt")
                        .press("exit");
            }

            page.expect(".banner", "No nodes");
            assertThat(page.errors()).isEmpty();
            assertThat(Lmd.info(folder, "run_0000.lmd"))
                    .containsEntry("first", "1")
                    .containsEntry("gaps", "0");
        }
    }

    private static void discard(InputStream events) {
        try {
            events.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
