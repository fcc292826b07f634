package dabc.itests;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Program;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    @TempDir
    Path folder;

    @Test
    void theDemoChecksFilesThatHoldEveryEvent() throws Exception {
        Program demo =
                Program.dabc(folder, "demo", "--seconds", "2", "--dir", "kept").expectExit(0);

        assertThat(demo.out()).contains("Control room: http://127.0.0.1:", "OK: all 10000 simulated events");
        assertThat(demo.err()).isEmpty();
        String kept = demo.awaitOutput("files in (.*):");
        assertThat(Lmd.info(folder, kept + "/*.lmd"))
                .containsEntry("events", "10000")
                .containsEntry("subevents", "40000")
                .containsEntry("gaps", "0");
    }
}
