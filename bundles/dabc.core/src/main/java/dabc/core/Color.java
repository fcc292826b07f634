package dabc.core;

import java.util.Locale;

/** The colours that every DABC display knows. */
public enum Color {
    RED,
    GREEN,
    BLUE,
    YELLOW,
    CYAN,
    MAGENTA,
    WHITE,
    GRAY;

    /** The name as setup files and control systems spell it: {@code Red}. */
    public String label() {
        return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
    }
}
