package dabc.gui.internal.panel;

import static dabc.gui.internal.panel.Action.firstOf;
import static dabc.gui.internal.panel.Action.when;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The MBS nodes at one moment. MBS has no states, so its task lists and state records have to tell.
 *
 * @param commands those of the prompters or dispatchers that may be meant; it takes exactly one
 */
record MbsNodes(
        List<String> commands,
        boolean hasPrompter,
        Map<String, Optional<String>> tasks,
        Map<String, Optional<String>> acquisition) {
    static final String TASKS = "/MSG/TaskList";
    static final String ACQUISITION = "/Acquisition/State";
    static final String RUN_MODE = "/RunMode/State";

    /** The task that a startup procedure starts last. */
    static final Predicate<String> CONFIGURED = list -> hasTask(list, "Daq_rate");

    static final Predicate<String> RUNNING = state -> state.contains("Running");

    static MbsNodes of(Experiment experiment, String masterHost) {
        Map<String, Optional<String>> tasks = byNode(experiment, TASKS);
        Map<String, Optional<String>> prompters = byNode(experiment, "/PRM/NodeList");
        String master = masterHost.toUpperCase(Locale.ROOT);
        List<String> commands = experiment.commands("/MbsCommand");
        commands = narrow(commands, name -> nodeOf(name).equals(master) || master.startsWith(nodeOf(name) + "."));
        commands = narrow(commands, name -> prompters.containsKey(nodeOf(name)));
        commands = narrow(commands, name -> name.contains("PRM/"));
        return new MbsNodes(
                commands,
                prompters.values().stream().anyMatch(Optional::isPresent),
                tasks,
                byNode(experiment, ACQUISITION));
    }

    private static List<String> narrow(List<String> names, Predicate<String> better) {
        List<String> some = names.stream().filter(better).toList();
        return some.isEmpty() ? names : some;
    }

    /** Of {@code DABC/NODE/MSG/TaskList} or {@code DABC/NODE:PRM/MbsCommand}. */
    private static String nodeOf(String name) {
        return name.replaceFirst("^DABC/", "").replaceFirst("[:/].*", "");
    }

    static Map<String, Optional<String>> byNode(Experiment experiment, String item) {
        Map<String, Optional<String>> texts = new TreeMap<>();
        experiment.texts(item).forEach((name, text) -> {
            if (name.endsWith(item)) {
                texts.put(nodeOf(name), text);
            }
        });
        return texts;
    }

    /** The nodes whose text is there, and passes the test. */
    static List<String> where(Map<String, Optional<String>> texts, Predicate<String> test) {
        return texts.entrySet().stream()
                .filter(node -> node.getValue().filter(test).isPresent())
                .map(Map.Entry::getKey)
                .toList();
    }

    static boolean hasTask(String list, String task) {
        return List.of(list.toLowerCase(Locale.ROOT).split("\\W+")).contains(task.toLowerCase(Locale.ROOT));
    }

    List<String> up() {
        return where(tasks, list -> true);
    }

    List<String> lost() {
        return Names.without(List.copyOf(tasks.keySet()), up());
    }

    /** Empty if there is one system to command. */
    String absence() {
        return firstOf(
                when(up().isEmpty(), "no MBS node is up"),
                when(commands.isEmpty(), "no MBS prompter or dispatcher is up"),
                when(commands.size() > 1, "several MBS systems are up; name the master node of one"));
    }

    boolean isRunning() {
        return !where(acquisition, RUNNING).isEmpty();
    }

    /** Empty if the startup procedure has run on all nodes. */
    String whyNotReady() {
        return firstOf(absence(), Names.are(where(tasks, CONFIGURED.negate()), "not configured"));
    }

    String whyNotConfigure() {
        return firstOf(
                absence(),
                when(isRunning(), "the acquisition is running"),
                when(whyNotReady().isEmpty(), "MBS is configured already"));
    }

    String whyNotStart() {
        boolean allRun = where(acquisition, RUNNING).containsAll(up());
        return firstOf(whyNotReady(), when(allRun, "the acquisition is running already"));
    }

    String whyNotStop() {
        return firstOf(absence(), when(!isRunning(), "the acquisition is not running"));
    }

    /** A startup procedure that broke off leaves tasks behind, though not the last. */
    String whyNotHalt() {
        Predicate<String> idle = list -> list.matches("(?i)(\\W|Dispatch|Msg_log|Prompt)*+");
        return firstOf(absence(), when(where(tasks, idle.negate()).isEmpty(), "no MBS task is left to end"));
    }
}
