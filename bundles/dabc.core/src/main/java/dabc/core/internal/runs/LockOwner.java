package dabc.core.internal.runs;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The process that a lock file names in its first line.
 *
 * @param pidSpace the kernel's boot and the PID namespace, within which alone the process id has a meaning
 * @param startTicks tells the process from a later one with the same id
 */
record LockOwner(String host, String pidSpace, long pid, String startTicks) {
    private static final String UNKNOWN = "?";
    private static final Pattern LINE = Pattern.compile("dabc-lock 1 (\\S+) (\\S+) (\\d{1,18}) (\\S+)\n");

    /** In /proc/PID/stat: the process's name, a state other than zombie or dead, 18 fields, and the start time. */
    private static final Pattern LIVE_STAT = Pattern.compile("(?s).*\\) [^ZX](?: \\S+){18} (\\d+) .*");

    static final LockOwner SELF = self();

    private static LockOwner self() {
        long pid = ProcessHandle.current().pid();
        String pidSpace;
        try {
            pidSpace = Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
                            .strip() + "/" + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
        } catch (IOException notLinux) {
            pidSpace = UNKNOWN;
        }
        String host = read("/proc/sys/kernel/hostname").orElse("").strip().replaceAll("[^!-~]", "_");
        return new LockOwner(
                host.isEmpty() ? UNKNOWN : host, pidSpace, pid, startOf(pid).orElse(UNKNOWN));
    }

    /** Empty for the lock file of an earlier release, and for one that was given up. */
    static Optional<LockOwner> parse(String text) {
        Matcher line = LINE.matcher(text);
        return line.lookingAt()
                ? Optional.of(new LockOwner(line.group(1), line.group(2), Long.parseLong(line.group(3)), line.group(4)))
                : Optional.empty();
    }

    String line() {
        return "dabc-lock 1 " + host + " " + pidSpace + " " + pid + " " + startTicks + "\n";
    }

    String describe() {
        return "process " + pid + " on " + host;
    }

    /** Only a process of this host can be seen to have ended, and only if /proc shows those of other users. */
    boolean hasEnded() {
        return host.equals(SELF.host)
                && pidSpace.equals(SELF.pidSpace)
                && !startTicks.equals(UNKNOWN)
                && startOf(1).isPresent()
                && !startOf(pid).equals(Optional.of(startTicks));
    }

    private static Optional<String> startOf(long pid) {
        return read("/proc/" + pid + "/stat")
                .map(LIVE_STAT::matcher)
                .filter(Matcher::matches)
                .map(stat -> stat.group(1));
    }

    private static Optional<String> read(String file) {
        try {
            return Optional.of(Files.readString(Path.of(file), StandardCharsets.ISO_8859_1));
        } catch (IOException absent) {
            return Optional.empty();
        }
    }
}
