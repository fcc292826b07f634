package dabc.verbs.internal.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** This process's limit on locked memory, against which registered memory and the adapter's queues count. */
public final class LockedMemory {
    public static final String REMEDY =
            "raise it with ulimit -l, memlock in /etc/security/limits.conf, or LimitMEMLOCK in a systemd unit";

    private static final Pattern LIMIT = Pattern.compile("Max locked memory +(\\d{1,18}) ");

    private LockedMemory() {}

    /** Empty if there is no limit. */
    public static OptionalLong limitKib() throws IOException {
        Matcher limit = LIMIT.matcher(Files.readString(Path.of("/proc/self/limits")));
        return limit.find() ? OptionalLong.of(Long.parseLong(limit.group(1)) >> 10) : OptionalLong.empty();
    }

    /** What to add to the message of a failure that the limit may have caused. */
    public static String hint() {
        try {
            OptionalLong limit = limitKib();
            return limit.isEmpty() ? "" : "; the locked-memory limit is " + limit.getAsLong() + " KiB: " + REMEDY;
        } catch (IOException e) {
            return "; if the locked-memory limit is low, " + REMEDY;
        }
    }
}
