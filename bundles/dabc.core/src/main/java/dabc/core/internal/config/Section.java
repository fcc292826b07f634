package dabc.core.internal.config;

import static java.util.Objects.requireNonNull;

import dabc.core.Key;
import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.Entry;
import dabc.core.internal.setup.Step;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One object's share of a configuration in the store: the keys that begin with its prefix. Any thread. */
public final class Section {
    private final SettingsStore store;
    private final String pid;
    private final String prefix;
    private final List<Step> path;
    private final Map<String, Entry> fromFile;
    private final @Nullable Element element;
    private final Map<String, Key<?>> asked = new ConcurrentHashMap<>();

    Section(
            SettingsStore store,
            String pid,
            String prefix,
            List<Step> path,
            Map<String, Entry> fromFile,
            @Nullable Element element) {
        this.store = store;
        this.pid = pid;
        this.prefix = prefix;
        this.path = path;
        this.fromFile = fromFile;
        this.element = element;
        if (!fromFile.isEmpty()) {
            update(all -> fromFile.forEach((key, entry) -> all.putIfAbsent(prefix + key, entry.text())));
        }
    }

    public String pid() {
        return pid;
    }

    String prefix() {
        return prefix;
    }

    public List<Step> path() {
        return path;
    }

    /** The element that speaks of this object with the highest precedence. */
    public Optional<Element> element() {
        return Optional.ofNullable(element);
    }

    /** What the setup file says of this object. */
    public Map<String, Entry> fromFile() {
        return Collections.unmodifiableMap(fromFile);
    }

    /** The keys that have been looked for here, by each of their spellings. */
    public Map<String, Key<?>> asked() {
        return Collections.unmodifiableMap(asked);
    }

    /** The present values. Those of ports and the like, which share the configuration, are left out. */
    public Map<String, String> values() {
        boolean hasNestedKeys = path.get(0).tag().equals(Step.POOL);
        Map<String, String> own = new TreeMap<>();
        store.read(pid).forEach((key, text) -> {
            if (key.startsWith(prefix) && (hasNestedKeys || key.indexOf('/', prefix.length()) < 0)) {
                own.put(key.substring(prefix.length()), text);
            }
        });
        return own;
    }

    /** The values that commands have changed. */
    public Map<String, String> changes() {
        Map<String, String> changed = values();
        fromFile.forEach((key, entry) -> changed.remove(key, entry.text()));
        return changed;
    }

    @Nullable
    Found find(Key<?> key) {
        key.spellings().forEach(spelling -> asked.put(spelling, key));
        Map<String, String> all = store.read(pid);
        for (String spelling : key.spellings()) {
            String text = all.get(prefix + spelling);
            if (text != null) {
                Entry entry = fromFile.get(spelling);
                boolean unchanged = entry != null && entry.text().equals(text);
                return new Found(text, unchanged ? requireNonNull(entry).source() : null, unchanged ? "" : "a command");
            }
        }
        return null;
    }

    void put(String key, String text) {
        update(all -> all.put(prefix + key, text));
    }

    private void update(Consumer<Map<String, String>> change) {
        synchronized (store) {
            Map<String, String> all = new HashMap<>(store.read(pid));
            change.accept(all);
            store.write(pid, all);
        }
    }
}
