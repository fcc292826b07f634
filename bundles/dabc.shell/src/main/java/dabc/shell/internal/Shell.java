package dabc.shell.internal;

import dabc.core.DabcException;
import dabc.core.control.Nodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;

/** Reads lines and runs them against a target. It has a thread of its own, because a read cannot be interrupted. */
final class Shell implements AutoCloseable {
    private final Console console;
    private final Supplier<Target> target;
    private final Watches watches;
    private final Waits waits;
    private final List<Verb> verbs = new ArrayList<>();
    private final Gogo gogo;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile boolean leaving;
    private volatile boolean failed;

    /** @param target asked anew for each command, so that one of the further verbs may choose another */
    Shell(BundleContext context, Nodes nodes, Console console, Supplier<Target> target, List<Verb> further)
            throws BundleException {
        this.console = console;
        this.target = target;
        watches = new Watches(target, console);
        waits = new Waits(target);
        Stream.of(
                        new NodeVerbs(target).all(),
                        watches.verbs(),
                        waits.verbs(),
                        new PluginVerbs(nodes).all(),
                        further,
                        ownVerbs())
                .forEach(verbs::addAll);
        gogo = new Gogo(context, console, verbs);
        console.assist(new Completion(verbs, gogo::commandNames, target, nodes)::after, () -> {
            watches.clear();
            waits.cancel();
        });
    }

    private List<Verb> ownVerbs() {
        return List.of(
                new Verb(
                        "echo",
                        "[TEXT...]",
                        0,
                        Verb.MANY,
                        "Prints its arguments",
                        arguments -> List.of(String.join(" ", arguments))),
                new Verb("help", "[COMMAND]", 0, 1, "These lines", this::help),
                Verb.plain("exit", "Leaves the shell, as Ctrl-D does; a node in this process halts", arguments -> {
                    leaving = true;
                    return List.of();
                }));
    }

    private List<String> help(List<String> arguments) {
        List<String> lines = new ArrayList<>();
        verbs.stream()
                .filter(verb -> arguments.isEmpty()
                        || verb.name().equals(arguments.get(0).replaceFirst("^dabc:", "")))
                .forEach(verb -> lines.add(String.format(Locale.ROOT, "%-42s %s", verb.synopsis(), verb.meaning())));
        if (arguments.isEmpty() || lines.isEmpty()) {
            lines.add("dabc: may be left out. felix:help tells of Gogo's own commands, such as lb and scr:list.");
        }
        return lines;
    }

    /**
     * Runs until the input ends, {@code exit} is typed, the given future completes or this thread is interrupted.
     *
     * @return false if a command of a script failed; on a terminal, the operator has seen that and carried on
     */
    boolean run(CompletableFuture<?> shutdown) {
        Thread thread = new Thread(this::readAndExecute, "dabc-shell");
        thread.setDaemon(true);
        thread.start();
        try {
            CompletableFuture.anyOf(ended, shutdown).get();
        } catch (InterruptedException e) {
            console.info("Interrupted");
        } catch (ExecutionException e) {
            console.error("dabc: cannot read the input: " + DabcException.describe(e));
            return false;
        } finally {
            leaving = true;
        }
        return !failed || console.isInteractive();
    }

    private void readAndExecute() {
        try {
            if (console.isInteractive()) {
                console.info("Type help for the commands, Tab to complete, and exit or Ctrl-D to leave.");
            }
            while (!leaving) {
                String line = console.readLine(console.isInteractive() ? prompt() : "");
                if (line == null || leaving) {
                    break;
                }
                if (!line.isBlank() && !gogo.execute(line)) {
                    failed = true;
                }
            }
            ended.complete(true);
        } catch (Throwable e) {
            ended.completeExceptionally(e);
        }
    }

    // The state is not in it: a run may stop while the prompt stands.
    private String prompt() {
        return target.get().name() + "> ";
    }

    @Override
    public void close() {
        watches.close();
        gogo.close();
    }
}
