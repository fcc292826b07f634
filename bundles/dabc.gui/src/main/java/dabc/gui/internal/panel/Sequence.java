package dabc.gui.internal.panel;

import dabc.core.DabcException;
import dabc.gui.internal.panel.Action.Kind;
import dabc.gui.internal.panel.Action.Stage;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** One press of a button. Its steps run on a thread of its own; any thread may look at it, or cancel it. */
final class Sequence {
    private static final long POLL_MS = 40;
    private static final String RUNNING = "running";
    private static final String SKIPPED = "skipped";
    private static final String FAILED = "failed";
    private static final String DONE = "done";

    /** What a wait sees: how far things are, and what is still missing, which is empty at the goal. */
    record Look(String detail, String missing) {
        static Look of(int reached, int all, String goal, String missing) {
            return new Look(reached + " of " + all + " " + goal, missing);
        }
    }

    final Kind kind;
    final String who;
    private final String title;
    private final Surroundings around;
    private final List<Stage> stages;
    private final CompletableFuture<Void> end = new CompletableFuture<>();
    private final CountDownLatch cancellation = new CountDownLatch(1);
    private final List<Step> steps = new ArrayList<>();
    private final Set<String> remarks = new LinkedHashSet<>();
    private String status = RUNNING;
    private String cancelledBy = "";
    private int current;
    private volatile boolean abandoned;

    Sequence(String panelTitle, Action action, String who, Surroundings around) {
        this.kind = action.kind();
        this.title = panelTitle + " " + kind.label;
        this.stages = action.stages();
        this.who = who;
        this.around = around;
        stages.forEach(stage -> steps.add(new Step(stage.text(), "pending", "")));
    }

    /** Begins once these, which have been cancelled, have ended. */
    void begin(List<Sequence> predecessors) {
        Thread thread = new Thread(() -> run(predecessors), "dabc-panel");
        thread.setDaemon(true);
        thread.start();
    }

    CompletableFuture<Void> end() {
        return end.copy();
    }

    synchronized boolean isRunning() {
        return status.equals(RUNNING);
    }

    synchronized Progress progress() {
        return new Progress(kind.id, who, status, List.copyOf(steps), message());
    }

    synchronized void cancel(String by) {
        cancelledBy = cancelledBy.isEmpty() ? "cancelled by " + by : cancelledBy;
        cancellation.countDown();
    }

    /** Cancels, but lets a script that launches or ends nodes finish its work. */
    void abandon() {
        abandoned = true;
        cancel("the end of the control room");
    }

    boolean isAbandoned() {
        return abandoned;
    }

    private void run(List<Sequence> predecessors) {
        around.log(Level.INFO, who + " pressed " + title);
        predecessors.forEach(other -> other.end.exceptionally(failure -> null).join());
        String outcome = FAILED;
        try {
            outcome = takeSteps();
        } finally {
            finish(outcome);
        }
    }

    private String takeSteps() {
        String outcome = DONE;
        for (int i = 0; i < stages.size() && (outcome.equals(DONE) || kind.persists()); i++) {
            try {
                pause(0);
                enter(i);
                stages.get(i).work().perform(this);
                leave(DONE);
            } catch (CancellationException e) {
                leave(SKIPPED);
                return "cancelled";
            } catch (RuntimeException e) {
                leave(FAILED);
                remark(DabcException.describe(e));
                outcome = FAILED;
            }
        }
        return outcome;
    }

    private synchronized void enter(int index) {
        current = index;
        steps.set(index, new Step(steps.get(index).text(), RUNNING, ""));
    }

    private synchronized void leave(String result) {
        Step step = steps.get(current);
        if (step.status().equals(RUNNING)) {
            steps.set(current, new Step(step.text(), result, step.detail()));
        }
    }

    private void finish(String outcome) {
        String message;
        synchronized (this) {
            steps.replaceAll(step -> step.status().equals("pending") ? new Step(step.text(), SKIPPED, "") : step);
            if (outcome.equals("cancelled")) {
                remarks.add(cancelledBy);
            }
            status = outcome;
            message = message();
        }
        if (outcome.equals(DONE)) {
            around.log(Level.INFO, title + " is done" + (message.isEmpty() ? "" : ": " + message));
            end.complete(null);
        } else {
            boolean failed = outcome.equals(FAILED);
            around.log(failed ? Level.ERROR : Level.WARNING, title + (failed ? " failed: " : ": ") + message);
            end.completeExceptionally(new DabcException(message));
        }
    }

    private String message() {
        return String.join("; ", remarks);
    }

    /** Adds to the message. */
    synchronized void remark(String text) {
        remarks.add(around.withoutSecrets(text));
    }

    synchronized void detail(String text) {
        Step step = steps.get(current);
        steps.set(current, new Step(step.text(), step.status(), around.withoutSecrets(text)));
    }

    /** Marks the present step as needless. */
    void skip(String why) {
        detail(why);
        leave(SKIPPED);
    }

    void await(Supplier<Look> condition) {
        await(around.patience(), condition);
    }

    /** Looks again and again until nothing is missing. The condition throws if waiting has become pointless. */
    void await(Duration limit, Supplier<Look> condition) {
        Stopwatch waited = new Stopwatch();
        while (true) {
            Look look = condition.get();
            detail(look.detail());
            if (look.missing().isEmpty()) {
                return;
            }
            if (waited.hasPassed(limit)) {
                throw new DabcException("after " + limit.toSeconds() + " s, " + look.missing());
            }
            pause(POLL_MS);
        }
    }

    private void pause(long milliseconds) {
        try {
            if (cancellation.await(milliseconds, TimeUnit.MILLISECONDS)) {
                throw new CancellationException();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DabcException("interrupted", e);
        }
    }
}
