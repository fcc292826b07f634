package dabc.gui.internal.panel;

import static dabc.gui.internal.panel.Action.firstOf;
import static dabc.gui.internal.panel.Action.when;

import dabc.gui.internal.panel.Action.Kind;
import dabc.gui.internal.panel.Action.Stage;
import java.util.List;
import java.util.stream.Stream;

/** The buttons of the panel for MBS front-ends with DABC event builders. */
record Combined(DabcSide dabc, MbsSide mbs) {
    List<Action> actions() {
        Crew crew = dabc.crew();
        MbsNodes nodes = mbs.nodes();
        boolean running = crew.isRunning() || nodes.isRunning();
        String notReady = firstOf(nodes.whyNotReady(), crew.whyNotReady());
        return List.of(
                launch(crew, nodes),
                new Action(
                        Kind.CONFIGURE,
                        "Runs the MBS startup procedure, sets MBS to DABC, and makes the DABC nodes Ready",
                        firstOf(
                                nodes.absence(),
                                crew.absence(),
                                when(running, "the run is under way"),
                                when(notReady.isEmpty(), "MBS and DABC are configured already")),
                        false,
                        List.of(
                                dabc.haltIfConfigured(node -> true),
                                mbs.configure(),
                                mbs.enableDabc(),
                                dabc.configure(),
                                dabc.enable())),
                new Action(
                        Kind.START,
                        "Starts the MBS acquisition, and then DABC",
                        firstOf(notReady, both(nodes.whyNotStart(), crew.whyNotStart(), "the run is under way")),
                        false,
                        List.of(mbs.start(), dabc.start())),
                new Action(
                        Kind.STOP,
                        "Stops the MBS acquisition, and then DABC",
                        both(nodes.whyNotStop(), crew.whyNotStop(), "nothing is running"),
                        false,
                        List.of(mbs.stop(), dabc.stop())),
                new Action(
                        Kind.HALT,
                        "Halts DABC, and runs the MBS shutdown procedure",
                        both(nodes.whyNotHalt(), crew.whyNotHalt(), "there is nothing to halt"),
                        running,
                        List.of(mbs.lastStop(), dabc.halt(), dabc.haltWorkers(), mbs.halt())),
                new Action(
                        Kind.EXIT,
                        "Halts and ends the DABC nodes, and ends all MBS tasks",
                        both(nodes.absence(), dabc.whyNotExit(crew), "nothing is up"),
                        true,
                        join(List.of(mbs.lastStop()), join(dabc.exit(), mbs.exit()))),
                new Action(
                        Kind.KILL,
                        "Ends the DABC setup's processes and all MBS tasks by force; data may be lost",
                        both(mbs.cannotRun(MbsSite.CLEAN_UP), dabc.cannotEnd(), dabc.cannotEnd()),
                        true,
                        join(dabc.kill(), mbs.cleanUp())),
                mbs.show(nodes),
                dabc.script(),
                mbs.script(Kind.MBS_SCRIPT));
    }

    /** A side that is up needs no form. */
    private Action launch(Crew crew, MbsNodes nodes) {
        boolean mbsUp = mbs.isLaunched(nodes);
        boolean dabcUp = dabc.isLaunched()
                || (!dabc.cannotLaunch().isEmpty() && crew.absence().isEmpty());
        List<Stage> scripts = List.of(mbs.awaitPorts(), mbs.launch(MbsSite.START_SEVERAL));
        List<Stage> waits = List.of(mbs.awaitLaunch(MbsSite.START_SEVERAL));
        return new Action(
                Kind.LAUNCH,
                "Starts the DABC nodes and the MBS prompter, and waits for all",
                firstOf(
                        when(mbsUp && dabcUp, "MBS and DABC are up"),
                        when(!dabcUp, dabc.cannotLaunch()),
                        when(!mbsUp, mbs.cannotRun(MbsSite.START_SEVERAL))),
                false,
                dabcUp
                        ? join(scripts, waits)
                        : join(join(List.of(dabc.launch()), scripts), join(List.of(dabc.awaitLaunch()), waits)));
    }

    /** The reason, if neither side allows the button. */
    private static String both(String mbsReason, String dabcReason, String reason) {
        return when(!mbsReason.isEmpty() && !dabcReason.isEmpty(), reason);
    }

    private static List<Stage> join(List<Stage> first, List<Stage> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
