package dabc.gui.internal.panel;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The MBS form with its defaults filled in, and what is there of the things that it names.
 *
 * @param nodes how many a launch brings; 0 if the form does not say
 * @param lacking by script, why it cannot be run; empty if nothing is known to be missing
 */
record MbsSite(Master master, String systemPath, String userPath, int nodes, Map<String, String> lacking) {
    static final String START_SEVERAL = "prmstartup.sc";
    static final String START_SINGLE = "dimstartup.sc";
    static final String CLEAN_UP = "prmshutdown.sc";

    static final Entry MASTER = new Entry("MbsMaster", "MBS master node", "MBS Master", Entry.Type.HOST);
    static final Entry USER_PATH = new Entry("MbsUserPath", "MBS user path", "MBS User path", Entry.Type.TEXT);
    static final Entry SYSTEM_PATH = new Entry("MbsSystemPath", "MBS system path", "MBS system path", Entry.Type.TEXT);
    static final Entry STARTUP = new Entry("MbsStartup", "MBS startup procedure", "Startup script", Entry.Type.TEXT);
    static final Entry SHUTDOWN =
            new Entry("MbsShutdown", "MBS shutdown procedure", "Shutdown script", Entry.Type.TEXT);
    static final Entry COMMAND = new Entry("MbsCommand", "MBS command", "Script command", Entry.Type.TEXT);
    static final Entry SERVERS =
            new Entry("MbsServers", "MBS servers (nodes + 1)", "%Number of required DIM servers%", Entry.Type.COUNT);
    static final List<Entry> ENTRIES = List.of(MASTER, USER_PATH, SYSTEM_PATH, STARTUP, SHUTDOWN, COMMAND, SERVERS);

    /** Asks the disk and the DNS. Without a system path nothing is launched, least of all the stand-in by mistake. */
    static MbsSite of(Form form, Surroundings around) {
        Master master = new Master(form.get(MASTER, "localhost"), around.variable("DABC_RSH", "rsh"), around);
        String typed = form.get(SYSTEM_PATH, around.variable("MBSROOT", ""));
        String system = typed.isEmpty() ? "" : master.path(typed);
        String user = master.path(form.get(USER_PATH, usualUserPath(master, around)));
        int servers = Integer.parseInt(form.get(SERVERS, "0"));
        return new MbsSite(
                master,
                system,
                user,
                servers > 1 ? servers - 1 : servers,
                Stream.of(START_SEVERAL, START_SINGLE, CLEAN_UP)
                        .collect(Collectors.toMap(
                                script -> script,
                                script -> Action.firstOf(
                                        Action.when(system.isEmpty(), "the form names no MBS system path"),
                                        master.lacksDirectory(user),
                                        master.lacks(system, script)))));
    }

    /** An MBS node does not share this machine's directories. */
    static String usualUserPath(Master master, Surroundings around) {
        return master.isHere ? around.workingDirectory().toAbsolutePath().toString() : "~";
    }

    String cannotRun(String script) {
        return lacking.getOrDefault(script, "");
    }

    List<String> command(String script, String token) {
        return master.script(
                systemPath,
                script,
                switch (script) {
                    case START_SEVERAL -> List.of(systemPath, userPath, master.nameServer(), master.ownName(), token);
                    case START_SINGLE -> List.of(systemPath, userPath, master.nameServer(), token);
                    default -> List.of(systemPath, userPath);
                });
    }
}
