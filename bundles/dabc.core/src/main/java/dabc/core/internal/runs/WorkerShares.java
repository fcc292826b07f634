package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.Log;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.Peers;
import dabc.core.control.State;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;

/** The controller's side of {@link ShareDesk}. The bookkeeper's thread only, but for what the watches report. */
final class WorkerShares implements AutoCloseable {
    private static final Duration QUESTION = Duration.ofSeconds(3);

    record Tagged(RunTag tag, Share share) {}

    private final Peers peers;
    private final List<Member> workers;
    private final Log log;
    private final List<Runnable> watches = new ArrayList<>();
    private final Map<Member, Boolean> reachable = new ConcurrentHashMap<>();
    private final Set<Member> seenRunning = ConcurrentHashMap.newKeySet();
    private final CountDownLatch unheard;
    private final long createdNs = System.nanoTime();

    /** @param changed told when a worker's state changes */
    WorkerShares(Peers peers, List<Member> workers, Log log, Runnable changed) {
        this.peers = peers;
        this.workers = workers;
        this.log = log;
        unheard = new CountDownLatch(workers.size());
        for (Member worker : workers) {
            watches.add(peers.watch(worker, state -> {
                seen(worker, state);
                changed.run();
            }));
        }
    }

    private void seen(Member worker, Optional<State> state) {
        if (state.orElse(null) == State.RUNNING) {
            seenRunning.add(worker);
        }
        if (reachable.put(worker, state.isPresent()) == null) {
            unheard.countDown();
        }
    }

    /** The shares of a run that the workers were in before this controller came. */
    List<Tagged> underWay() throws InterruptedException {
        if (!unheard.await(QUESTION.toMillis(), TimeUnit.MILLISECONDS)) {
            log.debug("Not all workers' states are known yet");
        }
        return ask(RunTag.NONE, true);
    }

    /** What those say that can be reached. Unless always, they leave out shares of which only the figures changed. */
    List<Tagged> ask(RunTag run, boolean always) throws InterruptedException {
        Values question = Values.of(ShareDesk.RUN, run.id())
                .with(ShareDesk.NUMBER, run.number())
                .with(ShareDesk.RECORD, run.record())
                .with(ShareDesk.ALWAYS, always)
                .with(ShareDesk.AGE, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - createdNs));
        Map<Member, CompletableFuture<Values>> answers = new LinkedHashMap<>();
        for (Member worker : workers) {
            if (reachable.getOrDefault(worker, false)) {
                answers.put(worker, peers.submit(worker, "", ShareDesk.COMMAND.name(), question, QUESTION));
            }
        }
        List<Tagged> shares = new ArrayList<>();
        for (Map.Entry<Member, CompletableFuture<Values>> answer : answers.entrySet()) {
            try {
                String text = answer.getValue().get().get(RunList.VALUE);
                for (Fields each :
                        text.isEmpty() ? List.<Fields>of() : Json.read(text).objects("shares")) {
                    shares.add(new Tagged(RunTag.fromJson(each), Share.fromJson(each)));
                }
            } catch (ExecutionException | DabcException e) {
                log.debug(answer.getKey().name() + " gave no share of the run: " + DabcException.describe(e));
            }
        }
        return shares;
    }

    List<String> names() {
        return workers.stream().map(Member::name).toList();
    }

    /** The names of the workers that have taken part. */
    List<String> participants() {
        return workers.stream().filter(seenRunning::contains).map(Member::name).toList();
    }

    @Override
    public void close() {
        watches.forEach(Runnable::run);
    }
}
