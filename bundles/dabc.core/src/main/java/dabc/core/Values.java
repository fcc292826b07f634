package dabc.core;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Named values, read through their keys: the arguments and results of commands. Immutable. */
public final class Values {
    public static final Values NONE = new Values(Map.of());

    private final Map<String, Object> byName;

    private Values(Map<String, Object> byName) {
        this.byName = byName;
    }

    public static <T> Values of(Key<T> key, T value) {
        return NONE.with(key, value);
    }

    /** Values as a shell or a network peer gives them. Text is converted when a key reads it. */
    public static Values from(Map<String, ?> values) {
        return new Values(Collections.unmodifiableMap(new LinkedHashMap<>(values)));
    }

    public <T> Values with(Key<T> key, T value) {
        Map<String, Object> more = new LinkedHashMap<>(byName);
        more.put(key.name(), value);
        return from(more);
    }

    public boolean has(Key<?> key) {
        return key.spellings().stream().anyMatch(byName::containsKey);
    }

    /** The value, or the key's default. Throws {@link DabcException} for a value that the key does not allow. */
    public <T> T get(Key<T> key) {
        for (String name : key.spellings()) {
            Object value = byName.get(name);
            if (value != null) {
                return key.parse(value.toString());
            }
        }
        return key.parse("");
    }

    public Map<String, Object> asMap() {
        return byName;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Values values && byName.equals(values.byName);
    }

    @Override
    public int hashCode() {
        return byName.hashCode();
    }

    @Override
    public String toString() {
        return byName.toString();
    }
}
