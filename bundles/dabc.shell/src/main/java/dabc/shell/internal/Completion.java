package dabc.shell.internal;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.control.Nodes;
import dabc.core.control.State;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Knows which words may come next on a command line. */
record Completion(List<Verb> verbs, Supplier<Collection<String>> commandNames, Supplier<Target> target, Nodes nodes) {
    Collection<String> after(List<String> words) {
        if (words.isEmpty()) {
            return Stream.concat(commandNames.get().stream(), verbs.stream().map(Verb::name))
                    .toList();
        }
        String name = words.get(0).replaceFirst("^dabc:", "");
        String usage = verbs.stream()
                .filter(verb -> verb.name().equals(name))
                .map(Verb::usage)
                .findFirst()
                .orElse("");
        try {
            return arguments(usage.replace("[", ""), words.subList(1, words.size()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return List.of();
        } catch (DabcException e) {
            // The command itself will say what is wrong.
            return List.of();
        }
    }

    private Collection<String> arguments(String usage, List<String> given) throws InterruptedException {
        if (usage.startsWith("PATH...") || (usage.startsWith("PATH") && given.isEmpty())) {
            return target.get().parameters().keySet();
        }
        if (!given.isEmpty()) {
            return usage.startsWith("OBJECT COMMAND") ? commandWords(given) : List.of();
        }
        if (usage.startsWith("OBJECT")) {
            return target.get().objects().stream()
                    .map(Target.Entry::path)
                    .filter(path -> !path.isEmpty())
                    .toList();
        }
        if (usage.startsWith("STATE")) {
            return Stream.of(State.values()).map(State::label).toList();
        }
        return usage.startsWith("CLASS") ? nodes.classes() : List.of();
    }

    private List<String> commandWords(List<String> given) {
        Stream<Command> commands = target.get().objects().stream()
                .filter(entry -> entry.path().equals(NodeVerbs.objectPath(given.get(0))))
                .flatMap(entry -> entry.commands().stream());
        if (given.size() == 1) {
            return commands.map(Command::name).toList();
        }
        return commands.filter(command -> command.name().equals(given.get(1)))
                .flatMap(command -> command.arguments().stream())
                .map(key -> key.name() + "=")
                .toList();
    }
}
