package dabc.core.internal.launch;

import dabc.core.DabcException;
import dabc.core.internal.tree.Daemons;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Shell text, and the running of it. A script goes to its shell on standard input, so no login shell ever parses it. */
final class Shell {
    /** A command's exit code and what it printed. {@code errors} is empty if standard error went to the output. */
    record Result(int exitCode, String output, String errors) {
        Result(int exitCode, String output) {
            this(exitCode, output, "");
        }

        String everything() {
            return (errors + "\n" + output).strip();
        }
    }

    /** Setups were written for bash, but sh will do. */
    static final String FROM_INPUT = "exec \"$(command -v bash || echo sh)\" -s";

    private Shell() {}

    /** One word, whatever is in it. A leading {@code ~/} keeps its meaning. */
    static String quote(String text) {
        if (text.startsWith("~/")) {
            return "~/" + quote(text.substring(2));
        }
        return text.matches("[\\w./:@%+,-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    static String quote(List<String> words) {
        return words.stream().map(Shell::quote).collect(Collectors.joining(" "));
    }

    /** Runs a command whose standard error goes to its output. */
    static Result run(List<String> command, String input, Duration limit, Consumer<String> onLine)
            throws InterruptedException {
        return run(new ProcessBuilder(command).redirectErrorStream(true), input, limit, onLine);
    }

    /** @param onLine gets each line of the output as it comes, on another thread */
    @SuppressWarnings("JdkObsolete") // A reader may still append while the text is taken.
    static Result run(ProcessBuilder builder, String input, Duration limit, Consumer<String> onLine)
            throws InterruptedException {
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new DabcException("cannot run " + builder.command().get(0) + "; is it installed?", e);
        }
        StringBuffer output = new StringBuffer();
        StringBuffer errors = new StringBuffer();
        List<Thread> readers = List.of(
                start(() -> read(process.getInputStream(), output, onLine)),
                start(() -> read(process.getErrorStream(), errors, line -> {})));
        start(() -> write(input, process.getOutputStream()));
        try {
            if (!process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
                return new Result(-1, "no answer within " + limit.toSeconds() + " s");
            }
            for (Thread reader : readers) {
                // Something that init left in the background may hold the pipe open.
                reader.join(TimeUnit.SECONDS.toMillis(1));
            }
            return new Result(
                    process.exitValue(),
                    output.toString().strip(),
                    errors.toString().strip());
        } finally {
            process.destroy();
        }
    }

    private static Thread start(Runnable task) {
        Thread thread = Daemons.named("launch pipe").newThread(task);
        thread.start();
        return thread;
    }

    private static void read(InputStream from, StringBuffer text, Consumer<String> onLine) {
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(from, StandardCharsets.UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                text.append(line).append('\n');
                onLine.accept(line);
            }
        } catch (IOException e) {
            // The process was destroyed, and its pipes were closed.
            return;
        }
    }

    private static void write(String input, OutputStream to) {
        try (to) {
            to.write(input.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            // The process has ended early, and its exit code tells why.
            return;
        }
    }
}
