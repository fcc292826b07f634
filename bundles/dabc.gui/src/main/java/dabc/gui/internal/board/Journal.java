package dabc.gui.internal.board;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.Consumer;

/** The log window's lines: the nodes' messages, and the control room's own. Any thread. */
public final class Journal {
    public static final String OWN = "GUI";

    private static final int MOST_LINES = 2000;
    private static final int LONGEST_CHARS = 4000;

    /** @param level info, warning or error */
    public record Line(long number, long timeMs, String level, String source, String text) {}

    private final Board board;
    private final Consumer<String> record;
    private long count;

    /** @param record gets the control room's own lines, which are kept nowhere else */
    public Journal(Board board, Consumer<String> record) {
        this.board = board;
        this.record = record;
    }

    public void note(System.Logger.Level level, String text) {
        add(level, OWN, text);
        // One line each, so that text from a peer or a form can neither forge a line nor steer the terminal.
        record.accept(Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + text.replaceAll("\\p{Cc}", " "));
    }

    public synchronized void add(System.Logger.Level level, String source, String text) {
        String cut = text.length() > LONGEST_CHARS ? text.substring(0, LONGEST_CHARS) + " ..." : text;
        count++;
        String word = level.getName().toLowerCase(Locale.ROOT);
        board.put(Topic.LOG, key(count), new Line(count, System.currentTimeMillis(), word, source, cut));
        board.put(Topic.LOG, key(count - MOST_LINES), null);
    }

    private static String key(long number) {
        return String.format(Locale.ROOT, "%012d", number);
    }
}
