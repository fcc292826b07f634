package dabc.shell.internal;

import dabc.core.DabcException;
import dabc.core.control.Member;
import dabc.core.control.RemoteNodes;
import java.util.List;
import java.util.function.Supplier;

/** Which of a name server's nodes the commands go to. Any thread. */
final class Selection implements Supplier<Target> {
    private final RemoteNodes remote;
    private volatile Target chosen;

    /** @param name empty for the only node, or else for all */
    Selection(RemoteNodes remote, String name) {
        this.remote = remote;
        chosen = name.isEmpty() ? usual() : named(name);
    }

    @Override
    public Target get() {
        return chosen;
    }

    List<Verb> verbs() {
        return List.of(
                Verb.plain(
                        "nodes",
                        "The nodes of the name server, and their states",
                        arguments -> find().stream().map(Selection::lineOf).toList()),
                new Verb("node", "NAME|NUMBER|all", 1, 1, "Chooses where the commands go", arguments -> {
                    chosen = named(arguments.get(0));
                    return List.of();
                }));
    }

    private static String lineOf(RemoteTarget node) {
        Member member = node.member();
        String start = member.id() + "  " + member.name() + "  " + member.host() + "  ";
        try {
            return start + node.stateLabel();
        } catch (DabcException e) {
            return start + e.getMessage();
        }
    }

    private Target usual() {
        List<RemoteTarget> all = find();
        return all.size() == 1 ? all.get(0) : new AllTargets(this::find);
    }

    private Target named(String name) {
        List<RemoteTarget> all = find();
        if (name.equals(AllTargets.NAME)) {
            return new AllTargets(this::find);
        }
        List<RemoteTarget> fitting = all.stream()
                .filter(node -> node.name().equals(name)
                        || name.equals(Integer.toString(node.member().id())))
                .toList();
        if (fitting.size() != 1) {
            throw new DabcException((fitting.isEmpty() ? "there is no node " : "several nodes are called ") + name
                    + "; the nodes are " + all.stream().map(RemoteTarget::name).toList());
        }
        return fitting.get(0);
    }

    private List<RemoteTarget> find() {
        List<Member> members = RemoteTarget.await(remote.find(RemoteTarget.QUESTION));
        if (members.isEmpty()) {
            throw new DabcException("the name server knows no DABC node");
        }
        return members.stream().map(member -> new RemoteTarget(remote, member)).toList();
    }
}
