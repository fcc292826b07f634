package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.internal.flow.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** An assembly's threads, by name. */
final class Workers {
    private final Map<String, Worker> byName = new ConcurrentHashMap<>();
    private final Set<String> exclusive = ConcurrentHashMap.newKeySet();

    Worker shared(String name) {
        if (exclusive.contains(name)) {
            throw new DabcException("the thread " + name + " belongs to a synchronous module, which cannot share it");
        }
        return byName.computeIfAbsent(name, Worker::new);
    }

    Worker exclusive(String name) {
        if (byName.containsKey(name)) {
            throw new DabcException("a synchronous module needs a thread of its own, but " + name + " is in use");
        }
        Worker worker = shared(name);
        exclusive.add(name);
        return worker;
    }

    /** Ends all threads, and names those that are stuck and had to be left behind. */
    List<String> close(Duration patience) throws InterruptedException {
        List<String> stuck = new ArrayList<>();
        long deadlineNs = System.nanoTime() + patience.toNanos();
        for (Map.Entry<String, Worker> entry : byName.entrySet()) {
            if (!entry.getValue()
                    .close(Duration.ofNanos(deadlineNs - System.nanoTime()).plusMillis(100))) {
                stuck.add(entry.getKey());
            }
        }
        return stuck;
    }
}
