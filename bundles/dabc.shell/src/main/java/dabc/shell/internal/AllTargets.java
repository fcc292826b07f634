package dabc.shell.internal;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * All nodes as one. A path begins with a node's name; in {@code set} and {@code call}, with {@code *} for each node.
 *
 * @param nodes asked anew each time, because nodes come and go
 */
record AllTargets(Supplier<List<RemoteTarget>> nodes) implements Target {
    static final String NAME = "all";

    @Override
    public String name() {
        return NAME;
    }

    private List<State> states() {
        return nodes.get().stream().map(RemoteTarget::state).distinct().toList();
    }

    @Override
    public State state() {
        List<State> states = states();
        return states.stream().max(Comparator.naturalOrder()).orElseThrow();
    }

    @Override
    public boolean isIn(State wanted) {
        try {
            return nodes.get().stream().allMatch(node -> node.state() == wanted);
        } catch (DabcException unanswered) {
            return false;
        }
    }

    @Override
    public String stateLabel() {
        List<State> states = states();
        return states.size() == 1
                ? states.get(0).label()
                : nodes.get().stream()
                        .map(node -> node.name() + " " + node.stateLabel())
                        .collect(Collectors.joining(", "));
    }

    @Override
    public String problem() {
        List<String> problems = new ArrayList<>();
        for (RemoteTarget node : nodes.get()) {
            String problem = node.problem();
            if (!problem.isEmpty()) {
                problems.add(node.name() + ": " + problem);
            }
        }
        return String.join("; ", problems);
    }

    /** Workers come last: their controller knows the right order, and has usually left nothing to do. */
    @Override
    public void perform(Transition transition) {
        List<RemoteTarget> others = new ArrayList<>();
        List<RemoteTarget> workers = new ArrayList<>();
        List<String> failures = failuresOf(nodes.get(), node -> (node.isWorker() ? workers : others).add(node));
        // A node that hangs must not keep the others from ending their run and closing their files.
        if (transition != Transition.STOP && transition != Transition.HALT) {
            require(failures);
        }
        List<String> refusals = together(others, transition);
        failures.addAll(refusals);
        if (refusals.isEmpty() || transition == Transition.HALT) {
            failures.addAll(together(workers, transition));
        }
        require(failures);
    }

    private static List<String> together(List<RemoteTarget> group, Transition transition) {
        Map<RemoteTarget, CompletableFuture<Values>> answers = new LinkedHashMap<>();
        group.forEach(node -> answers.put(node, node.request(transition)));
        return failuresOf(group, node -> RemoteTarget.await(requireNonNull(answers.get(node))));
    }

    private static List<String> failuresOf(List<RemoteTarget> group, Consumer<RemoteTarget> step) {
        List<String> failures = new ArrayList<>();
        for (RemoteTarget node : group) {
            try {
                step.accept(node);
            } catch (DabcException e) {
                failures.add(node.name() + ": " + e.getMessage());
            }
        }
        return failures;
    }

    private static void require(List<String> failures) {
        if (!failures.isEmpty()) {
            throw new DabcException(String.join("; ", failures));
        }
    }

    @Override
    public List<Entry> objects() {
        return nodes.get().stream()
                .flatMap(node -> node.objects().stream()
                        .map(entry -> new Entry(
                                node.name() + (entry.path().isEmpty() ? "" : "/" + entry.path()),
                                entry.className(),
                                entry.commands())))
                .toList();
    }

    @Override
    public Map<String, Value> parameters() {
        Map<String, Value> all = new LinkedHashMap<>();
        nodes.get()
                .forEach(node -> node.parameters().forEach((path, value) -> all.put(node.name() + "/" + path, value)));
        return all;
    }

    @Override
    public void set(String path, String value) {
        require(failuresOf(chosenBy(path), node -> node.set(within(path), value)));
    }

    @Override
    public Values execute(String path, String command, Values arguments) {
        Map<String, Object> results = new LinkedHashMap<>();
        require(failuresOf(
                chosenBy(path),
                node -> node.execute(within(path), command, arguments)
                        .asMap()
                        .forEach((name, value) -> results.put(node.name() + "/" + name, value))));
        return Values.from(results);
    }

    private List<RemoteTarget> chosenBy(String path) {
        String first = path.split("/", 2)[0];
        PathMask mask = new PathMask(first.isEmpty() ? "*" : first);
        List<RemoteTarget> chosen =
                nodes.get().stream().filter(node -> mask.fits(node.name())).toList();
        if (chosen.isEmpty()) {
            throw new DabcException("there is no node " + first + "; a path begins with a node's name, or with *");
        }
        return chosen;
    }

    private static String within(String path) {
        return path.contains("/") ? path.substring(path.indexOf('/') + 1) : "";
    }

    @Override
    public String savedSetup() {
        throw new DabcException("each node saves its own values; choose one with dabc:node");
    }
}
