package dabc.gui.internal.panel;

import dabc.core.DabcException;
import dabc.gui.internal.panel.Sequence.Look;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A script's process. It has a session of its own, so the control room's Ctrl-C passes it by, and it writes to a
 * nameless file, so that what it leaves running has no pipe that could break.
 */
final class Script {
    static final int MOST_LINES = 200;

    private static final int LONGEST_LINE = 500;

    /** Well past the cut, so that no secret is cut in two before it is hidden. */
    private static final int KEPT_BYTES = 8192;

    private static final long MOST_OUTPUT_BYTES = 4 << 20;
    private static final int LINES_IN_REASON = 3;
    private static final Duration LINGERING = Duration.ofSeconds(5);

    private final String name;
    private final Master master;
    private final Surroundings around;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final Deque<String> lastLines = new ArrayDeque<>();
    private @Nullable Integer exitCode;
    private int lines;

    Script(String name, Master master, Surroundings around) {
        this.name = name;
        this.master = master;
        this.around = around;
    }

    /** Runs a script of the installation to its end. */
    void run(Sequence sequence, List<String> command) {
        run(sequence, command, () -> false, false);
    }

    /** Runs one that launches servers, and which may stay for as long as they do. Once they are up it is left alone. */
    void launch(Sequence sequence, List<String> command, BooleanSupplier serversAreUp) {
        run(sequence, command, serversAreUp, false);
    }

    /** Runs shell text. If it is cancelled or takes too long, what it has started ends with it. */
    void runText(Sequence sequence, String text, List<String> arguments) {
        run(sequence, master.shell(text, arguments), () -> false, true);
    }

    private void run(Sequence sequence, List<String> command, BooleanSupplier hasServed, boolean withChildren) {
        try {
            Path file = Files.createTempFile("dabc-script-", ".out");
            try (RandomAccessFile output = new RandomAccessFile(file.toFile(), "r")) {
                Process process = start(command, file.toFile());
                Files.delete(file);
                try {
                    follow(sequence, process, output, hasServed);
                } catch (RuntimeException e) {
                    if (exitCode == null && (withChildren || !sequence.isAbandoned())) {
                        end(process, withChildren);
                    }
                    throw e;
                }
            } finally {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw new DabcException("cannot run " + name + ": " + DabcException.describe(e), e);
        }
    }

    private Process start(List<String> command, File output) throws IOException {
        List<String> words = new ArrayList<>(List.of("setsid"));
        words.addAll(command);
        ProcessBuilder builder = new ProcessBuilder(words)
                .directory(around.workingDirectory().toFile())
                .redirectInput(new File("/dev/null"))
                .redirectOutput(ProcessBuilder.Redirect.appendTo(output))
                .redirectErrorStream(true);
        builder.environment().putAll(around.environment());
        // The name server is an argument, with its port; an inherited one would contradict it.
        builder.environment().remove("DIM_DNS_PORT");
        return builder.start();
    }

    private void follow(Sequence sequence, Process process, RandomAccessFile output, BooleanSupplier hasServed) {
        Stopwatch sinceServed = new Stopwatch();
        sequence.await(() -> {
            boolean ended = !process.isAlive();
            read(output);
            if (ended) {
                endLine();
                exitCode = exitCode == null ? Integer.valueOf(codeOf(process)) : exitCode;
            }
            if (exitCode != null && exitCode != 0) {
                throw new DabcException(name + " on " + master.host + " failed with the code " + exitCode
                        + (lastLines.isEmpty() ? "" : ": " + String.join(" | ", lastLines)));
            }
            sinceServed.resetIf(!hasServed.getAsBoolean());
            boolean over = exitCode != null || sinceServed.hasPassed(LINGERING);
            return new Look(
                    lastLines.isEmpty() ? "" : lastLines.getLast(),
                    over ? "" : name + " on " + master.host + " has not ended");
        });
    }

    /** A remote shell that ends without the mark has not run the script to its end, whatever it claims. */
    private int codeOf(Process process) {
        return master.isHere || process.exitValue() != 0 ? process.exitValue() : 1;
    }

    private void read(RandomAccessFile output) {
        try {
            byte[] chunk = new byte[KEPT_BYTES];
            for (int count = output.read(chunk); count > 0; count = output.read(chunk)) {
                if (output.getFilePointer() > MOST_OUTPUT_BYTES) {
                    throw new DabcException(name + " has printed more than 4 MiB");
                }
                for (int i = 0; i < count; i++) {
                    if (chunk[i] == '\n') {
                        endLine();
                    } else if (line.size() < KEPT_BYTES) {
                        line.write(chunk[i]);
                    }
                }
            }
        } catch (IOException e) {
            throw new DabcException("cannot read the output of " + name + ": " + DabcException.describe(e), e);
        }
    }

    private void endLine() {
        String text = line.toString(StandardCharsets.UTF_8).stripTrailing();
        line.reset();
        if (!master.isHere && text.startsWith(Master.EXIT_MARK) && text.matches("\\S+ [0-9]{1,3}")) {
            exitCode = Integer.valueOf(text.substring(Master.EXIT_MARK.length()));
        } else if (!text.isEmpty()) {
            show(text);
        }
    }

    private void show(String text) {
        String safe = around.withoutSecrets(text);
        String cut = safe.length() > LONGEST_LINE ? safe.substring(0, LONGEST_LINE) + "..." : safe;
        lastLines.addLast(cut);
        if (lastLines.size() > LINES_IN_REASON) {
            lastLines.removeFirst();
        }
        if (lines <= MOST_LINES) {
            around.log(Level.INFO, name + ": " + (lines < MOST_LINES ? cut : "the rest of its output is not shown"));
        }
        lines++;
    }

    private static void end(Process process, boolean withChildren) {
        List<ProcessHandle> children = withChildren ? process.descendants().toList() : List.of();
        process.destroy();
        children.forEach(ProcessHandle::destroy);
        try {
            if (!process.waitFor(LINGERING.toMillis(), TimeUnit.MILLISECONDS)) {
                process.destroyForcibly();
                children.forEach(ProcessHandle::destroyForcibly);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
