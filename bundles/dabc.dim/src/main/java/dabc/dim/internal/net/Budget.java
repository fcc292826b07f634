package dabc.dim.internal.net;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** Bounds one kind of memory over all connections, at the cost of whichever holds most. */
final class Budget {
    private final String content;
    private final long limitBytes;
    private final Map<Connection, Long> held = new HashMap<>();
    private long totalBytes;

    Budget(String content, long limitBytes) {
        this.content = content;
        this.limitBytes = limitBytes;
    }

    void hold(Connection connection, long bytes) {
        release(connection);
        if (bytes > 0) {
            held.put(connection, bytes);
            totalBytes += bytes;
        }
        while (totalBytes > limitBytes) {
            Connection largest = Collections.max(held.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            release(largest);
            largest.reject(content + " take more than " + limitBytes + " bytes");
        }
    }

    void release(Connection connection) {
        Long bytes = held.remove(connection);
        totalBytes -= bytes == null ? 0 : bytes;
    }
}
