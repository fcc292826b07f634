package dabc.dim.internal.net;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** Bounds the memory of incomplete frames over all connections, at the cost of whichever holds most. */
final class InputBudget {
    private final long limitBytes;
    private final Map<Connection, Integer> held = new HashMap<>();
    private long totalBytes;

    InputBudget(long limitBytes) {
        this.limitBytes = limitBytes;
    }

    void hold(Connection connection, int bytes) {
        release(connection);
        if (bytes > 0) {
            held.put(connection, bytes);
            totalBytes += bytes;
        }
        while (totalBytes > limitBytes) {
            Connection largest = Collections.max(held.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            release(largest);
            largest.reject("incomplete frames take more than " + limitBytes + " bytes");
        }
    }

    void release(Connection connection) {
        Integer bytes = held.remove(connection);
        totalBytes -= bytes == null ? 0 : bytes;
    }
}
