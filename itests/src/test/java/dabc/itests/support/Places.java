package dabc.itests.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;

/** Where the tests find the distribution, the reference material and other programs. */
public final class Places {
    public static final Path ROOT = Path.of(System.getProperty("dabc.root"));
    public static final String NAME = "dabc-" + System.getProperty("dabc.version");
    public static final Path ARCHIVE = ROOT.resolve("distribution/target/" + NAME + ".tar.gz");
    public static final Path HOME = ROOT.resolve("distribution/target/" + NAME + "/" + NAME);

    private Places() {}

    /** A file of the reference material beside the project. The test is skipped without it. */
    public static Path shared(String name) {
        Path file = ROOT.resolve("../shared").resolve(name).normalize();
        assumeTrue(Files.exists(file), "the reference material is not at " + file);
        return file;
    }

    /** A reference program that an environment variable names. The test is skipped without it. */
    public static String reference(String variable) {
        String value = System.getenv(variable);
        assumeTrue(value != null && !value.isEmpty(), variable + " does not name a reference program");
        return value;
    }

    /** A Debian tool. Without it the test is skipped; but CI installs its tools, so there it fails. */
    public static String tool(String name) {
        boolean found = Stream.of(System.getenv("PATH").split(":"))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
        require(found, name + " is not installed");
        return name;
    }

    /** Skips the test for want of something that CI installs, or fails it there. */
    public static void require(boolean present, String reason) {
        if (System.getenv("DABC_CI") != null) {
            assertThat(present).withFailMessage(reason).isTrue();
        }
        assumeTrue(present, reason);
    }

    /** A loopback port that was free a moment ago, for a program that cannot take port 0. */
    public static int freePort() {
        // Below the range from which the kernel gives out ports, so that no connection takes it in the meantime.
        while (true) {
            int port = 10_000 + new Random().nextInt(22_000);
            try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (IOException taken) {
                continue;
            }
        }
    }
}
