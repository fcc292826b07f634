package dabc.shell.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where lines come from, and where messages go. This one reads a pipe or a file. Any thread may write. */
class Console implements AutoCloseable {
    private static final int REMEMBERED_ERRORS = 20;

    // Taken before Gogo puts its own in their place, which follow a command's redirections.
    final PrintStream out = System.out;
    final PrintStream err = System.err;
    private final BufferedReader in = new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));
    private final List<String> recentErrors = new ArrayList<>();

    /** A terminal with history and completion if both input and output are one; else a plain console. */
    static Console open() throws IOException {
        return Boolean.getBoolean("dabc.terminal") && TerminalConsole.isInputATerminal()
                ? new TerminalConsole()
                : new Console();
    }

    boolean isInteractive() {
        return false;
    }

    /**
     * @param choices gives the words that may follow those before them
     * @param onCtrlC runs on any thread
     */
    void assist(Function<List<String>, Collection<String>> choices, Runnable onCtrlC) {}

    /** Null at the end of the input. The shell's thread only. */
    @Nullable
    String readLine(String prompt) throws IOException {
        String line = in.readLine();
        return line != null && line.startsWith("\uFEFF") ? line.substring(1) : line;
    }

    void print(PrintStream stream, String line) {
        stream.println(line);
    }

    final void info(String line) {
        print(out, printable(line));
    }

    final void error(String line) {
        synchronized (recentErrors) {
            if (recentErrors.size() == REMEMBERED_ERRORS) {
                recentErrors.remove(0);
            }
            recentErrors.add(line);
        }
        print(err, printable(line));
    }

    final void beginCommand() {
        synchronized (recentErrors) {
            recentErrors.clear();
        }
    }

    /** Says why a command failed, unless the node's log has just done so. */
    final void failure(String prefix, String reason) {
        boolean told;
        synchronized (recentErrors) {
            told = recentErrors.stream().anyMatch(line -> line.endsWith(reason));
        }
        if (!told) {
            error(prefix + reason);
        }
    }

    /** Text from a file or a peer must not be able to steer the terminal. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
    }

    @Override
    public void close() throws IOException {}
}
