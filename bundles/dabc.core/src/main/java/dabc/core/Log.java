package dabc.core;

/** Any thread may log, and never waits for the console or the disk. Repeats are folded. */
@FunctionalInterface
public interface Log {
    /** A message is shown if {@code debuglevel} is at least 0 (warnings), 1 (info) or 2 (debug). */
    enum Level {
        ERROR,
        WARNING,
        INFO,
        DEBUG
    }

    void write(Level level, String text);

    default void error(String text) {
        write(Level.ERROR, text);
    }

    default void warn(String text) {
        write(Level.WARNING, text);
    }

    default void info(String text) {
        write(Level.INFO, text);
    }

    default void debug(String text) {
        write(Level.DEBUG, text);
    }
}
