package dabc.gui.internal.panel;

import static dabc.gui.internal.panel.Action.firstOf;
import static dabc.gui.internal.panel.Action.when;

import dabc.core.control.State;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The DABC nodes that a panel controls, at one moment.
 *
 * @param leaders those that are up and get the commands
 * @param workers those that are up and get them from a BNET controller among the leaders
 * @param absence why there is no leader; empty if there is one
 */
record Crew(List<DabcNode> leaders, List<DabcNode> workers, List<DabcNode> lost, String absence) {
    /** @param masterName the form's; if it is empty, every node leads that has no controller */
    static Crew of(Experiment experiment, String masterName) {
        List<DabcNode> all = DabcNode.all(experiment);
        List<DabcNode> up = those(all, DabcNode::isUp);
        Set<String> controllers = owners(experiment.commands("/StartFiles.App").stream());
        // A worker of 2009 does not offer the command, and one of ours may not publish the parameter.
        Set<String> workers = owners(Stream.concat(
                experiment.commands("/DiscoverWorkerConfig.App").stream(),
                experiment.texts("/IsSender.App").keySet().stream()));
        List<DabcNode> chosen = masterName.isEmpty() ? up : named(up, masterName);
        boolean led = chosen.stream().anyMatch(node -> controllers.contains(node.prefix()));
        Predicate<DabcNode> works = node -> workers.contains(node.prefix()) && !controllers.contains(node.prefix());
        // Without their controller, workers can still be stopped and halted one by one.
        boolean orphaned =
                chosen.isEmpty() && named(all, masterName).stream().anyMatch(node -> !node.isUp() && !works.test(node));
        List<DabcNode> leaders = orphaned ? those(up, works) : those(chosen, node -> !(led && works.test(node)));
        return new Crew(
                leaders,
                led ? those(up, works) : List.of(),
                those(all, node -> !node.isUp()),
                firstOf(
                        when(up.isEmpty(), "no DABC node is up"),
                        when(
                                leaders.isEmpty(),
                                "no node that is up has the master name " + masterName + "; there are "
                                        + Names.list(up))));
    }

    private static Set<String> owners(Stream<String> names) {
        return names.map(DabcNode::ownerOf).collect(Collectors.toSet());
    }

    /** The 2009 GUI takes any name that ends so, and the manual's example has an id behind it. */
    private static List<DabcNode> named(List<DabcNode> nodes, String name) {
        return Stream.of("/" + name, name, "/" + name.replaceFirst(":[0-9]+$", ""))
                .map(ending -> those(nodes, node -> node.prefix().endsWith(ending)))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    static List<DabcNode> those(List<DabcNode> nodes, Predicate<DabcNode> test) {
        return nodes.stream().filter(test).toList();
    }

    List<DabcNode> members() {
        return Stream.concat(leaders.stream(), workers.stream()).toList();
    }

    Crew only(Predicate<DabcNode> test) {
        return new Crew(those(leaders, test), those(workers, test), those(lost, test), absence);
    }

    List<DabcNode> leadersIn(State... states) {
        return those(leaders, node -> node.is(states));
    }

    boolean isRunning() {
        return members().stream().anyMatch(node -> node.is(State.RUNNING));
    }

    boolean isHalted() {
        return members().stream().allMatch(node -> node.is(State.HALTED));
    }

    private String failure() {
        return Names.are(those(leaders, DabcNode::hasFailed), "in Failure; halt first");
    }

    String whyNotConfigure() {
        return firstOf(
                absence,
                failure(),
                when(leadersIn(State.HALTED, State.CONFIGURED).isEmpty(), "the nodes are configured already"));
    }

    /** Empty if every leader is Ready or Running. */
    String whyNotReady() {
        return firstOf(
                absence,
                failure(),
                Names.are(those(leaders, node -> !node.is(State.READY, State.RUNNING)), "not Ready; configure first"));
    }

    String whyNotStart() {
        return firstOf(whyNotReady(), when(leadersIn(State.READY).isEmpty(), "the nodes are Running already"));
    }

    String whyNotStop() {
        return firstOf(absence, when(leadersIn(State.RUNNING).isEmpty(), "no node is Running"));
    }

    String whyNotHalt() {
        return firstOf(absence, when(isHalted(), "the nodes are Halted already"));
    }
}
