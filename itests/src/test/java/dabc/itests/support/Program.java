package dabc.itests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A process that a test started, with all that it has printed. Closing it ends it and what it started. */
public final class Program implements AutoCloseable {
    /** Only a hang should reach this, even on a loaded machine. */
    public static final Duration PATIENCE = Duration.ofSeconds(120);

    private final Process process;
    private final StringBuffer out = new StringBuffer();
    private final StringBuffer err = new StringBuffer();
    private final List<Thread> readers;

    private Program(Process process) {
        this.process = process;
        readers = List.of(collect(process.getInputStream(), out), collect(process.getErrorStream(), err));
    }

    /** Starts the distribution's {@code bin/dabc}. */
    public static Program dabc(Path directory, Object... arguments) {
        return start(
                directory,
                Map.of(),
                Stream.concat(Stream.of(Places.HOME.resolve("bin/dabc")), Stream.of(arguments))
                        .toArray());
    }

    public static Program start(Path directory, Map<String, String> environment, Object... command) {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(command).map(Object::toString).toList());
        // Whoever runs the tests may have a real experiment in their environment.
        builder.environment().keySet().removeIf(name -> name.startsWith("DIM_") || name.matches("DABC(SYS|USERDIR)"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        // Most of these processes live too briefly to gain from the optimizing compiler.
        builder.environment().put("DABC_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        builder.environment().putAll(environment);
        try {
            return new Program(builder.directory(directory.toFile()).start());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Thread collect(InputStream stream, StringBuffer text) {
        Thread thread = new Thread(() -> {
            try (Reader reader = new InputStreamReader(stream, StandardCharsets.UTF_8)) {
                char[] piece = new char[8192];
                for (int count = reader.read(piece); count >= 0; count = reader.read(piece)) {
                    text.append(piece, 0, count);
                }
            } catch (IOException e) {
                text.append("[").append(e).append("]");
            }
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    public String out() {
        return out.toString();
    }

    public String err() {
        return err.toString();
    }

    /** Standard output, then standard error. */
    public String output() {
        return out() + err();
    }

    public Process process() {
        return process;
    }

    /** Waits until the output has a match, and gives its first group, or all of it. */
    public String awaitOutput(String regex) {
        Pattern pattern = Pattern.compile(regex, Pattern.MULTILINE);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            boolean over = readers.stream().noneMatch(Thread::isAlive) || System.nanoTime() - deadline > 0;
            Matcher matcher = pattern.matcher(output());
            if (matcher.find()) {
                return matcher.group(Math.min(1, matcher.groupCount()));
            }
            if (over) {
                throw new AssertionError("no match for " + regex + " in:\n" + output());
            }
            LockSupport.parkNanos(10_000_000);
        }
    }

    /** Waits until a node has logged that it is in this state. */
    public Program awaitState(String state) {
        awaitOutput("\\d " + state + "\\r?$");
        return this;
    }

    public void type(String line) throws IOException {
        process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
    }

    public void endInput() throws IOException {
        process.getOutputStream().close();
    }

    /** INT is Ctrl-C. */
    public Program signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .as("the process was there for the signal:\n%s", output())
                .isZero();
        return this;
    }

    public int awaitExit() throws InterruptedException {
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            close();
            throw new AssertionError("the process did not end:\n" + output());
        }
        for (Thread reader : readers) {
            reader.join(PATIENCE.toMillis());
        }
        return process.exitValue();
    }

    public Program expectExit(int code) throws InterruptedException {
        int actual = awaitExit();
        assertThat(actual).as("the exit code, after:\n%s", output()).isEqualTo(code);
        return this;
    }

    @Override
    public void close() {
        List<ProcessHandle> family = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        family.forEach(ProcessHandle::destroyForcibly);
    }
}
