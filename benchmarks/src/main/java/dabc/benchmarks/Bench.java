package dabc.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the benchmarks share: a work folder, processes that end with it, and figures with their spread. */
public final class Bench implements AutoCloseable {
    public static final String DABC =
            Path.of(System.getProperty("dabc.home", "."), "bin", "dabc").toString();

    private static final long PATIENCE_S = 60;

    private final Path folder;
    private final List<Process> processes = new ArrayList<>();
    private boolean keep;

    public interface Total {
        long get() throws IOException;
    }

    public Bench() throws IOException {
        folder = Files.createTempDirectory("dabc-bench-");
    }

    public Path folder() {
        return folder;
    }

    /** The folder then outlasts {@link #close}. */
    public Path keepFolder() {
        keep = true;
        return folder;
    }

    public Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Starts a process in the work folder. All that it prints goes to the file of this name there. */
    public Process start(String logName, List<String> command) throws IOException {
        return start(logName, command, Map.of());
    }

    public Process start(String logName, List<String> command, Map<String, String> environment) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(logName).toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("DIM_"));
        builder.environment().putAll(environment);
        Process process = builder.start();
        processes.add(process);
        return process;
    }

    /** Runs a command to its end, and gives what it printed. Throws if it fails. */
    public String run(String... command) throws IOException, InterruptedException {
        if (start("command.log", List.of(command)).waitFor() != 0) {
            throw new IOException(String.join(" ", command) + " failed:\n" + log("command.log"));
        }
        return log("command.log");
    }

    public String log(String logName) throws IOException {
        return new String(Files.readAllBytes(folder.resolve(logName)), StandardCharsets.UTF_8);
    }

    /** The command that runs a class of this module in a JVM of its own. */
    public static List<String> java(Class<?> main, Object... arguments) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return Stream.concat(
                        Stream.of(java, "-cp", System.getProperty("java.class.path"), main.getName()),
                        Stream.of(arguments).map(Object::toString))
                .toList();
    }

    /** Waits until a log has so many matches, and gives them. */
    public List<MatchResult> awaitLog(String logName, String regex, int count) throws IOException {
        long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_S);
        while (true) {
            String log = log(logName);
            List<MatchResult> found = Pattern.compile(regex, Pattern.MULTILINE)
                    .matcher(log)
                    .results()
                    .toList();
            if (found.size() >= count) {
                return found;
            }
            if (System.nanoTime() - deadlineNs > 0) {
                throw new IOException("no " + regex + " in:\n" + log);
            }
            LockSupport.parkNanos(5_000_000);
        }
    }

    public static Duration cpuTime(Process process) {
        return process.info().totalCpuDuration().orElseThrow();
    }

    /** @param field VmRSS for the resident memory, or VmHWM for the most that it has been */
    public static double megabytes(Process process, String field) throws IOException {
        return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
                .filter(line -> line.startsWith(field + ":"))
                .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
                .findFirst()
                .orElseThrow(() -> new IOException("the process has ended"));
    }

    public static double secondsSince(long startNs) {
        return (System.nanoTime() - startNs) / 1e9;
    }

    public static void sleep(double seconds) throws InterruptedException {
        Thread.sleep((long) (seconds * 1000));
    }

    public static double perSecond(Total total, long warmUpMs, long windowMs) throws IOException, InterruptedException {
        Thread.sleep(warmUpMs);
        long before = total.get();
        long startNs = System.nanoTime();
        Thread.sleep(windowMs);
        return (total.get() - before) / secondsSince(startNs);
    }

    public static int freePort() throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }

    public static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }

    /** The median, then the lowest and the highest, each in this format. */
    public static String spread(List<Double> values, String format) {
        return String.format(
                Locale.ROOT,
                format + " (" + format + " to " + format + ")",
                median(values),
                Collections.min(values),
                Collections.max(values));
    }

    @Override
    public void close() throws IOException {
        // In a long run, the id of a process that has ended may belong to another by now.
        for (Process process : processes.stream().filter(Process::isAlive).toList()) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
        }
        if (keep) {
            return;
        }
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
