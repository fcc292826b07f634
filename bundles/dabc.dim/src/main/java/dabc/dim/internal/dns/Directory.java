package dabc.dim.internal.dns;

import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Glob;
import dabc.dim.internal.wire.Limits;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which server has which name, and who waits for a name that none has. */
final class Directory {
    /** A lookup that was answered with "not known". */
    record Waiter(Peer peer, int id) {}

    private final Map<String, KnownServer> owners = new HashMap<>();
    private final Set<KnownServer> servers = new LinkedHashSet<>();
    private final Map<String, Set<Waiter>> waiters = new HashMap<>();
    private int waiterCount;

    Set<KnownServer> servers() {
        return Collections.unmodifiableSet(servers);
    }

    @Nullable
    KnownServer ownerOf(String name) {
        return owners.get(name);
    }

    boolean isFull() {
        return owners.size() + waiterCount >= Limits.NAMES_PER_NAME_SERVER;
    }

    /** False if it was listed already. */
    boolean enlist(KnownServer server) {
        return servers.add(server);
    }

    /** Drops a server with all its names; false if it was not listed. */
    boolean delist(KnownServer server) {
        server.entries.keySet().forEach(owners::remove);
        server.entries.clear();
        return servers.remove(server);
    }

    /** The name must be free. */
    void add(KnownServer server, Entry entry) {
        owners.put(entry.name(), server);
        server.entries.put(entry.name(), entry);
        Set<Waiter> waiting = waiters.remove(entry.name());
        if (waiting != null) {
            waiterCount -= waiting.size();
            waiting.forEach(waiter -> waiter.peer.answer(waiter.id, server, entry));
        }
    }

    void remove(KnownServer server, String name) {
        owners.remove(name, server);
        server.entries.remove(name);
    }

    void startWaiting(String name, Waiter waiter) {
        if (waiters.computeIfAbsent(name, key -> new LinkedHashSet<>()).add(waiter)) {
            waiterCount++;
        }
    }

    void stopWaiting(String name, Waiter waiter) {
        Set<Waiter> waiting = waiters.get(name);
        if (waiting != null && waiting.remove(waiter)) {
            waiterCount--;
            if (waiting.isEmpty()) {
                waiters.remove(name);
            }
        }
    }

    List<Entry> matching(String pattern) {
        if (pattern.length() > Limits.NAME_CHARS) {
            return List.of();
        }
        Glob glob = new Glob(pattern);
        return servers.stream()
                .flatMap(server -> server.entries.values().stream())
                .filter(entry -> glob.test(entry.name()))
                .toList();
    }
}
