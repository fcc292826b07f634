package dabc.shell.internal;

import java.io.IOError;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.exec.ExecTerminalProvider;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;

/** A terminal with line editing, history and completion. Messages appear above the line that is being typed. */
final class TerminalConsole extends Console {
    private final Terminal terminal;
    private final LineReader reader;
    private volatile Function<List<String>, Collection<String>> choices = words -> List.of();
    private volatile Runnable onCtrlC = () -> {};

    TerminalConsole() throws IOException {
        // This provider uses stty, and so needs no native code. Ctrl-Z is ignored: it would stall the data.
        Charset charset = Charset.defaultCharset();
        terminal = new ExecTerminalProvider()
                .sysTerminal(
                        "dabc",
                        System.getenv("TERM"),
                        false,
                        charset,
                        charset,
                        charset,
                        true,
                        Terminal.SignalHandler.SIG_IGN,
                        false,
                        SystemStream.Output);
        terminal.handle(Terminal.Signal.INT, signal -> onCtrlC.run());
        reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .appName("dabc")
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.INSERT_TAB, false)
                .completer((unused, line, candidates) -> choices.apply(
                                line.words().subList(0, line.wordIndex()))
                        .forEach(word ->
                                candidates.add(new Candidate(word, word, null, null, null, null, !word.endsWith("=")))))
                .build();
        Path home = Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
        Path history = home.resolve(".dabc_history");
        if (Files.isWritable(Files.exists(history) ? history : home)) {
            reader.setVariable(LineReader.HISTORY_FILE, history);
        }
    }

    static boolean isInputATerminal() {
        return new ExecTerminalProvider().isPosixSystemStream(SystemStream.Input);
    }

    @Override
    boolean isInteractive() {
        return true;
    }

    @Override
    void assist(Function<List<String>, Collection<String>> newChoices, Runnable newOnCtrlC) {
        choices = newChoices;
        onCtrlC = newOnCtrlC;
    }

    @Override
    @Nullable
    String readLine(String prompt) throws IOException {
        try {
            return reader.readLine(printable(prompt));
        } catch (UserInterruptException e) {
            onCtrlC.run();
            return "";
        } catch (EndOfFileException e) {
            return null;
        } catch (IOError e) {
            throw new IOException("the terminal is gone", e);
        }
    }

    @Override
    void print(PrintStream stream, String line) {
        if (reader.isReading()) {
            reader.printAbove(line);
        } else {
            stream.println(line);
        }
    }

    @Override
    public void close() throws IOException {
        terminal.close();
    }
}
