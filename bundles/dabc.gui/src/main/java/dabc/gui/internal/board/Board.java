package dabc.gui.internal.board;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The present value of every item. A reader asks for what has changed since the version that it has, so a slow one
 * skips values and costs no memory. Any thread.
 */
public final class Board {
    private static final int MOST_REMOVED = 20_000;

    /** @param whole whether the reader must forget what it has; if not, a null item is one that was removed */
    public record Changes(long version, boolean whole, String json) {}

    private static final class Slot {
        final @Nullable Object item;
        final long version;
        private volatile @Nullable String json;

        Slot(@Nullable Object item, long version) {
            this.item = item;
            this.version = version;
        }

        String json() {
            String text = json;
            if (text == null) {
                text = item == null ? "null" : Json.write(item);
                json = text;
            }
            return text;
        }
    }

    private final Map<Topic, Map<String, Slot>> topics = new EnumMap<>(Topic.class);
    private long version = 1;
    private int removed;

    /** Readers older than this may have missed a removal. */
    private long horizon = 1;

    public Board() {
        Stream.of(Topic.values()).forEach(topic -> topics.put(topic, new TreeMap<>()));
    }

    /** Sets an immutable item; null removes it. */
    public synchronized void put(Topic topic, String key, @Nullable Object item) {
        Slot before = slots(topic).get(key);
        if (Objects.equals(before == null ? null : before.item, item)) {
            return;
        }
        slots(topic).put(key, new Slot(item, ++version));
        if (item == null && ++removed > MOST_REMOVED) {
            topics.values().forEach(slots -> slots.values().removeIf(slot -> slot.item == null));
            removed = 0;
            horizon = version;
        }
    }

    /** Makes these the topic's only items. */
    public synchronized void replace(Topic topic, Map<String, ?> items) {
        slots(topic).keySet().stream()
                .filter(key -> !items.containsKey(key))
                .toList()
                .forEach(key -> put(topic, key, null));
        items.forEach((key, item) -> put(topic, key, item));
    }

    /** In the order of their keys. */
    public synchronized <T> List<T> items(Topic topic, Class<T> type) {
        return slots(topic).values().stream()
                .map(slot -> slot.item)
                .filter(Objects::nonNull)
                .map(type::cast)
                .toList();
    }

    /** Items by topic and key. Version 0 gives all. */
    public Changes since(long known) {
        Map<Topic, List<Map.Entry<String, Slot>>> changed = new EnumMap<>(Topic.class);
        long present;
        boolean whole;
        synchronized (this) {
            present = version;
            whole = known < horizon;
            topics.forEach((topic, slots) -> slots.forEach((key, slot) -> {
                if (whole ? slot.item != null : slot.version > known) {
                    changed.computeIfAbsent(topic, unused -> new ArrayList<>()).add(Map.entry(key, slot));
                }
            }));
        }
        StringJoiner all = new StringJoiner(",", "{", "}");
        changed.forEach((topic, slots) -> all.add(slots.stream()
                .map(entry ->
                        Json.write(entry.getKey()) + ":" + entry.getValue().json())
                .collect(Collectors.joining(",", "\"" + topic.label() + "\":{", "}"))));
        return new Changes(present, whole, all.toString());
    }

    private Map<String, Slot> slots(Topic topic) {
        return requireNonNull(topics.get(topic));
    }
}
