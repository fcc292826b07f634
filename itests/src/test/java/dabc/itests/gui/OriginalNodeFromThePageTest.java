package dabc.itests.gui;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OriginalNodeFromThePageTest {
    @TempDir
    Path folder;

    @Test
    void thePageControlsANodeOfDabc2009() throws Exception {
        String program = Places.reference("DABC_REF_2009");
        int port = Places.freePort();
        Files.writeString(folder.resolve("old.xml"), """
                <?xml version="1.0"?>
                <dabc version="1">
                  <Context host="localhost" name="Old">
                    <Run><lib value="libDabcMbs.so"/><func value="InitMbsGenerator"/><sockethost value="127.0.0.1"/></Run>
                    <Module name="Generator">
                      <Port name="Output"><MbsServerName value="127.0.0.1"/><MbsServerPort value="%d"/></Port>
                    </Module>
                  </Context>
                </dabc>
                """.formatted(port));
        try (ControlRoom room = new ControlRoom(folder);
                Program node = Program.start(
                        folder,
                        Map.of("DIM_HOST_NODE", "127.0.0.1"),
                        program,
                        "old.xml",
                        "-dim",
                        room.nameServer,
                        "-nodeid",
                        0,
                        "-numnodes",
                        1);
                Page page = new Page(room.address)) {
            page.expect(".banner", "1 node Halted").press("configure").press("start");
            page.expect("[data-node=Old][data-state=Running]");
            assertThat(Lmd.info(folder, "-n", 1000, "mbs://127.0.0.1:" + port + "/Transport"))
                    .containsEntry("events", "1000");

            assertThat(room.ask("POST", "api/nodes/Old/commands/DoStop", "")).contains("\"confirmed\":true");
            page.expect(".banner", "1 node Ready").press("halt").press("exit").expect(".banner", "No nodes");
            node.awaitExit();
        }
    }
}
