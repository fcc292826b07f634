package dabc.core.internal.log;

import java.io.PrintStream;

/** The process's console. It keeps one status line below the log. Any thread. */
public final class Terminal {
    private static final String ERASE_LINE = "\r\u001B[K";

    // Without wrapping, a line that is too long is cut by the terminal, and can still be erased.
    private static final String NO_WRAP = "\u001B[?7l";
    private static final String WRAP = "\u001B[?7h";

    private static String status = "";

    private Terminal() {}

    /** The start script knows, and says so; Java 17 can tell only if the input is a terminal too. */
    public static boolean isInteractive() {
        return Boolean.getBoolean("dabc.terminal");
    }

    /** From now on the launcher's console streams keep what nobody reads, instead of holding up whoever prints. */
    public static void neverBlock() {
        System.setProperty("dabc.console.nonblocking", "true");
    }

    public static void info(String line) {
        print(System.out, line);
    }

    public static void error(String line) {
        print(System.err, line);
    }

    /** An empty text removes the line. */
    public static synchronized void status(String text) {
        if (isInteractive() && !(text.isEmpty() && status.isEmpty())) {
            status = text;
            System.out.print(ERASE_LINE + NO_WRAP + text + WRAP);
            System.out.flush();
        }
    }

    private static synchronized void print(PrintStream stream, String line) {
        String shown = status;
        status("");
        stream.println(line);
        status(shown);
    }
}
