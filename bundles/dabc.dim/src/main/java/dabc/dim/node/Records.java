package dabc.dim.node;

import dabc.core.Color;
import dabc.core.RateStyle;
import dabc.core.Reading;
import dabc.dim.DimValue;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Readings as the DIM records of DABC 2009, and back. */
public final class Records {
    private static final String STATE = "L:1;C:16;C:16";
    private static final String INFO = "L:1;C:16;C:128";
    private static final String RATE = "F:1;L:1;F:1;F:1;F:1;F:1;C:16;C:16;C:16";
    private static final String HISTOGRAM = "L:1;F:1;F:1;C:32;C:32;C:16;L:";
    private static final int HISTOGRAM_HEAD = 6;
    private static final int RATE_FIELDS = 9;
    private static final int ERROR = 4;

    private Records() {}

    /** With its quality. Only a plain value can be changeable; the records always carry that bit, as in 2009. */
    public static DimValue encode(Reading reading, boolean changeable) {
        if (reading instanceof Reading.OfValue plain) {
            int visibility = Quality.MONITOR | (changeable ? Quality.CHANGEABLE : 0);
            return plain(plain.value()).withQuality(new Quality(0, Quality.PLAIN, visibility).word());
        }
        if (reading instanceof Reading.OfRate rate) {
            return marked(rate(rate.value(), rate.style()), Quality.RATE, 0);
        }
        if (reading instanceof Reading.OfStatus state) {
            return marked(DimValue.of(STATE, state.severity(), state.color().label(), state.text()), Quality.STATE, 0);
        }
        if (reading instanceof Reading.OfHistogram histogram) {
            return marked(histogram(histogram), Quality.HISTOGRAM, 0);
        }
        if (reading instanceof Reading.OfInfo info) {
            return marked(DimValue.of(INFO, 1, info.color().label(), info.text()), Quality.INFO, 0);
        }
        boolean raised = !reading.text().isEmpty();
        Color color = raised ? Color.RED : Color.GREEN;
        return marked(DimValue.of(INFO, 1, color.label(), reading.text()), Quality.INFO, raised ? ERROR : 0);
    }

    private static DimValue plain(Object value) {
        if (value instanceof Integer) {
            return DimValue.of("L", value);
        }
        if (value instanceof Long) {
            return DimValue.of("X", value);
        }
        return value instanceof Double ? DimValue.of("D", value) : DimValue.ofText(value.toString());
    }

    private static DimValue rate(double value, RateStyle style) {
        return DimValue.of(
                RATE,
                (float) value,
                displayCode(style.display()),
                (float) style.lower(),
                (float) style.upper(),
                (float) style.alarmLower(),
                (float) style.alarmUpper(),
                style.color().label(),
                style.alarmColor().label(),
                style.unit());
    }

    private static int displayCode(RateStyle.Display display) {
        return switch (display) {
            case ARC -> 0;
            case BAR -> 1;
            case TREND -> 2;
            case STAT -> 3;
        };
    }

    private static DimValue histogram(Reading.OfHistogram histogram) {
        int channels = histogram.counts().size();
        return DimValue.of(
                HISTOGRAM + channels,
                channels,
                (float) histogram.low(),
                (float) histogram.high(),
                histogram.axisLabel(),
                histogram.contentLabel(),
                Color.BLUE.label(),
                histogram.counts());
    }

    private static DimValue marked(DimValue value, int type, int status) {
        return value.withQuality(new Quality(status, type, Quality.MONITOR | Quality.CHANGEABLE).word());
    }

    /** Any value: what is no known record, or is cut short, gives a plain reading. An alarm reads as an info. */
    public static Reading decode(DimValue value) {
        List<Object> fields = value.fields();
        String format = value.format();
        if (format.equals(STATE) && fields.size() == 3) {
            return new Reading.OfStatus((String) fields.get(2), color(fields.get(1)), (Integer) fields.get(0));
        }
        if (format.equals(INFO) && fields.size() == 3) {
            return new Reading.OfInfo((String) fields.get(2), color(fields.get(1)));
        }
        if (format.equals(RATE) && fields.size() == RATE_FIELDS) {
            return new Reading.OfRate((Float) fields.get(0), style(fields));
        }
        if (format.startsWith(HISTOGRAM)
                && format.lastIndexOf(';') < HISTOGRAM.length()
                && fields.size() >= HISTOGRAM_HEAD) {
            return new Reading.OfHistogram(
                    (Float) fields.get(1),
                    (Float) fields.get(2),
                    (String) fields.get(3),
                    (String) fields.get(4),
                    fields.stream()
                            .skip(HISTOGRAM_HEAD)
                            .map(Integer.class::cast)
                            .toList());
        }
        Object first = fields.size() == 1 ? fields.get(0) : "";
        boolean usual = first instanceof Integer || first instanceof Long || first instanceof Double;
        return new Reading.OfValue(
                usual ? first : fields.stream().map(Object::toString).collect(Collectors.joining(" ")), "");
    }

    private static RateStyle style(List<Object> fields) {
        return new RateStyle(
                (String) fields.get(8),
                Stream.of(RateStyle.Display.values())
                        .filter(display -> fields.get(1).equals(displayCode(display)))
                        .findFirst()
                        .orElse(RateStyle.Display.BAR),
                (Float) fields.get(2),
                (Float) fields.get(3),
                (Float) fields.get(4),
                (Float) fields.get(5),
                color(fields.get(6)),
                color(fields.get(7)));
    }

    private static Color color(Object label) {
        return Stream.of(Color.values())
                .filter(color -> color.label().equalsIgnoreCase(label.toString()))
                .findFirst()
                .orElse(Color.GRAY);
    }
}
