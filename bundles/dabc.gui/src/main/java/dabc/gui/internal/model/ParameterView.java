package dabc.gui.internal.model;

import dabc.core.Color;
import dabc.core.RateStyle;
import dabc.core.Reading;
import dabc.dim.node.Quality;
import dabc.dim.node.Records;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A service that its server has marked as visible.
 *
 * @param type value, state, rate, histogram or info
 * @param value a number or text; for a histogram the counts
 * @param shown whether its server wants it drawn
 * @param severity from 0 for success to 4 for fatal
 */
public record ParameterView(
        String name,
        String node,
        String application,
        String item,
        String type,
        Object value,
        boolean changeable,
        boolean shown,
        boolean linked,
        int severity,
        @Nullable String color,
        @Nullable Meter meter,
        @Nullable Axis axis) {
    /** @param mode arc, bar, trend or stat */
    public record Meter(
            String unit,
            String mode,
            double lower,
            double upper,
            double alarmLower,
            double alarmUpper,
            String alarmColor) {
        public boolean isAlarming(double rate) {
            return alarmUpper > alarmLower && (rate < alarmLower || rate > alarmUpper);
        }
    }

    public record Axis(double low, double high, String label, String content) {}

    private record Content(
            String type,
            Object value,
            int severity,
            @Nullable Color color,
            @Nullable Meter meter,
            @Nullable Axis axis) {}

    static Optional<ParameterView> of(Feed feed) {
        return of(feed, true);
    }

    /** @param answers false if its node has fallen silent, which leaves the link standing */
    static Optional<ParameterView> of(Feed feed, boolean answers) {
        return feed.value().flatMap(value -> {
            Quality quality = Quality.of(value.quality());
            if (quality.visibility() == 0 || quality.type() == Quality.DESCRIPTOR) {
                return Optional.empty();
            }
            Content content = contentOf(Records.decode(value), Math.max(0, Math.min(4, quality.status() - 1)));
            Name name = feed.name;
            return Optional.of(new ParameterView(
                    name.full(),
                    name.node(),
                    name.application(),
                    name.item(),
                    content.type(),
                    content.value(),
                    // The records always carry that bit, and can never be set.
                    content.type().equals("value") && (quality.visibility() & Quality.CHANGEABLE) != 0,
                    (quality.visibility() & Quality.MONITOR) != 0 && (quality.visibility() & Quality.LOGGED) == 0,
                    feed.isLinked() && answers,
                    content.severity(),
                    content.color() == null ? null : content.color().label(),
                    content.meter(),
                    content.axis()));
        });
    }

    private static Content contentOf(Reading reading, int severity) {
        if (reading instanceof Reading.OfRate rate) {
            RateStyle style = rate.style();
            Meter meter = new Meter(
                    style.unit(),
                    style.display().name().toLowerCase(Locale.ROOT),
                    finite(style.lower()),
                    finite(style.upper()),
                    finite(style.alarmLower()),
                    finite(style.alarmUpper()),
                    style.alarmColor().label());
            return new Content("rate", finite(rate.value()), severity, style.color(), meter, null);
        }
        if (reading instanceof Reading.OfStatus state) {
            return new Content(
                    "state", state.text(), Math.max(0, Math.min(4, state.severity())), state.color(), null, null);
        }
        if (reading instanceof Reading.OfInfo info) {
            return new Content("info", info.text(), severity, info.color(), null, null);
        }
        if (reading instanceof Reading.OfHistogram bins) {
            Axis axis = new Axis(finite(bins.low()), finite(bins.high()), bins.axisLabel(), bins.contentLabel());
            return new Content("histogram", bins.counts(), severity, Color.BLUE, null, axis);
        }
        Object plain = reading instanceof Reading.OfValue known ? known.value() : reading.text();
        return new Content("value", plain, severity, null, null, null);
    }

    /** These came as floats, whose binary noise would only lengthen the JSON. */
    private static double finite(double value) {
        return Double.isFinite(value) ? Double.parseDouble(Float.toString((float) value)) : 0;
    }

    /** A rate's value; 0 for any other type, and without a link. */
    public double rate() {
        return meter != null && linked ? (Double) value : 0;
    }
}
