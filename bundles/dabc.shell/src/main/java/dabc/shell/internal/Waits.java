package dabc.shell.internal;

import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.control.State;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The commands with which a script waits. Ctrl-C on a terminal cuts them short. */
final class Waits {
    private static final Key<Double> SECONDS =
            Key.ofDouble("SECONDS", 0, "").range(0, 1e9).required();
    private static final Key<String> STATE = Key.ofChoice(
                    "STATE", Stream.of(State.values()).map(State::label).toList(), "")
            .required();
    private static final long POLL_MS = 20;

    private final Supplier<Target> target;
    private final Semaphore cancelled = new Semaphore(0);

    Waits(Supplier<Target> target) {
        this.target = target;
    }

    List<Verb> verbs() {
        return List.of(
                new Verb("sleep", "SECONDS", 1, 1, "Waits", this::sleep),
                new Verb(
                        "await",
                        "STATE [SECONDS]",
                        1,
                        2,
                        "Waits for a state, such as Ready at the end of the data",
                        this::await));
    }

    /** Any thread. */
    void cancel() {
        cancelled.release();
    }

    private List<String> sleep(List<String> arguments) throws InterruptedException {
        cancelled.drainPermits();
        pause(Math.round(SECONDS.parse(arguments.get(0)) * 1000));
        return List.of();
    }

    private List<String> await(List<String> arguments) throws InterruptedException {
        String wanted = STATE.parse(arguments.get(0));
        double limitS = arguments.size() > 1 ? SECONDS.parse(arguments.get(1)) : Double.POSITIVE_INFINITY;
        long startNs = System.nanoTime();
        cancelled.drainPermits();
        for (State state = target.get().state();
                !state.label().equals(wanted) || !target.get().isIn(state);
                state = target.get().state()) {
            // Failure is never left without a command.
            if (state == State.FAILURE || (System.nanoTime() - startNs) / 1e9 > limitS) {
                throw new DabcException("the node has not become " + wanted + "; it is "
                        + target.get().stateLabel());
            }
            pause(POLL_MS);
        }
        return List.of();
    }

    private void pause(long ms) throws InterruptedException {
        if (cancelled.tryAcquire(ms, TimeUnit.MILLISECONDS)) {
            throw new DabcException("the wait was cut short");
        }
    }
}
