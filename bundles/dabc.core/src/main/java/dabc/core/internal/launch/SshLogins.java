package dabc.core.internal.launch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * Runs scripts through ssh. All hosts may lie behind one gateway, whose sshd drops the logins beyond its MaxStartups. So
 * only a few logins are under way at once, and one that is dropped is tried again. Any thread.
 */
final class SshLogins {
    /** The exit code of ssh for a failure of its own. */
    static final int FAILED = 255;

    /** Below the usual MaxStartups of 10. */
    private static final int MAX_PENDING_LOGINS = 8;

    /** A login stops counting after this time, so that hosts that are down do not hold up the others. */
    private static final long PENDING_TIMEOUT_MS = 3000;

    private static final long FIRST_PAUSE_MS = 200;
    private static final long MAX_PAUSE_MS = 2000;

    /** Printed on the host before the script, which must not run twice. */
    private static final String LOGGED_IN = "dabc-logged-in";

    private static final Pattern DROPPED =
            Pattern.compile("_exchange_identification|banner exchange|Connection (reset|closed) by|MaxStartups");

    /** Behind a gateway these end as a closed connection too. Repeating a denied login may get the user banned. */
    private static final Pattern PERMANENT = Pattern.compile(
            "Permission denied|authentication failures|Host key verification|Could not resolve|Connection refused"
                    + "|No route to host|open failed|connect to host");

    private final Semaphore pending = new Semaphore(MAX_PENDING_LOGINS, true);
    private final Duration retryTimeout;
    private volatile long lastLoginNs = System.nanoTime();

    /** @param retryTimeout dropped logins are given up when none has succeeded for so long */
    SshLogins(Duration retryTimeout) {
        this.retryTimeout = retryTimeout;
    }

    /** @param ssh the command, up to and including the host */
    Shell.Result run(List<String> ssh, String script, Duration timeout) throws InterruptedException {
        List<String> command = new ArrayList<>(ssh);
        command.add("sh -c " + Shell.quote("echo " + LOGGED_IN + "; " + Shell.FROM_INPUT));
        long pauseMs = FIRST_PAUSE_MS;
        for (int attempt = 1; ; attempt++) {
            Shell.Result result = attempt(command, script, timeout);
            String output = result.output();
            if (result.exitCode() != FAILED
                    || output.contains(LOGGED_IN)
                    || !DROPPED.matcher(output).find()
                    || PERMANENT.matcher(output).find()) {
                return new Shell.Result(
                        result.exitCode(),
                        output.replaceFirst(LOGGED_IN + "\\R?", "").strip());
            }
            if (attempt > 1 && System.nanoTime() - lastLoginNs > retryTimeout.toNanos()) {
                return new Shell.Result(
                        FAILED,
                        output + "\nthe login was dropped " + attempt
                                + " times, as sshd does beyond its MaxStartups, on the host or on a gateway");
            }
            // Random, so that logins that were dropped together do not come back together.
            Thread.sleep(ThreadLocalRandom.current().nextLong(pauseMs / 2, pauseMs));
            pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Releasing cannot fail.
    private Shell.Result attempt(List<String> command, String script, Duration timeout) throws InterruptedException {
        pending.acquire();
        CompletableFuture<Boolean> settled = new CompletableFuture<>();
        settled.completeOnTimeout(true, PENDING_TIMEOUT_MS, TimeUnit.MILLISECONDS)
                .thenRun(pending::release);
        try {
            return Shell.run(command, script, timeout, line -> {
                if (line.endsWith(LOGGED_IN)) {
                    lastLoginNs = System.nanoTime();
                    settled.complete(true);
                }
            });
        } finally {
            settled.complete(true);
        }
    }
}
