package dabc.gui.internal.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The past of every rate: each second for ten minutes, and the mean of twenty seconds for twelve hours. Any thread. */
public final class History {
    /** The experiment's own rates, which no DIM name can be mistaken for. */
    public static final String EVENTS = "events";

    public static final String BYTES = "bytes";
    public static final int LONGEST_S = 12 * 3600;

    /** 11 kB each. */
    private static final int MOST_RATES = 5000;

    private static final int FINE_S = 600;
    private static final int COARSE_STEP_S = 20;

    /** @param values null where the rate was not known; the last is that at {@code endS}, in seconds since 1970 */
    public record Series(long endS, int stepS, List<@Nullable Float> values) {}

    private static final class Ring {
        private final int stepS;
        private final float[] values;
        private long newest = -1;
        private int count;

        Ring(int stepS, int spanS) {
            this.stepS = stepS;
            values = new float[spanS / stepS];
        }

        void add(long second, float value) {
            long slot = second / stepS;
            if (slot != newest) {
                // A clock that was set back makes the past unknown, and one set forward leaves a gap.
                long from = slot < newest ? slot - values.length : Math.max(newest, slot - values.length);
                for (long skipped = from + 1; skipped <= slot; skipped++) {
                    values[Math.floorMod(skipped, values.length)] = Float.NaN;
                }
                newest = slot;
                count = 0;
            }
            int at = Math.floorMod(slot, values.length);
            count++;
            values[at] = count == 1 ? value : values[at] + (value - values[at]) / count;
        }

        Series upTo(long second, int spanS) {
            long end = second / stepS;
            List<@Nullable Float> list = new ArrayList<>();
            for (long slot = end - Math.max(1, spanS / stepS) + 1; slot <= end; slot++) {
                float value = slot > newest || slot <= newest - values.length
                        ? Float.NaN
                        : values[Math.floorMod(slot, values.length)];
                list.add(Float.isNaN(value) ? null : value);
            }
            return new Series(end * stepS, stepS, list);
        }
    }

    private record Past(Ring fine, Ring coarse) {}

    /** In the order of use, so that a rate that is gone is the first to make room. */
    private final Map<String, Past> rates = new LinkedHashMap<>(16, 0.75f, true);

    private long lastSecond;

    synchronized void add(long second, Map<String, Double> present) {
        lastSecond = second;
        present.forEach((name, value) -> {
            if (!rates.containsKey(name) && rates.size() >= MOST_RATES) {
                String oldest = rates.keySet().iterator().next();
                if (present.containsKey(oldest)) {
                    return;
                }
                rates.remove(oldest);
            }
            Past past = rates.computeIfAbsent(
                    name, unused -> new Past(new Ring(1, FINE_S), new Ring(COARSE_STEP_S, LONGEST_S)));
            past.fine().add(second, value.floatValue());
            past.coarse().add(second, value.floatValue());
        });
    }

    public synchronized Optional<Series> of(String name, int spanS) {
        return Optional.ofNullable(rates.get(name))
                .map(past -> (spanS <= FINE_S ? past.fine() : past.coarse()).upTo(lastSecond, spanS));
    }
}
