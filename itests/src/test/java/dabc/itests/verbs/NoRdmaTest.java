package dabc.itests.verbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.itests.support.Program;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a machine without RDMA the bundle starts, and says so when it is used. */
class NoRdmaTest {
    @TempDir
    Path folder;

    @BeforeEach
    void requireNone() {
        String[] devices = new File("/sys/class/infiniband").list();
        assumeTrue(devices == null || devices.length == 0, "this machine has an RDMA device");
    }

    @Test
    void theSetupIsValidButDoConfigureFails() throws Exception {
        Files.writeString(folder.resolve("net.xml"), """
                <dabc version="1"><Context host="127.0.0.1">
                  <Run><lib value="${DABCSYS}/lib/libDabcVerbs.so"/><lib value="libDabcNetTest.so"/></Run>
                  <Application class="NetTestApp"><Kind value="multicast"/><NetDevice value="verbs::Device"/></Application>
                </Context></dabc>
                """);
        Program.dabc(folder, "check", "net.xml").expectExit(0);
        assertThat(Program.dabc(folder, "run", "net.xml").expectExit(1).output())
                .contains("no RDMA device was found", "dabc::SocketDevice")
                .doesNotContain("Running", "Exception");
    }

    @Test
    void theSubcommandFails() throws Exception {
        Program listing = Program.dabc(folder, "verbs").expectExit(1);
        assertThat(listing.out()).startsWith("Locked-memory limit: ");
        assertThat(listing.err()).contains("no RDMA device was found");
    }
}
