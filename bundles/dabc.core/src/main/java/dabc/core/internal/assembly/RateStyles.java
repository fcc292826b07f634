package dabc.core.internal.assembly;

import dabc.core.Color;
import dabc.core.Key;
import dabc.core.RateStyle;
import dabc.core.internal.config.Scope;
import java.util.Arrays;
import java.util.List;

/** Reads a {@code <Ratemeter>}. */
final class RateStyles {
    private RateStyles() {}

    static RateStyle read(Scope meter, RateStyle code) {
        // The original's starting value and debug switch: a meter here starts at zero, and is watched from the shell.
        meter.get(Key.ofText("value", "", "Has no effect").local());
        meter.get(Key.ofText("debug", "", "Has no effect").local());
        return new RateStyle(
                meter.get(Key.ofText("units", code.unit(), "The unit shown").local()),
                choice(meter, "displaymode", RateStyle.Display.values(), code.display()),
                meter.get(limit("lower", code.lower()).alias("low")),
                meter.get(limit("upper", code.upper()).alias("up")),
                meter.get(limit("alarmlower", code.alarmLower())),
                meter.get(limit("alarmupper", code.alarmUpper())),
                choice(meter, "color", Color.values(), code.color()),
                choice(meter, "alarmcolor", Color.values(), code.alarmColor()));
    }

    private static Key<Double> limit(String name, double fromCode) {
        return Key.ofDouble(name, fromCode, "A limit of the meter").local();
    }

    private static <E extends Enum<E>> E choice(Scope meter, String name, E[] all, E fromCode) {
        List<String> words = Arrays.stream(all).map(Enum::name).toList();
        String word = meter.get(Key.ofChoice(name, words, "How the meter is drawn")
                .withDefault(fromCode.name())
                .local());
        return all[words.indexOf(word)];
    }
}
