package dabc.gui.internal.panel;

import dabc.core.DabcException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.w3c.dom.Element;

/**
 * The DABC form with its defaults filled in, and what is there of the things that it names.
 *
 * @param contexts the names of the setup's controlled contexts; none if they cannot be known
 * @param servers how many nodes a launch brings; 0 if that cannot be known
 * @param cannotLaunch empty if nothing is known to be missing
 */
record DabcSite(
        Master master,
        String systemPath,
        String userPath,
        String setup,
        List<String> contexts,
        int servers,
        String cannotLaunch,
        String cannotEnd) {
    static final String STARTUP = "dabcstartup.sh";
    static final String SHUTDOWN = "dabcshutdown.sh";

    static final Entry MASTER = new Entry("DabcMaster", "DABC master node", "DABC Master", Entry.Type.HOST);
    static final Entry NAME = new Entry("DabcName", "DABC master name", "DABC Name", Entry.Type.TEXT);
    static final Entry USER_PATH = new Entry("DabcUserPath", "DABC user path", "DABC user path", Entry.Type.TEXT);
    static final Entry SYSTEM_PATH =
            new Entry("DabcSystemPath", "DABC system path", "DABC system path", Entry.Type.TEXT);
    static final Entry SETUP = new Entry("DabcSetup", "DABC setup file", "DABC setup file", Entry.Type.TEXT);
    static final Entry SCRIPT = new Entry("DabcScript", "DABC shell script", "DABC Script", Entry.Type.TEXT);
    static final Entry SERVERS =
            new Entry("DabcServers", "DABC servers", "%Number of required DIM servers%", Entry.Type.COUNT);
    static final List<Entry> ENTRIES = List.of(MASTER, NAME, USER_PATH, SYSTEM_PATH, SETUP, SCRIPT, SERVERS);

    /** Asks the disk and the DNS. */
    static DabcSite of(Form form, Surroundings around) {
        Master master = new Master(form.get(MASTER, "localhost"), around.variable("DABC_SSH", "ssh"), around);
        String system = master.path(
                form.get(SYSTEM_PATH, around.installation().toAbsolutePath().toString()));
        String user = master.path(
                form.get(USER_PATH, around.workingDirectory().toAbsolutePath().toString()));
        String typed = form.get(SETUP);
        String setup = typed.startsWith("~/") ? master.path(typed) : Master.asOperand(typed);
        Path file = Path.of(user).resolve(setup);
        String missing = Action.firstOf(
                Action.when(setup.isEmpty(), "the form names no setup file"),
                master.lacksDirectory(user),
                Action.when(master.isHere && !Files.isRegularFile(file), "the setup file " + file + " is missing"));
        List<String> contexts = master.isHere && missing.isEmpty() ? contextsOf(file) : List.of();
        int servers = Integer.parseInt(form.get(SERVERS, Integer.toString(contexts.size())));
        boolean named = servers <= contexts.size() && contexts.stream().allMatch(name -> name.matches("[\\w.+-]+"));
        return new DabcSite(
                master,
                system,
                user,
                setup,
                named ? contexts : List.of(),
                servers,
                Action.firstOf(missing, master.lacks(system, STARTUP)),
                Action.firstOf(missing, master.lacks(system, SHUTDOWN)));
    }

    /** Only a glance: the launcher reads the setup in full, and says what is wrong with it. */
    private static List<String> contextsOf(Path file) {
        Element root;
        try {
            root = XmlFiles.read(file, text -> text);
        } catch (DabcException e) {
            return List.of();
        }
        List<String> names = new ArrayList<>();
        int switchesSeen = 0;
        for (Element context : XmlFiles.children(root, "Context")) {
            List<String> switches = XmlFiles.children(context, "Run").stream()
                    .flatMap(run -> XmlFiles.children(run, "ctrl").stream())
                    .map(ctrl -> ctrl.getAttribute("value").toLowerCase(Locale.ROOT))
                    .filter(List.of("true", "false")::contains)
                    .toList();
            switchesSeen += switches.size();
            if (!switches.contains("false")) {
                names.add(context.getAttribute("name"));
            }
        }
        // A switch in the defaults or in a variable would take the whole reader to resolve.
        return switchesSeen == root.getElementsByTagName("ctrl").getLength() ? names : List.of();
    }

    /** Whether a node is one that the setup starts, as far as that is known. */
    boolean has(DabcNode node) {
        return contexts.isEmpty() || contexts.contains(node.name());
    }

    List<String> command(String script, String... more) {
        List<String> arguments =
                new ArrayList<>(List.of(systemPath, userPath, setup, master.nameServer(), master.host));
        arguments.addAll(List.of(more));
        return master.script(systemPath, script, arguments);
    }
}
