package dabc.itests.cluster;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** A network, mount and host-name namespace that lasts until it is closed. Its /run is empty, and its name is "daq". */
final class Namespace implements AutoCloseable {
    private final Path folder;
    private final Program holder;

    Namespace(Path folder) throws InterruptedException {
        this.folder = folder;
        Stream.of("unshare", "nsenter", "ip").forEach(Places::tool);
        boolean allowed = Program.start(folder, Map.of(), "unshare", "--net", "--mount", "--uts", "true")
                        .awaitExit()
                == 0;

        assumeTrue(allowed, "making namespaces needs root");
        holder = Program.start(
                folder,
                Map.of(),
                "unshare",
                "--net",
                "--mount",
                "--uts",
                "sh",
                "-c",
                "ip link set lo up && hostname daq && mount -t tmpfs -o mode=755 run /run && echo entered && exec cat");
        holder.awaitOutput("^entered");
    }

    long pid() {
        return holder.process().pid();
    }

    Program start(Map<String, String> environment, Object... command) {
        return Program.start(
                folder,
                environment,
                Stream.concat(
                                Stream.of("nsenter", "--target", pid(), "--net", "--mount", "--uts", "--wd=" + folder),
                                Stream.of(command))
                        .toArray());
    }

    void sh(String script) throws InterruptedException {
        start(Map.of(), "sh", "-ec", script).expectExit(0);
    }

    @Override
    public void close() {
        holder.close();
    }
}
