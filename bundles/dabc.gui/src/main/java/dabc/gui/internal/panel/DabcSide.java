package dabc.gui.internal.panel;

import static dabc.gui.internal.panel.Action.firstOf;
import static dabc.gui.internal.panel.Action.when;

import dabc.core.DabcException;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.gui.internal.panel.Action.Kind;
import dabc.gui.internal.panel.Action.Stage;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The DABC nodes: the DABC panel's buttons, and the steps that the combined panel shares. */
final class DabcSide implements Side {
    private final Surroundings around;
    private final Experiment experiment;
    private final Form form;
    private final Survey<DabcSite> site;

    DabcSide(Surroundings around) {
        Form read = new Form("Dabc", DabcSite.ENTRIES, around);
        this.around = around;
        experiment = around.experiment();
        form = read;
        site = new Survey<>(() -> DabcSite.of(read, around));
    }

    @Override
    public Form form() {
        return form;
    }

    @Override
    public void survey() {
        site.renew();
    }

    Crew crew() {
        return Crew.of(experiment, form.get(DabcSite.NAME));
    }

    @Override
    public List<Field> fields() {
        List<DabcNode> leaders = Crew.of(experiment, "").leaders();
        int servers = site.latest().servers();
        Map<Entry, String> hints = Map.of(
                DabcSite.MASTER,
                "localhost",
                DabcSite.NAME,
                leaders.isEmpty() ? "the controller, or every node" : Names.list(leaders),
                DabcSite.USER_PATH,
                around.workingDirectory().toAbsolutePath().toString(),
                DabcSite.SYSTEM_PATH,
                around.installation().toAbsolutePath().toString(),
                DabcSite.SERVERS,
                servers == 0 ? "as many as come up" : Integer.toString(servers));
        return form.fields(entry -> hints.getOrDefault(entry, ""));
    }

    @Override
    public List<String> problems() {
        DabcSite now = site.latest();
        Crew crew = crew();
        boolean launches = !now.setup().isEmpty();
        return List.of(
                form.problem(),
                when(launches, now.cannotLaunch()),
                when(launches, now.cannotEnd()),
                Names.are(crew.lost(), "lost"));
    }

    List<Action> actions() {
        Crew crew = crew();
        return List.of(
                new Action(
                        Kind.LAUNCH,
                        "Starts the setup's nodes that are not up, and waits for them",
                        whyNotLaunch(),
                        false,
                        List.of(launch(), awaitLaunch())),
                new Action(
                        Kind.CONFIGURE,
                        "Makes and connects the modules, until all nodes are Ready",
                        crew.whyNotConfigure(),
                        false,
                        List.of(configure(), enable())),
                new Action(Kind.START, "Starts taking data", crew.whyNotStart(), false, List.of(start())),
                new Action(Kind.STOP, "Pauses the run; queued data stays", crew.whyNotStop(), false, List.of(stop())),
                new Action(
                        Kind.HALT,
                        "Drains the data, closes the files and removes the modules",
                        crew.whyNotHalt(),
                        crew.isRunning(),
                        List.of(halt(), haltWorkers())),
                new Action(Kind.EXIT, "Halts the nodes, and ends their processes", whyNotExit(crew), true, exit()),
                new Action(
                        Kind.KILL, "Ends the setup's processes by force; data may be lost", cannotEnd(), true, kill()),
                script());
    }

    Action script() {
        DabcSite now = site.latest();
        return ShellButton.of(Kind.SCRIPT, form, DabcSite.SCRIPT, now.master(), now.userPath(), around);
    }

    String cannotLaunch() {
        return site.latest().cannotLaunch();
    }

    String cannotEnd() {
        return site.latest().cannotEnd();
    }

    String whyNotLaunch() {
        return firstOf(cannotLaunch(), when(isLaunched(), "all nodes are up"));
    }

    String whyNotExit(Crew crew) {
        return when(!cannotEnd().isEmpty(), crew.absence());
    }

    private List<DabcNode> launched(DabcSite now) {
        return Crew.those(DabcNode.all(experiment), node -> node.isUp() && now.has(node));
    }

    boolean isLaunched() {
        DabcSite now = site.latest();
        return now.servers() > 0 && launched(now).size() >= now.servers();
    }

    Stage launch() {
        return new Stage("Run " + DabcSite.STARTUP, sequence -> {
            DabcSite now = site.latest();
            if (isLaunched()) {
                sequence.skip("all nodes are up");
            } else {
                new Script(DabcSite.STARTUP, now.master(), around)
                        .launch(sequence, now.command(DabcSite.STARTUP), this::isLaunched);
            }
        });
    }

    Stage awaitLaunch() {
        return new Stage("Wait for the DABC nodes", sequence -> {
            DabcSite now = site.latest();
            Arrivals arrivals = new Arrivals("DABC", now.servers(), now.contexts(), experiment.nameServer());
            List<DabcNode> before = DabcNode.all(experiment);
            sequence.await(() -> {
                List<DabcNode> up = launched(now);
                String failed = Names.are(
                        Crew.those(
                                up, node -> node.hasFailed() && !node.in(before).hasFailed()),
                        "in Failure");
                if (!failed.isEmpty()) {
                    throw new DabcException(failed + "; the log says why");
                }
                return arrivals.look(up.stream().map(DabcNode::name).toList());
            });
        });
    }

    Stage configure() {
        return transition("Configure the nodes", Transition.CONFIGURE, State.HALTED);
    }

    Stage enable() {
        return transition("Enable the nodes", Transition.ENABLE, State.HALTED, State.CONFIGURED);
    }

    Stage start() {
        return transition("Start the nodes", Transition.START, State.READY);
    }

    Stage stop() {
        return transition("Stop the nodes", Transition.STOP, State.RUNNING);
    }

    /** A BNET goes on without a worker that is lost or has failed, so the others must stay controllable. */
    private Stage transition(String text, Transition transition, State... from) {
        return new Stage(text, sequence -> {
            Crew crew = present();
            Predicate<DabcNode> takesPart =
                    node -> transition == Transition.STOP ? node.is(State.RUNNING, State.READY) : !node.hasFailed();
            Stream.concat(crew.lost().stream(), crew.members().stream().filter(takesPart.negate()))
                    .forEach(node -> sequence.remark(node.withState()));
            move(sequence, transition, crew.leadersIn(from), Crew.those(crew.members(), takesPart));
        });
    }

    private Crew present() {
        Crew crew = crew();
        if (!crew.absence().isEmpty()) {
            throw new DabcException(crew.absence());
        }
        return crew;
    }

    private void move(Sequence sequence, Transition transition, List<DabcNode> commanded, List<DabcNode> watched) {
        if (commanded.isEmpty()) {
            sequence.skip("no node needs it");
        } else {
            new Move(experiment, transition, watched).make(sequence, commanded);
        }
    }

    /** Also those that show Halted, as they may be in the middle of DoConfigure. */
    Stage halt() {
        return new Stage("Halt the nodes", sequence -> {
            List<DabcNode> leaders = present().leaders();
            move(sequence, Transition.HALT, leaders, leaders);
        });
    }

    /** Only if any needs it. */
    Stage haltIfConfigured(Predicate<DabcNode> concerned) {
        return new Stage("Halt the nodes", sequence -> {
            List<DabcNode> busy = Crew.those(crew().only(concerned).leaders(), node -> !node.is(State.HALTED));
            move(sequence, Transition.HALT, busy, busy);
        });
    }

    /** A controller that has failed or was started anew leaves workers behind. */
    Stage haltWorkers() {
        return haltWorkers(node -> true);
    }

    private Stage haltWorkers(Predicate<DabcNode> concerned) {
        return new Stage("Halt the remaining workers", sequence -> {
            List<DabcNode> left = Crew.those(crew().only(concerned).workers(), node -> !node.is(State.HALTED));
            move(sequence, Transition.HALT, left, left);
        });
    }

    /** Halting comes first, because only the controller drains a BNET in order. */
    List<Stage> exit() {
        DabcSite now = site.latest();
        Stage script = new Stage("Run " + DabcSite.SHUTDOWN, sequence -> {
            experiment.expectDepartures();
            if (now.cannotEnd().isEmpty()) {
                new Script(DabcSite.SHUTDOWN, now.master(), around)
                        .run(sequence, now.command(DabcSite.SHUTDOWN, "stop"));
            } else {
                sequence.skip(now.cannotEnd());
            }
        });
        // The script ends only what the launcher has started.
        Stage rest = new Stage("Shut down the nodes that are left", sequence -> {
            List<DabcNode> left = crew().only(now::has).members();
            List<CompletableFuture<Void>> replies = left.stream()
                    .map(node -> experiment.send(node.prefix() + "/Shutdown", "", sequence.who))
                    .toList();
            Departures.await(sequence, left, replies, this::isUp);
        });
        return List.of(haltIfConfigured(now::has), haltWorkers(now::has), script, rest);
    }

    List<Stage> kill() {
        DabcSite now = site.latest();
        return List.of(
                new Stage("Run " + DabcSite.SHUTDOWN + " kill", sequence -> {
                    if (!now.cannotEnd().isEmpty()) {
                        throw new DabcException(now.cannotEnd());
                    }
                    experiment.expectDepartures();
                    new Script(DabcSite.SHUTDOWN, now.master(), around)
                            .run(sequence, now.command(DabcSite.SHUTDOWN, "kill"));
                }),
                new Stage(
                        "Wait until the nodes have gone",
                        sequence -> Departures.awaitKilled(
                                sequence, crew().only(now::has).members(), this::isUp, around.patience())));
    }

    private Predicate<DabcNode> isUp() {
        List<DabcNode> all = DabcNode.all(experiment);
        return node -> node.in(all).isUp();
    }
}
