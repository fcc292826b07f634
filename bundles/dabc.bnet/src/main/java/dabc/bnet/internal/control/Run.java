package dabc.bnet.internal.control;

import dabc.bnet.internal.flow.Roster;
import dabc.core.DabcException;
import dabc.core.Log;
import dabc.core.Values;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.socket.Connections;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The controller's record of the cluster, from one DoConfigure to the next DoHalt. Under the controller's lock. */
final class Run {
    private static final Duration RETRY = Duration.ofMillis(100);
    private static final String NOT_JOINED = "could not join: ";

    private final Crew crew;
    private final List<Remote> workers;
    private final Log log;
    private final int nodes;
    private final BitSet senders = new BitSet();
    private final BitSet builders = new BitSet();
    private Values shared;

    /** The state that the workers are to be in. */
    private State target = State.HALTED;

    private boolean everStarted;

    /** The base of the files that StartFiles began; empty if there are none. */
    private String files = "";

    /** While DoStop has closed the files and events may be queued: the base of the files that these must go to. */
    private String nextFiles = "";

    /** The same, but also kept when the data has ended, for a sender that joins and brings more. */
    private String filesAtStop = "";

    Run(Crew crew, List<Remote> workers, int nodes, Values shared, Log log) {
        this.crew = crew;
        this.workers = workers;
        this.nodes = nodes;
        this.log = log;
        this.shared = shared.with(Connections.RUN_KEY, UUID.randomUUID().toString());
        for (Remote worker : workers) {
            worker.takeVanished();
            worker.active = false;
            worker.trouble = "";
        }
    }

    State target() {
        return target;
    }

    private List<Remote> active(Predicate<Remote> which) {
        return workers.stream()
                .filter(worker -> worker.active && which.test(worker))
                .toList();
    }

    /** Whether it is in a run that has been enabled. */
    static boolean isAtWork(Remote worker) {
        return (worker.state == State.READY || worker.state == State.RUNNING)
                && !worker.get(Orders.SEND_MASK).isEmpty();
    }

    /** @param mayAdopt whether workers that an earlier controller has left at work are taken over as they are */
    void configure(Predicate<Remote> optional, Duration patience, boolean mayAdopt, String fileBase)
            throws InterruptedException {
        long deadlineNs = System.nanoTime() + patience.toNanos();
        Map<Remote, String> absent = crew.discover(workers, Values.NONE, Crew.QUESTION);
        while (true) {
            Set<Remote> silent = absent.keySet();
            List<Remote> present =
                    workers.stream().filter(worker -> !silent.contains(worker)).toList();
            Optional<Remote> witness = present.stream().filter(Run::isAtWork).findFirst();
            if (mayAdopt && witness.isPresent()) {
                adopt(witness.get(), present, fileBase);
                return;
            }
            if (silent.stream().allMatch(optional)) {
                begin(present);
                return;
            }
            if (System.nanoTime() - deadlineNs > 0) {
                silent.removeIf(optional);
                absent.replaceAll((worker, reason) -> worker.isReachable()
                        ? "is it a BNET worker? " + reason
                        : "no answer from the host " + worker.member.host()
                                + " within the StartTimeout; start the node, or name it in OptionalNodes");
                Crew.require(absent);
            }
            Thread.sleep(RETRY.toMillis());
            absent = crew.discover(List.copyOf(silent), Values.NONE, Crew.QUESTION);
        }
    }

    private void adopt(Remote witness, List<Remote> present, String fileBase) {
        shared = shared.with(Connections.RUN_KEY, witness.get(Connections.RUN_KEY));
        senders.or(Roster.parse(witness.get(Orders.SEND_MASK)));
        builders.or(Roster.parse(witness.get(Orders.RECV_MASK)));
        for (Remote worker : present) {
            worker.active = isOurs(worker) && isAtWork(worker);
            if (worker.active) {
                files = baseOf(worker.get(Orders.FILE_NAME), worker).orElse(files);
                nextFiles = baseOf(worker.get(Orders.NEXT_FILE), worker).orElse(nextFiles);
            }
        }
        workers.forEach(Remote::lookAgain);

        target = active(worker -> worker.state == State.RUNNING).isEmpty() ? State.READY : State.RUNNING;
        if (active(worker -> worker.get(Orders.IS_RECEIVER)).isEmpty()) {
            // A sender that knows of no files may only have missed the news, so then the setup decides.
            files = active(worker -> true).stream()
                    .map(worker -> worker.get(Orders.OPEN_FILE_BASE))
                    .filter(base -> !base.isEmpty())
                    .findFirst()
                    .orElse(target == State.RUNNING ? fileBase : "");
            nextFiles = files.isEmpty() ? fileBase : "";
            String base = files.isEmpty() ? nextFiles : files;
            log.warn("No builder is left, and those that join write "
                    + (base.isEmpty() ? "no files until StartFiles" : "to " + base));
        }
        filesAtStop = nextFiles;
        everStarted = target == State.RUNNING || !nextFiles.isEmpty();
        log.warn("Taking over a cluster that is " + target.label() + ", with "
                + active(worker -> true).size() + " workers");
    }

    private static String fileOf(String base, Remote worker) {
        return base.isEmpty() ? "" : base + "_" + worker.member.id();
    }

    private static Optional<String> baseOf(String file, Remote worker) {
        String suffix = "_" + worker.member.id();
        return Optional.of(file)
                .filter(name -> name.endsWith(suffix))
                .map(name -> name.substring(0, name.length() - suffix.length()));
    }

    private boolean isOurs(Remote worker) {
        return worker.get(Connections.RUN_KEY).equals(shared.get(Connections.RUN_KEY));
    }

    private void begin(List<Remote> present) throws InterruptedException {
        present.forEach(Run::requireRole);
        if (present.stream().noneMatch(worker -> worker.get(Orders.IS_SENDER))
                || present.stream().noneMatch(worker -> worker.get(Orders.IS_RECEIVER))) {
            throw new DabcException("a BNET needs a worker with IsSender and a worker with IsReceiver");
        }
        prepare(present);
        target = State.CONFIGURED;
    }

    private static void requireRole(Remote worker) {
        if (!worker.get(Orders.IS_SENDER) && !worker.get(Orders.IS_RECEIVER)) {
            throw new DabcException(worker + " has no role: set IsSender, IsReceiver or both");
        }
    }

    /** Takes workers to Configured, whatever they were doing. */
    private void prepare(List<Remote> some) throws InterruptedException {
        Crew.require(crew.transition(
                some.stream().filter(worker -> worker.state != State.HALTED).toList(), Transition.HALT, Crew.STEP));
        some.forEach(worker -> worker.active = true);
        Crew.require(crew.discover(some, shared, Crew.STEP));
        Crew.require(crew.transition(some, Transition.CONFIGURE, Crew.STEP));
        Crew.require(crew.discover(some, Values.NONE, Crew.STEP));
        for (Remote worker : some) {
            senders.set(worker.member.id(), worker.get(Orders.IS_SENDER));
            builders.set(worker.member.id(), worker.get(Orders.IS_RECEIVER));
        }
    }

    private Map<Remote, String> introduce() throws InterruptedException {
        List<Remote> all = active(worker -> worker.state != State.HALTED);
        BitSet live = new BitSet();
        Map<Integer, String> addresses = new TreeMap<>();
        for (Remote worker : all) {
            live.set(worker.member.id());
            addresses.put(worker.member.id(), worker.get(Connections.OWN_ADDRESS));
        }
        Values order = Values.of(Orders.SEND_MASK, Roster.mask(senders, nodes))
                .with(Orders.RECV_MASK, Roster.mask(builders, nodes))
                .with(Orders.LIVE_MASK, Roster.mask(live, nodes))
                .with(Connections.PEERS, Connections.peers(addresses));
        return crew.order(all, Orders.APPLY, worker -> order);
    }

    void enable() throws InterruptedException {
        if (target == State.CONFIGURED) {
            Crew.require(introduce());
            Crew.require(crew.transition(active(worker -> true), Transition.ENABLE, Crew.STEP));
            target = State.READY;
        }
    }

    void start(String fileBase) throws InterruptedException {
        if (target != State.RUNNING && !fileBase.isEmpty()) {
            files = fileBase;
            nextFiles = "";
            filesAtStop = "";
            // One that an error has stopped may still have its file, with the events that wait for it.
            forgiving(orderFiles(
                    active(worker -> worker.state != State.HALTED && !(hasFailed(worker) && hasOurFile(worker)))));
        }
        tellSendersOfFiles();
        target = State.RUNNING;
        everStarted = true;
        forgiving(crew.transition(active(worker -> worker.state == State.READY), Transition.START, Crew.STEP));
    }

    void stop(String fileBase) throws InterruptedException {
        target = State.READY;
        forgiving(crew.transition(active(worker -> worker.state == State.RUNNING), Transition.STOP, Crew.STEP));
        if (!fileBase.isEmpty()) {
            crew.discover(active(Remote::isReachable), Values.NONE, Crew.QUESTION);
            List<Remote> writers = active(worker -> worker.get(Orders.IS_RECEIVER));
            boolean ended = !writers.isEmpty()
                    && writers.stream().allMatch(worker -> worker.get(Orders.ENDED))
                    && failed().isEmpty();
            filesAtStop = files.isEmpty() ? "" : fileBase;
            // Behind the end of the data they would stay empty.
            nextFiles = ended ? "" : filesAtStop;
            files = "";
            // To close a file that cannot be written would give up the events that wait for it.
            forgiving(orderFiles(active(worker -> worker.state != State.HALTED
                    && !(hasFailed(worker) && !worker.get(Orders.FILE_NAME).isEmpty()))));
            tellSendersOfFiles();
        }
    }

    /** One that does not answer is left to the supervisor. */
    private void tellSendersOfFiles() throws InterruptedException {
        crew.discover(
                active(worker -> worker.state != State.HALTED
                        && worker.isReachable()
                        && worker.get(Orders.IS_SENDER)
                        && !worker.get(Orders.OPEN_FILE_BASE).equals(files)),
                Values.of(Orders.OPEN_FILE_BASE, files),
                Crew.QUESTION);
    }

    /** A worker that has gone does not fail an order to the cluster; one that is there and refuses does. */
    private void forgiving(Map<Remote, String> failures) throws InterruptedException {
        for (Remote gone : crew.discover(List.copyOf(failures.keySet()), Values.NONE, Crew.QUESTION)
                .keySet()) {
            failures.remove(gone);
            lose(gone);
        }
        failures.keySet().removeIf(worker -> !isOurs(worker));
        Crew.require(failures);
    }

    private void lose(Remote worker) {
        worker.active = false;
        worker.trouble = "does not answer";
        worker.lookAgain();
    }

    /** An empty base closes the files. */
    void setFiles(String base) throws InterruptedException {
        String filesBefore = files;
        String nextFilesBefore = nextFiles;
        files = base;
        nextFiles = "";
        List<Remote> writers = active(worker -> worker.state != State.HALTED && worker.get(Orders.IS_RECEIVER));
        Map<Remote, String> failures = orderFiles(writers);
        // All keep their files then, and a builder that joins must not be given the name that was refused.
        if (!base.isEmpty() && !failures.isEmpty() && failures.size() == writers.size()) {
            files = filesBefore;
            nextFiles = nextFilesBefore;
        } else {
            filesAtStop = "";
        }
        tellSendersOfFiles();
        forgiving(failures);
    }

    private Map<Remote, String> orderFiles(List<Remote> some) throws InterruptedException {
        List<Remote> writers =
                some.stream().filter(worker -> worker.get(Orders.IS_RECEIVER)).toList();
        return files.isEmpty()
                ? crew.order(
                        writers,
                        Orders.STOP_FILE,
                        worker -> nextFiles.isEmpty()
                                ? Values.NONE
                                : Values.of(Orders.NEXT_FILE, fileOf(nextFiles, worker)))
                : crew.order(writers, Orders.START_FILE, worker -> Values.of(Orders.FILE_NAME, fileOf(files, worker)));
    }

    private boolean hasOurFile(Remote worker) {
        return worker.get(Orders.FILE_NAME).equals(fileOf(files, worker))
                && worker.get(Orders.NEXT_FILE).equals(fileOf(nextFiles, worker));
    }

    /** Throws with what the workers lost. */
    void halt(Duration patience) throws InterruptedException {
        target = State.HALTED;
        List<Remote> halted = new ArrayList<>(active(Remote::isReachable));
        crew.transition(halted, Transition.HALT, patience).forEach((worker, reason) -> {
            halted.remove(worker);
            log.write(
                    worker.isReachable() ? Log.Level.WARNING : Log.Level.DEBUG,
                    worker + " did not confirm DoHalt: " + reason);
        });
        halted.removeAll(
                crew.discover(halted, Values.NONE, Duration.ofMillis(500)).keySet());
        Map<Remote, String> losses = new LinkedHashMap<>();
        halted.stream()
                .filter(worker -> !worker.get(Orders.PROBLEM).isEmpty())
                .forEach(worker -> losses.put(worker, worker.get(Orders.PROBLEM)));
        Crew.require(losses);
    }

    /** Looks at the workers whose state has changed, and takes back those that have returned. */
    void supervise() throws InterruptedException {
        List<Remote> changed = new ArrayList<>();
        for (Remote worker : workers) {
            if (worker.takeVanished() && worker.active) {
                lose(worker);
            }
            if (worker.takeChange() && worker.isReachable()) {
                changed.add(worker);
            }
        }
        Set<Remote> silent = crew.discover(changed, Values.NONE, Crew.QUESTION).keySet();
        silent.forEach(Remote::lookAgain);
        changed.removeAll(silent);
        for (Remote worker : changed) {
            if (worker.active && worker.state == State.HALTED && !worker.get(Orders.FRESH)) {
                worker.trouble = worker.trouble.startsWith(NOT_JOINED) ? worker.trouble : "has been halted";
            } else if (worker.active && isOurs(worker)) {
                worker.trouble =
                        worker.get(Orders.PROBLEM).isEmpty() ? "" : "has stopped: " + worker.get(Orders.PROBLEM);
            } else {
                takeBack(worker);
            }
        }
    }

    private void takeBack(Remote worker) throws InterruptedException {
        try {
            requireRole(worker);
            boolean anew = !isOurs(worker) || !isAtWork(worker);
            List<Remote> joining = new ArrayList<>(List.of(worker));
            if (anew) {
                joining.addAll(buildersToRenewFor(worker));
                prepare(joining);
            }
            if (joining.size() > 1) {
                nextFiles = filesAtStop;
            }
            worker.active = true;
            giveFiles(joining, anew);
            tellSendersOfFiles();
            if (target != State.CONFIGURED) {
                introduce()
                        .forEach((other, reason) -> log.warn(other + " has not learnt of " + worker + ": " + reason));
                if (anew) {
                    Crew.require(crew.transition(joining, Transition.ENABLE, Crew.STEP));
                }
                // Even in a stopped run: DoHalt drains no node that was never started, and the record leaves it out.
                if (target == State.RUNNING || (anew && everStarted)) {
                    Crew.require(crew.transition(joining, Transition.START, Crew.STEP));
                }
                if (target != State.RUNNING) {
                    Crew.require(crew.transition(joining, Transition.STOP, Crew.STEP));
                }
            }
            worker.trouble = "";
            log.warn(worker + " has joined the run");
        } catch (DabcException e) {
            // It counts as active, so that it is not tried again until its process is restarted.
            worker.active = true;
            worker.trouble = NOT_JOINED + DabcException.describe(e);
        }
    }

    /** Before they are connected, since a builder gets events from then on. One that has no file must get none. */
    private void giveFiles(List<Remote> joining, boolean anew) throws InterruptedException {
        Map<Remote, String> failures =
                orderFiles(joining.stream().filter(each -> !hasOurFile(each)).toList());
        if (anew) {
            crew.transition(List.copyOf(failures.keySet()), Transition.HALT, Crew.STEP)
                    .forEach((worker, reason) -> log.warn(worker + " did not confirm DoHalt: " + reason));
        }
        Crew.require(failures);
    }

    /** When the last sender is halted the builders' data ends, so they must be configured anew for its successor. */
    private List<Remote> buildersToRenewFor(Remote joiner) throws InterruptedException {
        List<Remote> others = active(worker -> !worker.equals(joiner) && worker.isReachable());
        if (target == State.CONFIGURED || !joiner.get(Orders.IS_SENDER)) {
            return List.of();
        }
        crew.discover(others, Values.NONE, Crew.QUESTION);
        boolean anySender =
                others.stream().anyMatch(worker -> worker.get(Orders.IS_SENDER) && worker.state != State.HALTED);
        return anySender
                ? List.of()
                : others.stream()
                        .filter(worker -> worker.get(Orders.ENDED) && !hasFailed(worker))
                        .toList();
    }

    /** What is wrong with the workers, in one line. */
    String troubles() {
        return workers.stream()
                .filter(worker -> !worker.trouble.isEmpty())
                .map(worker -> worker + " " + worker.trouble)
                .collect(Collectors.joining("; "));
    }

    /** Whether the workers have all stopped by themselves, or one has stopped for an error and the others must wait. */
    boolean hasEnded() {
        if (target != State.RUNNING) {
            return false;
        }
        List<Remote> running = active(worker -> worker.state == State.RUNNING);
        boolean noBuilder = running.stream().noneMatch(worker -> worker.get(Orders.IS_RECEIVER));
        boolean waitsForSenders = shared.get(Orders.SENDER_TIMEOUT) == 0;
        boolean blocked =
                failed().stream().anyMatch(worker -> noBuilder || (waitsForSenders && worker.get(Orders.IS_SENDER)));
        return blocked
                || (running.isEmpty()
                        && !active(worker -> worker.state == State.READY).isEmpty());
    }

    /** The workers that a run error has stopped. */
    List<Remote> failed() {
        return active(Run::hasFailed);
    }

    private static boolean hasFailed(Remote worker) {
        return worker.state == State.READY && !worker.get(Orders.PROBLEM).isEmpty();
    }
}
