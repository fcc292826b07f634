package dabc.dim.interop;

import static dabc.dim.testing.Rig.eventually;
import static dabc.dim.testing.Rig.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.dim.DimClient;
import dabc.dim.testing.Rig;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Starts a party of one implementation, or skips the test if that is not installed. */
enum Implementation {
    JAVA(""),
    V20("DABC_REF_DIM_V20"),
    V18("DABC_REF_DIM_V18");

    private final String variable;
    private @Nullable Path peer;

    Implementation(String variable) {
        this.variable = variable;
    }

    void assumeInstalled() {
        assumeTrue(this == JAVA || System.getenv(variable) != null, variable + " does not name an installed DIM");
    }

    AutoCloseable nameServer(Rig rig) throws IOException {
        if (this == JAVA) {
            return rig.nameServer();
        }
        Program program = rig.own(new Program(rig.port, home() + "/bin/dns"));
        // C peers that come too early wait up to 9 s before they try again.
        try (DimClient client = rig.client()) {
            eventually(() -> assertThat(!program.isAlive()
                            || !client.browse("*/EXIT", Duration.ofSeconds(2))
                                    .join()
                                    .isEmpty())
                    .isTrue());
        }
        // Now and then v18 dies when it is spoken to while it starts.
        return program.isAlive() || this != V18 ? program : nameServer(rig);
    }

    AutoCloseable server(Rig rig) throws IOException {
        return this == JAVA ? JavaPeers.serve(rig.unregistered("DEMO")) : program(rig, "server");
    }

    ScriptedClient client(Rig rig) throws IOException {
        return this == JAVA
                ? new JavaPeers.Scripted(rig.client(), new CopyOnWriteArrayList<>())
                : program(rig, "client");
    }

    Program program(Rig rig, String role) throws IOException {
        if (peer == null) {
            peer = compile();
        }
        return rig.own(new Program(rig.port, peer.toString(), role));
    }

    private String home() {
        assumeInstalled();
        return System.getenv(variable);
    }

    private Path compile() throws IOException {
        Path binary = Path.of("target", "peer-" + name()).toAbsolutePath();
        String source = "src/test/resources/dabc/dim/interop/peer.cxx";
        String lib = home() + "/lib";
        Process compiler = new ProcessBuilder(
                        "g++",
                        "-w",
                        "-I" + home() + "/include",
                        source,
                        "-L" + lib,
                        "-ldim",
                        "-Wl,-rpath," + lib,
                        "-pthread",
                        "-o",
                        binary.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(result(compiler.onExit()).exitValue()).as(output).isZero();
        return binary;
    }
}
