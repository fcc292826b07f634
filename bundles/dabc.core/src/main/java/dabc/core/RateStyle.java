package dabc.core;

/** How a rate meter is drawn. A setup's {@code <Ratemeter>} overrides what the code chose. */
public record RateStyle(
        String unit,
        Display display,
        double lower,
        double upper,
        double alarmLower,
        double alarmUpper,
        Color color,
        Color alarmColor) {
    public enum Display {
        ARC,
        BAR,
        TREND,
        STAT
    }

    /** A blue bar from zero, without alarm limits. */
    public static RateStyle bar(String unit, double upper) {
        return new RateStyle(unit, Display.BAR, 0, upper, 0, 0, Color.BLUE, Color.YELLOW);
    }
}
