package dabc.core.internal.balance;

import java.util.HashMap;
import java.util.Map;

/** Tells the events that passed without a file on request from those that should have had one. One thread at a time. */
public final class FileRequirement {
    /** By place: the events without a file, of either sort, when the requirement last changed. */
    private final Map<String, Long> atLastChange = new HashMap<>();

    private final Map<String, Long> lostBefore = new HashMap<>();
    private boolean required;

    /** @param withoutFile by place, all events that have passed without a file so far */
    public void set(boolean value, Map<String, Long> withoutFile) {
        withoutFile.forEach((place, events) -> lostBefore.put(place, lostOf(place, events)));
        atLastChange.putAll(withoutFile);
        required = value;
    }

    /** How many of the events that have passed this place without a file are lost. */
    long lostOf(String place, long withoutFile) {
        long since = withoutFile - atLastChange.getOrDefault(place, 0L);
        return lostBefore.getOrDefault(place, 0L) + (required ? since : 0);
    }
}
