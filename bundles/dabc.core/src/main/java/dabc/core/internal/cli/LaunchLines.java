package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.config.Scope;
import dabc.core.internal.config.SettingsStore;
import dabc.core.internal.node.LauncherKeys;
import dabc.core.internal.setup.SetupContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The ssh and scp commands with which a script launches one context. A script splits them into words and runs them
 * as they are, so quotes are for the remote shell. Unlike the original, they signal only the process that they started.
 */
final class LaunchLines {
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./:@%+,=-]+");
    private static final Pattern LOGIN = Pattern.compile("\\w[\\w.:@%-]*");

    private final SetupContext context;
    private final Scope run;
    private final String file;
    private final String control;
    private final String workDir;
    private final String connection;

    /** @param control {@code -dim}, {@code -sctrl} or nothing */
    LaunchLines(SetupContext context, String file, String control, String launcherDir, String connection) {
        this.context = context;
        this.file = file;
        this.control = context.isControlled() ? control : "";
        this.connection = connection;
        // For a launcher, the node variables count all contexts.
        SetupContext counted =
                context.renumbered(context.index(), context.file().contexts().size());
        run = new Configuration(counted, SettingsStore.inMemory()).run();
        workDir = run.get(LauncherKeys.WORK_DIR.withDefault(launcherDir));
    }

    String of(String mode) {
        return switch (mode) {
            case "test" -> ssh(test());
            case "copy" -> isCopied() ? scp() + " " + local(file) + " " + remote(setupThere()) : "echo noop";
            case "start", "run" -> ssh(start(mode.equals("run")));
            case "conn" -> fetchConnection();
            case "stop" -> ssh(signal("INT", "Stop"));
            case "kill" -> ssh(signal("TERM", "Kill"));
            default ->
                throw new DabcException("unknown mode " + mode + "; it is test, copy, start, run, conn, stop or kill");
        };
    }

    private List<String> preparation() {
        List<String> steps = new ArrayList<>(List.of(run.get(LauncherKeys.INIT)));
        String system = run.get(LauncherKeys.SYSTEM_DIR);
        String here = System.getenv().getOrDefault("DABCSYS", System.getProperty("dabc.home", ""));
        steps.add(system.isEmpty() ? "test -n \"$DABCSYS\" || DABCSYS=" + quoted(here) : "DABCSYS=" + quoted(system));
        steps.add("export DABCSYS");
        return steps;
    }

    private List<String> test() {
        List<String> steps = preparation();
        steps.add(run.get(LauncherKeys.TEST));
        steps.add("test -d \"$DABCSYS\" || { echo DABCSYS = \"$DABCSYS\" is missing; exit 11; }");
        steps.add(enterWorkDir());
        if (!isCopied()) {
            steps.add("test -f " + quoted(setupThere()) + " || { echo " + quoted(setupThere())
                    + " is missing; exit 12; }");
        }
        steps.add("echo Test on node " + quoted(context.host()) + " done");
        return steps;
    }

    private List<String> start(boolean atOnce) {
        List<String> steps = preparation();
        String userDir = run.get(LauncherKeys.USER_DIR);
        if (!userDir.isEmpty()) {
            steps.add("export DABCUSERDIR=" + quoted(userDir));
        }
        String libraries = run.get(LauncherKeys.LIBRARY_PATH);
        if (!libraries.isEmpty()) {
            steps.add("export LD_LIBRARY_PATH=" + quoted(libraries) + "\"${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}\"");
        }
        steps.add(enterWorkDir());
        if (isMaster() && !connection.isEmpty()) {
            steps.add("rm -f -- " + quoted(connection));
        }
        steps.add("echo $$ > " + pidFile());
        String debugger = run.get(LauncherKeys.DEBUGGER);
        steps.add("exec " + (debugger.isEmpty() ? "" : debugger + " ") + "\"$DABCSYS\"/bin/dabc_run " + nodeArguments()
                + (atOnce ? " -run" : ""));
        return steps;
    }

    private String nodeArguments() {
        boolean otherFile = !run.get(LauncherKeys.OTHER_SETUP).isEmpty();
        List<Object> words = new ArrayList<>(
                List.of(setupThere(), "-cfgid", otherFile ? run.get(LauncherKeys.OTHER_CONTEXT) : context.index()));
        if (control.equals("-dim")) {
            String node =
                    run.get(LauncherKeys.DNS_NODE.withDefault(System.getenv().getOrDefault("DIM_DNS_NODE", "")));
            if (node.isEmpty()) {
                throw run.problem("-dim needs DIM_DNS_NODE, in <Run> or in the environment");
            }
            int port = run.get(LauncherKeys.DNS_PORT);
            words.addAll(List.of(control, port == 0 ? node : node + ":" + port));
        } else if (!control.isEmpty()) {
            words.add(control);
        }
        words.addAll(List.of("-nodeid", context.nodeId(), "-numnodes", context.clusterSize()));
        if (!control.equals("-dim") && !connection.isEmpty()) {
            words.addAll(List.of("-conn", connection));
        }
        return words.stream().map(word -> quoted(word.toString())).collect(Collectors.joining(" "));
    }

    private List<String> signal(String signal, String what) {
        // The id may have passed to another process since, which then works elsewhere or is no node.
        String isOurs = "test /proc/\"$pid\"/cwd -ef . && grep -qs dabc_run /proc/\"$pid\"/cmdline";
        return List.of(
                enterWorkDir(),
                "test -f " + pidFile() + " && read pid < " + pidFile() + " && " + isOurs + " && kill -" + signal
                        + " \"$pid\"",
                isCopied() ? "rm -f -- " + quoted(setupThere()) : "",
                "echo " + what + " on node " + quoted(context.host()) + " done");
    }

    private String fetchConnection() {
        if (!isMaster() || connection.isEmpty()) {
            throw new DabcException(
                    isMaster()
                            ? "-mode conn needs -conn"
                            : "only the first controlled context has an address to fetch, and none with -dim");
        }
        return scp() + " " + remote(connection);
    }

    private boolean isMaster() {
        return context.isControlled() && context.nodeId() == 0 && !control.equals("-dim");
    }

    private boolean isCopied() {
        return run.get(LauncherKeys.COPY_SETUP)
                && run.get(LauncherKeys.OTHER_SETUP).isEmpty();
    }

    private String setupThere() {
        return isCopied() ? numbered("") : run.get(LauncherKeys.OTHER_SETUP.withDefault(file));
    }

    private String numbered(String suffix) {
        return String.format(
                Locale.ROOT, "node%03d_%s%s", context.index(), Path.of(file).getFileName(), suffix);
    }

    private String pidFile() {
        return quoted("." + numbered(".pid"));
    }

    private String enterWorkDir() {
        return workDir.isEmpty() ? "" : "cd -- " + quoted(workDir) + " || exit 12";
    }

    private String ssh(List<String> steps) {
        return "ssh -x" + options("-p") + " " + login() + " "
                + steps.stream()
                        .map(step -> step.replaceFirst("[;\\s]+$", ""))
                        .filter(step -> !step.isEmpty())
                        .collect(Collectors.joining("; "));
    }

    private String scp() {
        return "scp -q" + options("-P");
    }

    private String options(String portOption) {
        int port = run.get(LauncherKeys.PORT);
        int timeout = run.get(LauncherKeys.TIMEOUT);
        return (port == 0 ? "" : " " + portOption + " " + port) + (timeout == 0 ? "" : " -o ConnectTimeout=" + timeout);
    }

    private String login() {
        String user = run.get(LauncherKeys.USER);
        String login = (user.isEmpty() ? "" : user + "@") + context.host();
        if (!LOGIN.matcher(login).matches()) {
            throw context.element().problem("\"" + login + "\" is not an account and host that ssh can take");
        }
        return login;
    }

    private String remote(String name) {
        return login() + ":" + forScp(workDir.isEmpty() ? name : workDir + "/" + name);
    }

    private static String local(String name) {
        return forScp(name.contains(":") && !name.startsWith("/") ? "./" + name : name);
    }

    /** No shell reads the words of an scp command, so quotes could not protect them. */
    private static String forScp(String path) {
        if (!PLAIN_WORD.matcher(path.replaceFirst("^~", "")).matches()) {
            throw new DabcException(
                    "\"" + path + "\" cannot go into an scp command: it holds a space or a special character");
        }
        return path;
    }

    private static String quoted(String word) {
        if (word.startsWith("~/")) {
            return "~" + quoted(word.substring(1));
        }
        return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
