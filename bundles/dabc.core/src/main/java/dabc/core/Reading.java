package dabc.core;

import java.util.List;
import java.util.Locale;

/** What a parameter showed at one moment. Equal readings mean that nothing changed. */
public sealed interface Reading {
    /** The reading in words, for a shell or a log. */
    String text();

    /** An Integer, Long, Double, Boolean or String. */
    record OfValue(Object value, String unit) implements Reading {
        @Override
        public String text() {
            return value.toString();
        }
    }

    record OfRate(double value, RateStyle style) implements Reading {
        @Override
        public String text() {
            return String.format(Locale.ROOT, value < 1000 ? "%.1f %s" : "%.0f %s", value, style.unit());
        }
    }

    /** Severity is 0 for success, then information, warning, error, and 4 for fatal. */
    record OfStatus(String text, Color color, int severity) implements Reading {}

    record OfInfo(String text, Color color) implements Reading {}

    /** The text is empty unless the alarm is raised. */
    record OfAlarm(String text) implements Reading {
        public boolean isRaised() {
            return !text.isEmpty();
        }
    }

    record OfHistogram(double low, double high, String axisLabel, String contentLabel, List<Integer> counts)
            implements Reading {
        @Override
        public String text() {
            return counts.toString();
        }
    }
}
