package dabc.core.internal.memory;

import dabc.core.DabcException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Refuses a pool that the machine cannot hold, before the kernel would end the process for touching it. */
final class HostMemory {
    private static final long WORTH_ASKING_BYTES = 64 << 20;
    private static final Path MEMINFO = Path.of("/proc/meminfo");

    private HostMemory() {}

    static void require(long bytes, String user) {
        long available = bytes < WORTH_ASKING_BYTES ? Long.MAX_VALUE : availableBytes();
        if (bytes > available) {
            throw new DabcException(user + " needs " + (bytes >> 20) + " MiB, but this machine has only "
                    + (available >> 20) + " MiB free; lower BufferSize or NumBuffers");
        }
    }

    private static long availableBytes() {
        try (Stream<String> lines = Files.lines(MEMINFO)) {
            return lines.filter(line -> line.startsWith("MemAvailable:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024)
                    .findFirst()
                    .orElse(Long.MAX_VALUE);
        } catch (IOException e) {
            return Long.MAX_VALUE; // Not Linux: the allocation itself must tell.
        }
    }
}
