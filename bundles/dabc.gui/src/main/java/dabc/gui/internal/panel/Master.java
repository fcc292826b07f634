package dabc.gui.internal.panel;

import dabc.core.control.Member;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The machine on which a panel's scripts run, and the command lines that get them there. */
final class Master {
    /** Begins the last line of a remote script, because rsh does not pass an exit code on. */
    static final String EXIT_MARK = "dabc-panel-exit-code ";

    /** Takes the system path, the script's name and its arguments. */
    private static final String FIND_AND_RUN = "s=$1; n=$2; shift; shift;"
            + " for f in \"$s/bin/$n\" \"$s/script/$n\"; do if [ -f \"$f\" ]; then exec \"$f\" \"$@\"; fi; done;"
            + " echo \"there is no $n in $s/bin or $s/script\"; exit 127";

    private static final String USUAL_DNS_PORT = "2505";

    final String host;
    final boolean isHere;
    private final String user;
    private final List<String> remoteShell;
    private final Surroundings around;

    /**
     * May ask the DNS.
     *
     * @param address a checked {@code [user@]host}
     */
    Master(String address, String remoteShell, Surroundings around) {
        int at = address.indexOf('@');
        String own = System.getProperty("user.name");
        this.around = around;
        this.remoteShell = List.of(remoteShell.split("\\s+"));
        host = address.substring(at + 1);
        isHere = (at < 0 || address.substring(0, at).equals(own)) && Member.isThisMachine(host);
        // Naming one's own account would override what the ssh configuration says.
        String usual = around.variable("USER", own);
        user = at >= 0 ? address.substring(0, at) : usual.equals(own) || usual.startsWith("-") ? "" : usual;
    }

    /** Here, a relative path is looked for in the working directory and then, as over ssh, in the home directory. */
    String path(String typed) {
        if (!isHere) {
            return asOperand(typed);
        }
        Path home = Path.of(around.variable("HOME", System.getProperty("user.home")));
        if (typed.equals("~") || typed.startsWith("~/")) {
            return home.resolve("." + typed.substring(1)).normalize().toString();
        }
        Path near = around.workingDirectory().resolve(typed).toAbsolutePath();
        return (Files.notExists(near) && Files.exists(home.resolve(typed)) ? home.resolve(typed) : near).toString();
    }

    /** A file's name that no program takes for an option. */
    static String asOperand(String name) {
        return name.startsWith("-") ? "./" + name : name;
    }

    /** Empty if the script is there, or if the machine is another one, which is only asked when a button is pressed. */
    String lacks(String systemPath, String script) {
        if (!isHere) {
            return "";
        }
        Optional<Path> found = List.of("bin", "script").stream()
                .map(folder -> Path.of(systemPath, folder, script))
                .filter(Files::isRegularFile)
                .findFirst();
        return found.map(file -> Files.isExecutable(file) ? "" : file + " is not executable")
                .orElse("there is no " + script + " in " + systemPath + "/bin or " + systemPath + "/script");
    }

    String lacksDirectory(String path) {
        return Action.when(isHere && !Files.isDirectory(Path.of(path)), "the user path " + path + " is missing");
    }

    /** The name server as the scripts take it. Programs of 2009 may not know of ports, so the usual one is left out. */
    String nameServer() {
        String given = around.experiment().nameServer();
        String reachable = isHere ? given : given.replaceFirst("^(localhost|127\\.[0-9.]+)(?=:)", ownName());
        return reachable.replaceFirst(":" + USUAL_DNS_PORT + "$", "");
    }

    /** The name by which the master knows this machine. */
    String ownName() {
        try {
            return isHere ? "localhost" : InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return around.variable("HOST", "localhost");
        }
    }

    /** The command line for a script of the installation at this system path. */
    List<String> script(String systemPath, String name, List<String> arguments) {
        List<String> words = new ArrayList<>(List.of(systemPath, name));
        words.addAll(arguments);
        return shell(FIND_AND_RUN, words);
    }

    /** The command line for shell text, which gets the arguments as {@code $1} and so on, whatever is in them. */
    List<String> shell(String text, List<String> arguments) {
        List<String> words = new ArrayList<>(List.of("sh", "-c", text, "sh"));
        words.addAll(arguments);
        if (isHere) {
            return words;
        }
        words.addAll(0, List.of("sh", "-c", "\"$@\"; c=$?; echo; echo " + EXIT_MARK + "$c", "sh"));
        List<String> command = new ArrayList<>(remoteShell);
        if (remoteShell.get(0).matches("(.*/)?ssh")) {
            command.addAll(List.of("-x", "-T", "-o", "BatchMode=yes", "-o", "ConnectTimeout=10"));
        }
        command.addAll(user.isEmpty() ? List.of() : List.of("-l", user));
        command.add(host);
        command.add(words.stream().map(Master::quote).collect(Collectors.joining(" ")));
        return command;
    }

    /** One word for sh and for csh, which MBS accounts have. A leading {@code ~/} keeps its meaning. */
    static String quote(String word) {
        if (word.startsWith("~/")) {
            return "~/" + quote(word.substring(2));
        }
        return word.matches("~|[\\w./:@+,-]+")
                ? word
                : "'" + word.replace("'", "'\\''").replace("!", "'\\!'") + "'";
    }
}
