package dabc.core;

import java.util.List;

/** What a control system needs to know in order to offer a command. */
public record Command(String name, String meaning, List<Key<?>> arguments) {
    public Command {
        arguments = List.copyOf(arguments);
    }

    public static Command of(String name, String meaning, Key<?>... arguments) {
        return new Command(name, meaning, List.of(arguments));
    }

    /** Refuses an unknown, missing or badly typed argument. */
    public void check(Values given) {
        for (String argument : given.asMap().keySet()) {
            if (arguments.stream().noneMatch(key -> key.spellings().contains(argument))) {
                throw new DabcException(name + " has no argument " + argument + "; it takes "
                        + (arguments.isEmpty() ? "none" : arguments));
            }
        }
        arguments.forEach(given::get);
    }

    /** Carries a command out and gives its results. What it throws goes to the caller, and does not end the run. */
    @FunctionalInterface
    public interface Handler {
        Values run(Values arguments) throws Exception;
    }

    /** Carries out a command that changes connections, on the manager's behalf and so never during a transition. */
    @FunctionalInterface
    public interface AssemblyHandler {
        Values run(Assembly assembly, Values arguments) throws Exception;
    }
}
