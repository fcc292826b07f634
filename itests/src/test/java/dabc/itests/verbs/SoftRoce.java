package dabc.itests.verbs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The guest's RDMA device, as its kernel sees it. */
final class SoftRoce {
    static final String ADDRESS = "192.0.2.1";

    private static final Path COUNTERS = Path.of("/sys/class/infiniband/rxe0/ports/1/hw_counters");

    private SoftRoce() {}

    static long counter(String name) throws IOException, InterruptedException {
        // The kernel shows a counter's old value for 10 ms.
        Thread.sleep(20);
        return Long.parseLong(Files.readString(COUNTERS.resolve(name)).strip());
    }
}
