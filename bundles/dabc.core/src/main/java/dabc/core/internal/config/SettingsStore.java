package dabc.core.internal.config;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Where a node's settings live, as text: Config Admin in a framework, a map in a test. Any thread. */
public interface SettingsStore {
    Map<String, String> read(String pid);

    void write(String pid, Map<String, String> settings);

    void delete(String pid);

    static SettingsStore inMemory() {
        Map<String, Map<String, String>> all = new ConcurrentHashMap<>();
        return new SettingsStore() {
            @Override
            public Map<String, String> read(String pid) {
                return all.getOrDefault(pid, Map.of());
            }

            @Override
            public void write(String pid, Map<String, String> settings) {
                all.put(pid, Map.copyOf(settings));
            }

            @Override
            public void delete(String pid) {
                all.remove(pid);
            }
        };
    }
}
