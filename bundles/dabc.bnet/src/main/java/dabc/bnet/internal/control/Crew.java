package dabc.bnet.internal.control;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Patience;
import dabc.core.Values;
import dabc.core.control.Peers;
import dabc.core.control.Transition;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Gives one order to many workers at once, and waits for all of them. */
final class Crew {
    static final Duration QUESTION = Patience.ofSeconds(3);
    static final Duration STEP = Patience.ofSeconds(12);

    private final Peers peers;

    Crew(Peers peers) {
        this.peers = peers;
    }

    /** Asks the workers about themselves, and gives those that did not answer, with the reasons. */
    Map<Remote, String> discover(List<Remote> workers, Values arguments, Duration patience)
            throws InterruptedException {
        return send(workers, Orders.APP, Orders.DISCOVER.name(), worker -> arguments, patience, Remote::learn);
    }

    Map<Remote, String> transition(List<Remote> workers, Transition transition, Duration patience)
            throws InterruptedException {
        return send(
                workers,
                "",
                transition.command(),
                worker -> Values.NONE,
                patience,
                (worker, answer) -> worker.state = transition.target());
    }

    Map<Remote, String> order(List<Remote> workers, Command command, Function<Remote, Values> arguments)
            throws InterruptedException {
        return send(workers, Orders.APP, command.name(), arguments, STEP, (worker, answer) -> {});
    }

    private Map<Remote, String> send(
            List<Remote> workers,
            String path,
            String command,
            Function<Remote, Values> arguments,
            Duration patience,
            BiConsumer<Remote, Values> onAnswer)
            throws InterruptedException {
        List<CompletableFuture<Values>> answers = workers.stream()
                .map(worker -> peers.submit(worker.member, path, command, arguments.apply(worker), patience))
                .toList();
        Map<Remote, String> failures = new LinkedHashMap<>();
        for (int i = 0; i < workers.size(); i++) {
            try {
                onAnswer.accept(workers.get(i), answers.get(i).get());
            } catch (ExecutionException | DabcException e) {
                failures.put(workers.get(i), DabcException.describe(e));
            }
        }
        return failures;
    }

    /** Throws if there is a failure, naming the first few workers and their reasons. */
    static void require(Map<Remote, String> failures) {
        int shown = 5;
        if (!failures.isEmpty()) {
            throw new DabcException(failures.entrySet().stream()
                            .limit(shown)
                            .map(entry -> entry.getKey() + ": " + entry.getValue())
                            .collect(Collectors.joining("; "))
                    + (failures.size() > shown ? "; and " + (failures.size() - shown) + " more nodes" : ""));
        }
    }
}
