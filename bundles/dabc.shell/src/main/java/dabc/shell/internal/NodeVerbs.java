package dabc.shell.internal;

import static java.util.Objects.requireNonNull;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Reading;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** The commands that drive and read a node. */
final class NodeVerbs {
    private final Supplier<Target> target;

    NodeVerbs(Supplier<Target> target) {
        this.target = target;
    }

    List<Verb> all() {
        List<Verb> verbs = new ArrayList<>();
        for (Transition transition : Transition.values()) {
            verbs.add(Verb.plain(
                    transition.name().toLowerCase(Locale.ROOT),
                    transition.command() + ", which leads to "
                            + transition.target().label(),
                    arguments -> perform(transition)));
        }
        verbs.addAll(List.of(
                Verb.plain("state", "The state, and what went wrong last", arguments -> state()),
                Verb.plain(
                        "tree",
                        "The objects, with the fill of queues and pools",
                        arguments -> Tree.lines(target.get())),
                new Verb("get", "PATH...", 1, Verb.MANY, "A parameter's value; with * or ?, a list", this::get),
                new Verb(
                        "params",
                        "[OBJECT]",
                        0,
                        1,
                        "All parameters, with units and where settings came from",
                        this::params),
                new Verb("set", "PATH VALUE", 2, 2, "Changes a setting", this::set),
                new Verb("commands", "[OBJECT]", 0, 1, "The commands that objects offer", this::commands),
                new Verb(
                        "call", "OBJECT COMMAND [NAME=VALUE...]", 2, Verb.MANY, "Runs an object's command", this::call),
                new Verb("save", "FILE", 1, 1, "Writes the setup with the present values to a new file", this::save)));
        return verbs;
    }

    private List<String> perform(Transition transition) throws InterruptedException {
        Target node = target.get();
        boolean halts = transition == Transition.HALT && !node.isIn(State.HALTED);
        // Only nodes that are known to be Halted are asked, since one that does not answer must not hold the halt up.
        boolean wasHalted = transition == Transition.HALT && !halts;
        String earlierProblem = wasHalted ? node.problem() : "";
        node.perform(transition);
        // A restarted controller ends its workers' run although it was Halted.
        halts |= wasHalted && !node.problem().equals(earlierProblem);
        // DoHalt always arrives, but a script must learn that it lost data on the way.
        if (halts && !node.problem().isEmpty()) {
            throw new DabcException(node.problem());
        }
        return List.of();
    }

    private List<String> state() {
        String state = target.get().stateLabel();
        String problem = target.get().problem();
        return problem.isEmpty() ? List.of(state) : List.of(state, "Problem: " + problem);
    }

    private List<String> get(List<String> masks) throws InterruptedException {
        Map<String, Target.Value> all = target.get().parameters();
        Target.Value single = masks.size() == 1 ? all.get(masks.get(0)) : null;
        if (single != null) {
            return List.of(single.reading().text());
        }
        return masks.stream()
                .flatMap(mask -> new PathMask(mask).require(all.keySet()).stream())
                .map(path ->
                        path + " = " + requireNonNull(all.get(path)).reading().text())
                .toList();
    }

    private List<String> params(List<String> arguments) throws InterruptedException {
        Map<String, Target.Value> all = target.get().parameters();
        List<String> lines = new ArrayList<>();
        for (String path : new PathMask(arguments.isEmpty() ? "*" : arguments.get(0)).require(all.keySet())) {
            Target.Value value = requireNonNull(all.get(path));
            String unit = value.reading() instanceof Reading.OfValue plain ? " " + plain.unit() : "";
            lines.add((path + " = " + value.reading().text() + unit).stripTrailing()
                    + (value.origin().isEmpty() ? "" : "  (from " + value.origin() + ")"));
        }
        return lines;
    }

    private List<String> set(List<String> arguments) throws InterruptedException {
        target.get().set(arguments.get(0), arguments.get(1));
        return List.of();
    }

    private List<String> commands(List<String> arguments) {
        List<Target.Entry> objects = target.get().objects().stream()
                .filter(entry -> arguments.isEmpty() || entry.path().equals(objectPath(arguments.get(0))))
                .toList();
        if (objects.isEmpty()) {
            throw new DabcException("there is no " + arguments.get(0) + " now; dabc:tree lists the objects");
        }
        List<String> lines = new ArrayList<>();
        for (Target.Entry entry : objects) {
            for (Command command : entry.commands()) {
                lines.add((entry.path().isEmpty() ? "/" : entry.path()) + " " + command.name() + ": "
                        + command.meaning());
                command.arguments().forEach(key -> lines.add("    " + key.name() + "=  " + key.meaning()));
            }
        }
        return lines;
    }

    /** The node's own path is empty, which is awkward to type. */
    static String objectPath(String typed) {
        return typed.equals("/") ? "" : typed;
    }

    private List<String> call(List<String> arguments) throws InterruptedException {
        Map<String, String> values = new LinkedHashMap<>();
        for (String argument : arguments.subList(2, arguments.size())) {
            String[] pair = argument.split("=", 2);
            if (pair.length < 2) {
                throw new DabcException("\"" + argument + "\" is not an argument; write NAME=VALUE");
            }
            values.put(pair[0], pair[1]);
        }
        Values results = target.get().execute(objectPath(arguments.get(0)), arguments.get(1), Values.from(values));
        return results.asMap().entrySet().stream()
                .map(each -> each.getKey() + " = " + each.getValue())
                .toList();
    }

    private List<String> save(List<String> arguments) {
        String file = arguments.get(0);
        try {
            Files.writeString(Path.of(file), target.get().savedSetup(), StandardOpenOption.CREATE_NEW);
        } catch (IOException | InvalidPathException e) {
            throw new DabcException("cannot write " + file + ": " + DabcException.describe(e), e);
        }
        return List.of("Saved to " + file);
    }
}
