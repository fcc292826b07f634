package dabc.core.internal.launch;

import dabc.core.DabcException;
import dabc.core.internal.tree.Daemons;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Shell text, and the running of it. A script goes to its shell on standard input, so no login shell ever parses it. */
final class Shell {
    /** A script's exit code and all that it printed. */
    record Result(int exitCode, String output) {}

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

    static Result run(List<String> command, Map<String, String> environment, String input, Duration limit)
            throws InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(environment);
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new DabcException("cannot run " + command.get(0) + "; is it installed?", e);
        }
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        Thread reader = Daemons.named("launch output").newThread(() -> copy(process.getInputStream(), output));
        reader.start();
        Daemons.named("launch input")
                .newThread(() -> copy(
                        new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)), process.getOutputStream()))
                .start();
        try {
            if (!process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
                return new Result(-1, "no answer within " + limit.toSeconds() + " s");
            }
            // Something that init left in the background may hold the pipe open.
            reader.join(TimeUnit.SECONDS.toMillis(1));
            return new Result(
                    process.exitValue(), output.toString(StandardCharsets.UTF_8).strip());
        } finally {
            process.destroy();
        }
    }

    private static void copy(InputStream from, OutputStream to) {
        try (from;
                to) {
            from.transferTo(to);
        } catch (IOException e) {
            // The process has ended early, and its exit code tells why.
            return;
        }
    }
}
