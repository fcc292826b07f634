package dabc.core.internal.runs;

import dabc.core.DabcException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object, with its fields in order. Reading one that is missing or of another type throws, and names it. */
final class Fields {
    private final Map<String, @Nullable Object> all = new LinkedHashMap<>();

    static Fields of(@Nullable Object value, String what) {
        if (!(value instanceof Map<?, ?> map)) {
            throw new DabcException(what + " is not a JSON object");
        }
        Fields fields = new Fields();
        map.forEach((name, each) -> fields.put(name.toString(), each));
        return fields;
    }

    Fields put(String name, @Nullable Object value) {
        all.put(name, value);
        return this;
    }

    Map<String, @Nullable Object> asMap() {
        return all;
    }

    private static <T> T typed(@Nullable Object value, Class<T> type, String name, String kind) {
        if (!type.isInstance(value)) {
            throw new DabcException("\"" + name + "\" is missing, or is not " + kind);
        }
        return type.cast(value);
    }

    String text(String name) {
        return typed(all.get(name), String.class, name, "text");
    }

    @Nullable
    String textOrNull(String name) {
        return all.get(name) == null ? null : text(name);
    }

    long number(String name) {
        return typed(all.get(name), Long.class, name, "a whole number");
    }

    @Nullable
    Long numberOrNull(String name) {
        return all.get(name) == null ? null : number(name);
    }

    boolean flag(String name) {
        return typed(all.get(name), Boolean.class, name, "true or false");
    }

    Instant time(String name) {
        try {
            return Instant.parse(text(name));
        } catch (DateTimeParseException e) {
            throw new DabcException("\"" + name + "\" is not a time such as 2009-06-30T12:00:00Z", e);
        }
    }

    @Nullable
    Instant timeOrNull(String name) {
        return all.get(name) == null ? null : time(name);
    }

    private List<?> list(String name) {
        return typed(all.get(name), List.class, name, "a list");
    }

    List<String> texts(String name) {
        return list(name).stream()
                .map(each -> typed(each, String.class, name, "a list of texts"))
                .toList();
    }

    List<Fields> objects(String name) {
        return list(name).stream()
                .map(each -> of(each, "an element of \"" + name + "\""))
                .toList();
    }
}
