package dabc.itests.verbs.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A running {@code dabc probe}, which is started for the first test and ends with the test run. */
final class Probe implements AutoCloseable {
    /** The waits in a test have limits of their own, so only a probe that hangs should reach this. */
    private static final Duration PATIENCE = Duration.ofMinutes(15);

    private static final Path SCRIPTS = Places.ROOT.resolve("itests/src/test/guest");

    /** Emulated code is slow, and interpreted code on it far slower, so methods are compiled early and once, and not verified. */
    private static final String GUEST_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:Tier3InvocationThreshold=400"
            + " -XX:Tier3MinInvocationThreshold=200 -XX:Tier3CompileThreshold=2000 -XX:-PrintWarnings"
            + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

    private final InProbe.Place place;
    private Program program;

    Probe(InProbe.Place place) {
        this.place = place;
    }

    private Program start() throws IOException, InterruptedException {
        String options = GUEST_OPTIONS;
        if (place == InProbe.Place.GUEST_WITH_LIBDISNI) {
            options += " --add-exports=java.base/sun.nio.ch=ALL-UNNAMED -Djava.library.path="
                    + Places.reference("DABC_REF_DISNI");
        }
        if (place != InProbe.Place.THIS_MACHINE) {
            requireGuest();
        }
        Path folder = Files.createTempDirectory(Places.ROOT.resolve("itests/target"), "probe-");
        ProbeJars.writeTo(folder);
        Path dabc = Places.HOME.resolve("bin/dabc");
        if (place == InProbe.Place.THIS_MACHINE) {
            return Program.start(folder, Map.of("DABCUSERDIR", folder.toString()), dabc, "probe");
        }
        String command = String.join(
                " ",
                "DABC_PATIENCE=10",
                "DABCUSERDIR=" + quoted(folder),
                "JAVA_HOME=" + quoted(System.getProperty("java.home")),
                "DABC_JAVA_OPTS=" + quoted(options),
                quoted(dabc),
                "probe");
        return Program.start(folder, Map.of(), "sh", SCRIPTS.resolve("boot"), folder, command);
    }

    private static void requireGuest() throws InterruptedException {
        Stream.of("qemu-system-x86_64", "busybox", "rdma", "rping", "setpriv", "prlimit")
                .forEach(Places::tool);
        Places.require(System.getProperty("os.arch").equals("amd64"), "the guest runs this machine's JDK, on x86-64");
        Places.require(Files.exists(Path.of("/etc/libibverbs.d/rxe.driver")), "ibverbs-providers is not installed");
        Program linked = Program.start(SCRIPTS, Map.of(), "sh", "-c", "ldd \"$(command -v busybox)\"");
        Places.require(linked.awaitExit() != 0, "busybox-static is not installed");
        Program kernel = Program.start(SCRIPTS, Map.of(), "sh", SCRIPTS.resolve("kernel"));
        Places.require(kernel.awaitExit() == 0, kernel.err().strip());
    }

    private static String quoted(Object word) {
        return "'" + word.toString().replace("'", "'\\''") + "'";
    }

    void run(String className, String method) throws IOException, InterruptedException {
        if (program == null) {
            program = start();
            awaitLine(0, List.of(ProbeCommand.READY));
        }
        assertThat(program.process().isAlive())
                .as("the probe has outlived the tests before this one")
                .isTrue();
        int from = program.out().length();
        program.type(className + " " + method);
        String output = awaitLine(from, List.of(ProbeCommand.PASSED, ProbeCommand.FAILED));
        System.out.print("--- " + method + "\n" + output);
        if (!output.contains(ProbeCommand.PASSED)) {
            throw new AssertionError(output);
        }
    }

    /** Gives the output from this index on, once it has one of the lines. */
    private String awaitLine(int from, List<String> lines) {
        try {
            await().atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(20))
                    .failFast(() -> !program.process().isAlive())
                    .until(() -> lines.stream().anyMatch(line -> program.out().indexOf(line, from) >= 0));
        } catch (RuntimeException e) {
            program.close();
            throw new AssertionError(
                    "the probe has ended or hangs:\n" + program.out().substring(from) + program.err(), e);
        }
        return program.out().substring(from);
    }

    @Override
    public void close() throws IOException, InterruptedException {
        if (program != null && program.process().isAlive()) {
            try (Program running = program) {
                running.type(ProbeCommand.EXIT);
                running.process().waitFor(1, TimeUnit.MINUTES);
            }
        }
    }
}
