package dabc.core.internal.node;

import dabc.core.Alarm;
import dabc.core.Application;
import dabc.core.Assembly;
import dabc.core.DabcException;
import dabc.core.Log;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.core.control.NodeListener;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.internal.assembly.LiveAssembly;
import dabc.core.internal.assembly.NoAssembly;
import dabc.core.internal.log.NodeLog;
import dabc.core.internal.runs.Bookkeeper;
import dabc.core.internal.tree.Daemons;
import dabc.core.internal.tree.TreeItem;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state machine, and the thread on which transitions and the commands that may not overlap them take turns. */
final class Manager {
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Daemons.named("manager"));
    private final TreeItem root;
    private final Lifecycle lifecycle;
    private final Bookkeeper books;
    private final NodeListener events;
    private final NodeLog logs;
    private final Log log;
    private final SetupWarnings setupWarnings;
    private final Alarm runAlarm;
    private volatile State state = State.HALTED;
    private volatile String problem = "";
    private volatile Upkeep upkeep = node -> {};

    /** What parts reported while they drained, which belongs to DoHalt's account. */
    private volatile @Nullable List<String> haltErrors;

    Manager(TreeItem root, Lifecycle lifecycle, Bookkeeper books, NodeListener events, NodeLog logs) {
        this.root = root;
        this.lifecycle = lifecycle;
        this.books = books;
        this.events = events;
        this.logs = logs;
        this.log = logs.of("");
        this.setupWarnings = new SetupWarnings(logs, books, lifecycle.forcedHalt());
        // The reason is logged as an error where it arises.
        this.runAlarm = root.add(new Alarm("Problem", "Why the last transition or run failed", (level, text) -> {}));
    }

    Bookkeeper books() {
        return books;
    }

    SetupWarnings setupWarnings() {
        return setupWarnings;
    }

    State state() {
        return state;
    }

    String problem() {
        return problem;
    }

    /** Runs a task on the manager's thread. Its future completes when what it logged has been shown. */
    <T> CompletableFuture<T> submit(Callable<T> task) {
        CompletableFuture<T> result = new CompletableFuture<>();
        try {
            thread.execute(() -> {
                try {
                    T value;
                    try (AutoCloseable shown = logs::flush) {
                        value = task.call();
                    }
                    result.complete(value);
                } catch (Throwable e) {
                    result.completeExceptionally(e);
                }
            });
        } catch (RejectedExecutionException e) {
            result.completeExceptionally(new DabcException("the node has been closed", e));
        }
        return result;
    }

    /** Runs foreign code under the deadline. On the manager's thread. */
    <T> T supervised(String what, Callable<T> task) throws InterruptedException {
        Supplier<String> awaited =
                () -> lifecycle.assembly().map(LiveAssembly::awaited).orElse("");
        return Deadline.run(what, RunKeys.seconds(root.get(RunKeys.DEADLINE)), lifecycle.forcedHalt(), awaited, task);
    }

    /** Runs a command's code between transitions, and under the deadline. */
    CompletableFuture<Values> manage(String what, Function<Assembly, Callable<Values>> command) {
        return submit(() -> supervised(
                what,
                command.apply(lifecycle.assembly().map(Assembly.class::cast).orElse(NoAssembly.INSTANCE))));
    }

    CompletableFuture<Void> request(Transition transition, @Nullable SetupFunction function) {
        return submit(() -> {
                    if (transition == Transition.HALT && state == State.HALTED) {
                        takeOverBeforeHalt();
                    }
                    return perform(transition, function, "");
                })
                .thenApply(done -> null);
    }

    private void takeOverBeforeHalt() throws InterruptedException {
        Application application = lifecycle.application().orElse(null);
        if (application == null || lifecycle.forcedHalt().isForced()) {
            return;
        }
        try {
            if (supervised("DoHalt", application::hasRunToTakeOver)) {
                perform(Transition.CONFIGURE, null, "");
            }
        } catch (DabcException e) {
            String cause = "The workers may still be running: " + DabcException.describe(e);
            log.error(cause);
            halt(cause);
        }
    }

    /** On the manager's thread. A stop may have a cause, which then stands as the node's problem. */
    boolean perform(Transition transition, @Nullable SetupFunction function, String cause) throws InterruptedException {
        if (state == transition.target()) {
            return true;
        }
        if (!transition.isAllowedIn(state)) {
            String refusal = transition.command() + " is not allowed in the state " + state.label();
            log.warn(refusal);
            throw new DabcException(refusal);
        }
        if (transition == Transition.HALT) {
            halt("");
            keepUp();
            return true;
        }
        if (lifecycle.forcedHalt().isForced() && transition != Transition.STOP) {
            throw new DabcException(transition.command() + " is left out, because the process is ending");
        }
        if (transition == Transition.CONFIGURE) {
            keepUp();
            books.configuring();
        } else if (transition == Transition.START) {
            books.starting();
        }
        try {
            supervised(transition.command(), () -> step(transition, function));
            if (transition == Transition.CONFIGURE) {
                books.configured(lifecycle.workers());
                setupWarnings.review(root, function == null);
            }
        } catch (DabcException e) {
            if (transition == Transition.CONFIGURE) {
                setupWarnings.review(root, false);
            }
            throw fail(transition, e);
        }
        enter(transition.target(), transition == Transition.ERROR ? "DoError was commanded" : cause);
        return true;
    }

    private boolean step(Transition transition, @Nullable SetupFunction function) throws Exception {
        switch (transition) {
            case CONFIGURE -> lifecycle.configure(function);
            case ENABLE -> lifecycle.enable();
            case START -> lifecycle.start();
            default -> lifecycle.stop();
        }
        return true;
    }

    private DabcException fail(Transition transition, DabcException cause) throws InterruptedException {
        String reason = transition.command() + " failed: " + DabcException.describe(cause);
        log.error(reason);
        StringWriter trace = new StringWriter();
        cause.printStackTrace(new PrintWriter(trace));
        log.debug(trace.toString());
        if (transition == Transition.START) {
            try {
                supervised("DoStop", () -> step(Transition.STOP, null));
            } catch (DabcException e) {
                log.warn("Not all that had started could be stopped: " + DabcException.describe(e));
            }
        }
        enter(State.FAILURE, reason);
        return new DabcException(reason, cause);
    }

    /** On the manager's thread. */
    boolean keepUp() throws InterruptedException {
        upkeep.run(new NodeMaintenance(this, lifecycle, log));
        return true;
    }

    void setUpkeep(Upkeep newUpkeep) {
        upkeep = newUpkeep;
    }

    /** On the manager's thread. A cause stands as the node's problem afterwards. */
    void halt(String cause) throws InterruptedException {
        List<String> all = new CopyOnWriteArrayList<>(cause.isEmpty() ? List.of() : List.of(cause));
        haltErrors = all;
        try {
            books.halting();
            List<String> losses = new ArrayList<>(lifecycle.halt(haltTime()));
            losses.addAll(books.audit(haltTime()));
            losses.forEach(log::error);
            all.addAll(losses);
            // The record is to have the last warnings too.
            setupWarnings.await(haltTime());
            logs.flush();
            books.halted(cause, all, haltTime()).ifPresent(all::add);
        } finally {
            haltErrors = null;
            enter(State.HALTED, String.join("; ", all));
        }
        // Pool memory goes back to the system only when its buffers are collected, and a running node makes no garbage.
        System.gc();
    }

    Duration haltTime() {
        return RunKeys.seconds(root.get(RunKeys.HALT_TIME));
    }

    /** Any thread. */
    void runError(String reason, LiveAssembly assembly) {
        log.error(reason);
        List<String> errors = haltErrors;
        if (errors == null) {
            stopRun(assembly, reason);
        } else {
            errors.add(reason);
        }
    }

    /** Any thread. Stops to Ready, unless the assembly has been halted or stopped in the meantime. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failed stop is logged, and shows as Failure.
    void stopRun(LiveAssembly assembly, String cause) {
        submit(() -> {
            boolean current = lifecycle.assembly().orElse(null) == assembly;
            if (current && state == State.RUNNING) {
                if (cause.isEmpty()) {
                    log.info("End of data");
                }
                perform(Transition.STOP, null, cause);
            } else if (current && !cause.isEmpty() && problem.isEmpty()) {
                enter(state, cause);
            }
            return true;
        });
    }

    private void enter(State newState, String newProblem) {
        if (newState != state) {
            log.info(newState.label());
        }
        books.entered(newState, newProblem);
        problem = newProblem;
        state = newState;
        runAlarm.raise(newProblem);
        events.stateChanged(newState, newProblem);
    }

    void close() {
        thread.shutdown();
        Daemons.await(thread);
    }
}
