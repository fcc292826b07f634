package dabc.gui.internal.panel;

import static dabc.gui.internal.panel.Action.firstOf;
import static dabc.gui.internal.panel.Action.when;

import dabc.core.DabcException;
import dabc.gui.internal.panel.Action.Kind;
import dabc.gui.internal.panel.Action.Stage;
import dabc.gui.internal.panel.Sequence.Look;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** The MBS nodes: the MBS panel's buttons, and the steps that the combined panel shares. */
final class MbsSide implements Side {
    /** A real MBS cannot take its ports while connections of its last life linger on them. */
    private static final String AWAIT_PORTS = "while netstat -an 2>/dev/null | grep TIME_WAIT"
            + " | grep -e '[.:]600[0-9] ' -e '[.:]6100 ' >/dev/null; do sleep 1; done";

    /** Deadlines grow with the nodes, so that they are never shorter than those of the 2009 GUI. */
    private static final int NODES_PER_PATIENCE = 5;

    private static final int SHARE_FOR_LAST_STOP = 4;

    private final Surroundings around;
    private final Experiment experiment;
    private final Form form;
    private final Survey<MbsSite> site;

    MbsSide(Surroundings around) {
        Form read = new Form("Mbs", MbsSite.ENTRIES, around);
        this.around = around;
        experiment = around.experiment();
        form = read;
        site = new Survey<>(() -> MbsSite.of(read, around));
    }

    @Override
    public Form form() {
        return form;
    }

    @Override
    public void survey() {
        site.renew();
    }

    MbsNodes nodes() {
        return MbsNodes.of(experiment, site.latest().master().host);
    }

    @Override
    public List<Field> fields() {
        int up = nodes().up().size();
        Map<Entry, String> hints = Map.of(
                MbsSite.MASTER,
                "localhost",
                MbsSite.USER_PATH,
                MbsSite.usualUserPath(site.latest().master(), around),
                MbsSite.SYSTEM_PATH,
                around.variable("MBSROOT", ""),
                MbsSite.STARTUP,
                "startup.scom",
                MbsSite.SHUTDOWN,
                "shutdown.scom",
                MbsSite.SERVERS,
                up == 0 ? "as many as come up" : Integer.toString(up + 1));
        return form.fields(entry -> hints.getOrDefault(entry, ""));
    }

    @Override
    public List<String> problems() {
        MbsSite now = site.latest();
        List<String> problems = new ArrayList<>(List.of(form.problem(), Names.are(nodes().lost(), "lost")));
        if (!now.systemPath().isEmpty()) {
            problems.addAll(now.lacking().values());
        }
        return problems;
    }

    List<Action> actions() {
        MbsNodes nodes = nodes();
        String command = form.get(MbsSite.COMMAND);
        return List.of(
                launchAction(Kind.LAUNCH, "Starts the prompter, and the tasks that every node needs", nodes),
                launchAction(Kind.LAUNCH_SINGLE, "Starts dispatcher and message logger of a single node", nodes),
                new Action(
                        Kind.CONFIGURE,
                        "Runs the startup procedure, until Daq_rate runs on all nodes",
                        nodes.whyNotConfigure(),
                        false,
                        List.of(configure())),
                new Action(Kind.START, "Starts the acquisition", nodes.whyNotStart(), false, List.of(start())),
                new Action(Kind.STOP, "Stops the acquisition", nodes.whyNotStop(), false, List.of(stop())),
                new Action(
                        Kind.HALT,
                        "Runs the shutdown procedure; prompter, dispatchers and message loggers stay",
                        nodes.whyNotHalt(),
                        nodes.isRunning(),
                        List.of(halt())),
                cleanUpAction(),
                show(nodes),
                new Action(
                        Kind.TYPE,
                        "Prints an event in the log",
                        nodes.whyNotReady(),
                        false,
                        List.of(order("Type event -buf -verb", true))),
                new Action(
                        Kind.COMMAND,
                        "Has the current MBS node run the command in the form",
                        firstOf(nodes.absence(), when(command.isEmpty(), "the form names no command")),
                        false,
                        List.of(order(command, false))),
                script(Kind.SCRIPT));
    }

    private Action launchAction(Kind kind, String meaning, MbsNodes nodes) {
        String script = kind == Kind.LAUNCH ? MbsSite.START_SEVERAL : MbsSite.START_SINGLE;
        return new Action(
                kind,
                meaning,
                firstOf(cannotRun(script), when(isLaunched(nodes), "MBS is up")),
                false,
                List.of(awaitPorts(), launch(script), awaitLaunch(script)));
    }

    Action cleanUpAction() {
        return new Action(
                Kind.CLEAN_UP, "Ends all MBS tasks on all nodes", cannotRun(MbsSite.CLEAN_UP), true, cleanUp());
    }

    Action show(MbsNodes nodes) {
        return new Action(
                Kind.SHOW,
                "Prints the state of the MBS acquisition in the log",
                nodes.absence(),
                false,
                List.of(order("Show acquisition", true)));
    }

    Action script(Kind kind) {
        MbsSite now = site.latest();
        return ShellButton.of(kind, form, MbsSite.COMMAND, now.master(), now.userPath(), around);
    }

    String cannotRun(String script) {
        return site.latest().cannotRun(script);
    }

    boolean isLaunched(MbsNodes nodes) {
        return !nodes.commands().isEmpty()
                && nodes.lost().isEmpty()
                && nodes.up().size() >= Math.max(1, site.latest().nodes());
    }

    Stage awaitPorts() {
        return new Stage("Wait until the MBS ports are free", sequence -> {
            Master master = site.latest().master();
            if (master.isHere || isLaunched(nodes())) {
                sequence.skip("");
            } else {
                new Script("netstat", master, around).runText(sequence, AWAIT_PORTS, List.of());
            }
        });
    }

    Stage launch(String script) {
        return new Stage("Run " + script, sequence -> {
            MbsSite now = site.latest();
            if (isLaunched(nodes())) {
                sequence.skip("MBS is up");
            } else {
                new Script(script, now.master(), around)
                        .launch(sequence, now.command(script, around.token().sign("")), () -> isLaunched(nodes()));
            }
        });
    }

    Stage awaitLaunch(String script) {
        return new Stage("Wait for the MBS nodes", sequence -> {
            int needed = script.equals(MbsSite.START_SINGLE) ? 1 : site.latest().nodes();
            Arrivals arrivals = new Arrivals("MBS", needed, List.of(), experiment.nameServer());
            sequence.await(scaled(around.patience(), needed), () -> {
                MbsNodes nodes = nodes();
                Look look = arrivals.look(MbsNodes.where(nodes.tasks(), list -> MbsNodes.hasTask(list, "Msg_log")));
                return new Look(look.detail(), firstOf(look.missing(), nodes.absence()));
            });
        });
    }

    private static Duration scaled(Duration patience, int nodes) {
        return patience.multipliedBy(1 + nodes / NODES_PER_PATIENCE);
    }

    Stage configure() {
        return new Stage("Run the MBS startup procedure", sequence -> {
            MbsNodes nodes = nodes();
            int needed = site.latest().nodes();
            if (nodes.hasPrompter() && nodes.up().size() < needed) {
                throw new DabcException("only " + nodes.up().size() + " of " + needed + " MBS nodes are up");
            }
            Goal goal = new Goal(MbsNodes.TASKS, MbsNodes.CONFIGURED, "with Daq_rate");
            reach(sequence, procedure(MbsSite.STARTUP, "startup.scom"), false, goal, around.patience());
        });
    }

    Stage enableDabc() {
        Goal goal = new Goal(MbsNodes.RUN_MODE, mode -> mode.contains("DABC"), "set to DABC");
        return new Stage(
                "Set the MBS transports to DABC",
                sequence -> reach(sequence, "enable dabc", true, goal, around.patience()));
    }

    Stage start() {
        return new Stage("Start the MBS acquisition", sequence -> {
            MbsNodes nodes = nodes();
            if (nodes.whyNotReady().isEmpty() && !nodes.whyNotStart().isEmpty()) {
                sequence.skip(nodes.whyNotStart());
            } else {
                Goal goal = new Goal(MbsNodes.ACQUISITION, MbsNodes.RUNNING, "Running");
                reach(sequence, "Start acquisition", true, goal, around.patience());
            }
        });
    }

    Stage stop() {
        return stop(around.patience());
    }

    /** Before DABC is halted, which must not wait long for an MBS that hangs. */
    Stage lastStop() {
        return stop(around.patience().dividedBy(SHARE_FOR_LAST_STOP));
    }

    private Stage stop(Duration patience) {
        return new Stage("Stop the MBS acquisition", sequence -> {
            if (nodes().isRunning()) {
                Goal goal = new Goal(MbsNodes.ACQUISITION, state -> state.contains("Stopped"), "Stopped");
                reach(sequence, "Stop acquisition", true, goal, patience);
            } else {
                sequence.skip("it is not running");
            }
        });
    }

    Stage halt() {
        Goal goal = new Goal(MbsNodes.TASKS, MbsNodes.CONFIGURED.negate(), "without Daq_rate");
        return new Stage(
                "Run the MBS shutdown procedure",
                sequence ->
                        reach(sequence, procedure(MbsSite.SHUTDOWN, "shutdown.scom"), false, goal, around.patience()));
    }

    private String procedure(Entry field, String usual) {
        return "@" + form.get(field, usual).replaceFirst("^@", "");
    }

    /** What a service of every node should show. */
    private record Goal(String item, Predicate<String> test, String words) {}

    private void reach(Sequence sequence, String line, boolean onAllNodes, Goal goal, Duration patience) {
        MbsNodes before = nodes();
        List<String> watched = before.up();
        before.lost().forEach(node -> sequence.remark(node + " is lost"));
        CompletableFuture<Void> sent = send(sequence, before, line, onAllNodes);
        sequence.await(scaled(patience, watched.size()), () -> {
            boolean wasSent = isSent(sent);
            List<String> up = MbsNodes.where(MbsNodes.byNode(experiment, MbsNodes.TASKS), list -> true);
            String lost = Names.are(Names.without(watched, up), "lost");
            if (!lost.isEmpty()) {
                throw new DabcException(lost);
            }
            Map<String, Optional<String>> texts = MbsNodes.byNode(experiment, goal.item());
            List<String> behind = Names.without(watched, MbsNodes.where(texts, goal.test()));
            return Look.of(
                    watched.size() - behind.size(),
                    watched.size(),
                    goal.words(),
                    firstOf(when(!wasSent, "the command has not gone out"), Names.are(behind, "not " + goal.words())));
        });
    }

    private CompletableFuture<Void> send(Sequence sequence, MbsNodes nodes, String line, boolean onAllNodes) {
        if (!nodes.absence().isEmpty()) {
            throw new DabcException(nodes.absence());
        }
        String prefix = when(onAllNodes && nodes.hasPrompter(), "*::");
        return experiment.send(nodes.commands().get(0), prefix + line, sequence.who);
    }

    private static boolean isSent(CompletableFuture<Void> command) {
        if (command.isDone()) {
            command.join();
        }
        return command.isDone();
    }

    /** A command whose effect cannot be seen. */
    private Stage order(String line, boolean onAllNodes) {
        return new Stage("Send " + line, sequence -> {
            CompletableFuture<Void> sent = send(sequence, nodes(), line, onAllNodes);
            sequence.await(() -> new Look("", when(!isSent(sent), "the command has not gone out")));
        });
    }

    /** The script only makes sure, so the form may lack it. */
    List<Stage> exit() {
        Stage leave = new Stage("Send exit to the MBS nodes", sequence -> {
            if (nodes().absence().isEmpty()) {
                experiment.expectDepartures();
                order("exit", true).work().perform(sequence);
            } else {
                sequence.skip(nodes().absence());
            }
        });
        List<Stage> stages = new ArrayList<>(List.of(leave));
        stages.addAll(cleanUp());
        return stages;
    }

    List<Stage> cleanUp() {
        MbsSite now = site.latest();
        return List.of(
                new Stage("Run " + MbsSite.CLEAN_UP, sequence -> {
                    if (now.cannotRun(MbsSite.CLEAN_UP).isEmpty()) {
                        experiment.expectDepartures();
                        new Script(MbsSite.CLEAN_UP, now.master(), around)
                                .run(sequence, now.command(MbsSite.CLEAN_UP, ""));
                    } else {
                        sequence.skip(now.cannotRun(MbsSite.CLEAN_UP));
                    }
                }),
                new Stage(
                        "Wait until the MBS nodes have gone",
                        sequence -> Departures.awaitKilled(
                                sequence, nodes().up(), () -> nodes().up()::contains, around.patience())));
    }
}
