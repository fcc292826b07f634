package dabc.core.internal.launch;

import dabc.core.DabcException;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.config.Scope;
import dabc.core.internal.config.SettingsStore;
import dabc.core.internal.node.LauncherKeys;
import dabc.core.internal.setup.SetupContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One process of a launched setup, and the scripts that deal with it on its host. It has a mark in its environment and
 * a file with its id, and is signalled only if both agree.
 */
final class Task {
    private static final String MARK = "DABC_LAUNCH";
    private static final int TENTHS_FOR_STOP = 400;
    private static final int TENTHS_FOR_KILL = 30;

    /**
     * A background job inherits "ignore SIGINT", which bin/dabc cannot undo on every host. A JVM of the process group
     * that still ignores it (bit 1 of SigIgn) gets SIGTERM, which halts it in the same way.
     */
    private static final String TERM_IF_INT_IS_IGNORED =
            "for jvm in $(grep -ls \"^[0-9]* (java) . [0-9]* $pid \" /proc/[0-9]*/stat | cut -d/ -f3); do"
                    + " grep -qs '^SigIgn:.*[2367abef]$' /proc/$jvm/status && kill -TERM $jvm; done";

    /** Where it runs, and with which settings. */
    final SetupContext context;

    final Scope run;
    final String name;
    private final String mark;
    private final String outputFile;
    private final List<String> arguments;
    private final String setupThere;
    private final @Nullable Path copied;

    private Task(
            SetupContext context,
            String name,
            String mark,
            String outputFile,
            List<String> arguments,
            String setupThere,
            @Nullable Path copied) {
        this.context = context;
        this.run = runKeys(context);
        this.name = name;
        this.mark = mark;
        this.outputFile = outputFile;
        this.arguments = arguments;
        this.setupThere = setupThere;
        this.copied = copied;
    }

    static Scope runKeys(SetupContext context) {
        return new Configuration(context, SettingsStore.inMemory()).run();
    }

    /** @param options of {@code dabc run} */
    static Task node(
            SetupContext context, Path file, String setupId, List<String> options, Map<String, String> variables) {
        Scope run = runKeys(context);
        String numbered = String.format(Locale.ROOT, "node%03d_%s", context.index(), file.getFileName());
        String other = run.get(LauncherKeys.OTHER_SETUP);
        boolean copies = other.isEmpty() && run.get(LauncherKeys.COPY_SETUP);
        String setup = copies ? numbered : other.isEmpty() ? file.toString() : other;
        List<String> arguments = new ArrayList<>(List.of(
                "run",
                "--context",
                Integer.toString(other.isEmpty() ? context.index() : run.get(LauncherKeys.OTHER_CONTEXT))));
        arguments.addAll(options);
        arguments.addAll(List.of("--", setup));
        variables.forEach((variable, value) -> arguments.add(variable + "=" + value));
        return new Task(
                context,
                context.name(),
                setupId + "-" + context.index(),
                numbered + ".out",
                arguments,
                setup,
                copies ? file : null);
    }

    /** A name server on the host of this context. */
    static Task nameServer(SetupContext context, Path file, String setupId, List<String> options) {
        return new Task(
                context,
                "name server",
                setupId + "-dns",
                "dns_" + file.getFileName() + ".out",
                Stream.concat(Stream.of("dns"), options.stream()).toList(),
                "",
                null);
    }

    boolean isNameServer() {
        return setupThere.isEmpty();
    }

    private static String script(String... lines) {
        // As one group, so that the shell has read it all before any command can take from standard input.
        return "{\n" + String.join("\n", lines) + "\n} </dev/null\n";
    }

    private String workDir() {
        return run.get(LauncherKeys.WORK_DIR.withDefault(System.getProperty("user.dir")));
    }

    private String enter() {
        return "cd -- " + Shell.quote(workDir()) + " 2>/dev/null || { echo "
                + Shell.quote("the workdir " + workDir() + " is missing") + "; exit 12; }";
    }

    private String prepare() {
        String system = run.get(LauncherKeys.SYSTEM_DIR);
        String userDir = run.get(LauncherKeys.USER_DIR);
        String libraries = run.get(LauncherKeys.LIBRARY_PATH);
        return String.join(
                "\n",
                // RDMA locks the pools in memory, so take all that the host allows.
                "ulimit -S -l \"$(ulimit -H -l)\" 2>/dev/null",
                run.get(LauncherKeys.INIT),
                system.isEmpty()
                        ? "[ -x \"$DABCSYS/bin/dabc\" ] || DABCSYS=" + Shell.quote(System.getProperty("dabc.home", ""))
                        : "DABCSYS=" + Shell.quote(system),
                "export DABCSYS",
                userDir.isEmpty() ? "" : "export DABCUSERDIR=" + Shell.quote(userDir),
                libraries.isEmpty()
                        ? ""
                        : "export LD_LIBRARY_PATH=" + Shell.quote(libraries)
                                + "\"${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}\"",
                "[ -x \"$DABCSYS/bin/dabc\" ] || { echo \"there is no bin/dabc in DABCSYS, $DABCSYS\"; exit 11; }",
                enter());
    }

    private String checkSetup() {
        return isNameServer() || copied != null
                ? ""
                : "[ -r " + Shell.quote(setupThere) + " ] || { echo "
                        + Shell.quote(setupThere + " is missing there; share it, or set copycfg") + "; exit 12; }";
    }

    private String provideSetup() {
        if (copied == null) {
            return checkSetup();
        }
        try {
            return "printf %s " + Base64.getEncoder().encodeToString(Files.readAllBytes(copied)) + " | base64 -d >"
                    + Shell.quote(setupThere) + " || exit 12";
        } catch (IOException e) {
            throw new DabcException("cannot read " + copied + ": " + DabcException.describe(e), e);
        }
    }

    private String command() {
        return (isNameServer() ? "" : run.get(LauncherKeys.DEBUGGER)) + " \"$DABCSYS/bin/dabc\" "
                + Shell.quote(arguments) + " >>" + Shell.quote(outputFile) + " 2>&1";
    }

    private String idFile() {
        return ".dabc-" + mark + ".pid";
    }

    /** Sets {@code pid}, and defines {@code ours}, which says whether that process is still this task's. */
    private String find() {
        return "pid=$(cat " + idFile() + " 2>/dev/null)\nours() { [ -n \"$pid\" ] && grep -qszx " + MARK + "=" + mark
                + " \"/proc/$pid/environ\"; }";
    }

    String test() {
        return script(
                prepare(),
                run.get(LauncherKeys.TEST),
                "code=$?",
                "[ $code = 0 ] || { echo \"its test failed with the code $code\"; exit $code; }",
                enter(),
                checkSetup(),
                "[ -w . ] || { echo 'the workdir cannot be written'; exit 12; }",
                "\"$DABCSYS/bin/dabc\" --version");
    }

    String start() {
        return script(
                prepare(),
                find(),
                "if ours; then echo \"runs already, as process $pid\"; exit 0; fi",
                provideSetup(),
                ": >" + idFile() + " || exit 12",
                "before=$(cat " + Shell.quote(outputFile) + " 2>/dev/null | wc -c)",
                MARK + "=" + mark + " setsid " + command() + " &",
                "pid=$!",
                "echo $pid >" + idFile(),
                "sleep 2",
                "if ! kill -0 $pid 2>/dev/null && ! wait $pid; then tail -c +$((before + 1)) " + Shell.quote(outputFile)
                        + " | tail -n 5; exit 1; fi",
                "echo \"started as process $pid; its output is in $PWD/\"" + Shell.quote(outputFile));
    }

    /** For a batch system, which knows its processes itself. */
    String becomeTheProcess() {
        return script(prepare(), provideSetup(), "exec " + command());
    }

    String status() {
        return script(
                enter(), find(), "if ours; then echo \"runs as process $pid\"; else echo 'does not run'; exit 3; fi");
    }

    /** The signal goes to the process group, which holds the node even under a debugger. */
    String end(boolean force) {
        String waiting = "n=0; while ours && [ $n -lt " + (force ? TENTHS_FOR_KILL : TENTHS_FOR_STOP)
                + " ]; do sleep 0.1; n=$((n + 1)); done";
        return script(
                enter(),
                find(),
                "if ours; then said=" + (force ? "killed" : "stopped") + "; kill -" + (force ? "TERM" : "INT")
                        + " -$pid" + (force ? "" : "; " + TERM_IF_INT_IS_IGNORED) + "; else said='did not run'; fi",
                waiting,
                force ? "if ours; then kill -KILL -$pid; fi\n" + waiting : "",
                "if ours; then echo \"process $pid has not ended; try dabc cluster kill\"; exit 1; fi",
                "rm -f -- " + idFile() + (copied == null ? "" : " " + Shell.quote(setupThere)),
                "echo $said");
    }
}
