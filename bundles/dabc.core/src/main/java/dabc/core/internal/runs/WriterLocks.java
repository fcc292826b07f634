package dabc.core.internal.runs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Shows in each folder with data that the node which writes there lives, as {@code .dabc-writer-SESSION}. The lock of
 * the record does not do: it may lie in another folder, and be a controller's that has died while its builders go on.
 */
final class WriterLocks {
    private static final String PREFIX = ".dabc-writer-";

    private final Map<Path, RecordLock> byFolder = new HashMap<>();

    /** On a writer's thread, before it writes to a file in this folder. */
    synchronized void hold(Path folder, String session) throws IOException {
        RecordLock held = byFolder.get(folder);
        if (held != null && held.isInPlace()) {
            return;
        }
        if (held != null) {
            byFolder.remove(folder);
            held.close();
        }
        byFolder.put(folder, RecordLock.create(folder.resolve(PREFIX + session)));
    }

    /** Once the files are closed. It may wait for the disk. */
    synchronized void release() {
        for (RecordLock lock : byFolder.values()) {
            try {
                lock.close();
            } catch (IOException e) {
                // Its heartbeat has stopped, so it lapses.
            }
        }
        byFolder.clear();
    }

    static Optional<String> holder(Path folder, String session) throws IOException {
        return RecordLock.confirmedHolder(folder.resolve(PREFIX + session));
    }
}
