package dabc.core.internal.launch;

import dabc.core.DabcException;
import dabc.core.control.Member;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.node.LauncherKeys;
import dabc.core.internal.tree.Daemons;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the tasks' scripts on their hosts, in parallel: directly on this machine, else through the system's OpenSSH. */
final class Hosts {
    /** Below sshd's usual MaxSessions, which counts where logins share a connection. */
    private static final int MOST_AT_ONCE_PER_HOST = 8;

    private static final int USUAL_CONNECT_TIMEOUT_S = 10;
    private static final Duration RETRY_TIMEOUT = Duration.ofSeconds(20);
    private static final Duration LONGEST_SCRIPT = Duration.ofMinutes(2);

    private final boolean allHere;
    private final List<String> ssh;
    private final SshLogins logins = new SshLogins(RETRY_TIMEOUT);

    Hosts(boolean allHere, @Nullable Path sshConfig) {
        this.allHere = allHere;
        ssh = sshConfig == null ? List.of("ssh") : List.of("ssh", "-F", sshConfig.toString());
    }

    /** Prints a line for each task, and gives the first exit code that is not 0. */
    int run(List<Task> tasks, Function<Task, String> script) throws InterruptedException {
        Map<String, Semaphore> turns = new ConcurrentHashMap<>();
        List<Callable<Shell.Result>> calls = new ArrayList<>();
        for (Task task : tasks) {
            String text = script.apply(task);
            calls.add(() -> {
                Semaphore turn =
                        turns.computeIfAbsent(task.context.host(), unused -> new Semaphore(MOST_AT_ONCE_PER_HOST));
                turn.acquire();
                try {
                    return run(task, text);
                } finally {
                    turn.release();
                }
            });
        }
        ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("launch"));
        try {
            List<Future<Shell.Result>> results =
                    calls.stream().map(threads::submit).toList();
            int exitCode = 0;
            for (int i = 0; i < tasks.size(); i++) {
                int code = show(tasks.get(i), results.get(i));
                exitCode = exitCode == 0 ? code : exitCode;
            }
            return exitCode;
        } finally {
            threads.shutdownNow();
        }
    }

    private int show(Task task, Future<Shell.Result> future) throws InterruptedException {
        Shell.Result result;
        try {
            result = future.get();
        } catch (ExecutionException e) {
            result = new Shell.Result(1, DabcException.describe(e));
        }
        Consumer<String> console = result.exitCode() == 0 ? Terminal::info : Terminal::error;
        String prefix = task.name + " on " + (allHere ? "this machine" : task.context.host()) + ": ";
        String output = result.output().isEmpty() ? "failed with the code " + result.exitCode() : result.output();
        output.lines().forEach(line -> console.accept(prefix + line));
        return result.exitCode() < 0 || result.exitCode() == SshLogins.FAILED ? 1 : result.exitCode();
    }

    private Shell.Result run(Task task, String script) throws InterruptedException {
        String host = task.context.host();
        String user = task.run.get(LauncherKeys.USER);
        int port = task.run.get(LauncherKeys.PORT);
        boolean sameAccount = user.isEmpty() || user.equals(System.getProperty("user.name"));
        if (allHere || (port == 0 && sameAccount && Member.isThisMachine(host))) {
            return Shell.run(List.of("sh", "-c", Shell.FROM_INPUT), script, LONGEST_SCRIPT, line -> {});
        }
        if (!host.matches("[\\w:][\\w.:%-]*") || !user.matches("(\\w[\\w.@-]*)?")) {
            throw task.context
                    .element()
                    .problem("the host \"" + host + "\" and the user \"" + user + "\" are not names that ssh can take");
        }
        int timeout = task.run.get(LauncherKeys.TIMEOUT);
        List<String> command = new ArrayList<>(ssh);
        command.addAll(List.of(
                "-x",
                "-T",
                "-o",
                "BatchMode=yes",
                "-o",
                "ConnectTimeout=" + (timeout == 0 ? USUAL_CONNECT_TIMEOUT_S : timeout)));
        command.addAll(port == 0 ? List.of() : List.of("-p", Integer.toString(port)));
        command.addAll(user.isEmpty() ? List.of() : List.of("-l", user));
        command.addAll(List.of("--", host));
        Shell.Result result = logins.run(command, script, LONGEST_SCRIPT.plusSeconds(timeout));
        return result.exitCode() == SshLogins.FAILED
                ? new Shell.Result(
                        SshLogins.FAILED, result.output() + "; check the context's host, port, user and timeout")
                : result;
    }

    static boolean isLoopback(String host) {
        return host.matches("(?i)localhost|127\\.[\\d.]+|::1");
    }

    static String ownName() throws InterruptedException {
        return Shell.run(new ProcessBuilder("uname", "-n"), "", LONGEST_SCRIPT, line -> {})
                .output();
    }
}
