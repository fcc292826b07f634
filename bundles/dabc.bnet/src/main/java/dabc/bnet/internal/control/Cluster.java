package dabc.bnet.internal.control;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Application;
import dabc.core.Assembly;
import dabc.core.Color;
import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Gauge;
import dabc.core.Info;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Patience;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.Peers;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/**
 * The controller. It takes the workers through the transitions, and takes back those that return. No data and no
 * assignment passes through it, so a run does not depend on it.
 */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("bnet::Cluster")
public final class Cluster extends Application {
    static final Key<String> FILE_BASE = Key.ofText(
                    "FileBase", "", "Each builder writes files named FileBase_<node id>")
            .file();
    static final Command START_FILES = Command.of("StartFiles", "Has every builder begin a file", FILE_BASE.required());
    static final Command STOP_FILES = Command.of("StopFiles", "Has every builder close its file");

    private static final Duration ROUND = Duration.ofMillis(200);

    /** A restarted controller first leaves its own run sequence the time to begin. */
    private static final int ROUNDS_BEFORE_TAKING_OVER = 10;

    private final List<Setting<?>> shared =
            Orders.SHARED.stream().<Setting<?>>map(this::setting).toList();
    private final Setting<String> fileBase = setting(FILE_BASE);
    private final Setting<String> optional = setting(Key.ofText(
            "OptionalNodes",
            "",
            "The contexts, separated by commas, that may be absent at DoConfigure and join later"));
    private final Setting<Double> startTimeout = setting(
            Key.ofDouble("StartTimeout", 20 * Patience.factor(), "How long DoConfigure waits for the workers to appear")
                    .unit("s")
                    .range(0, 86_400));
    private final Gauge<Boolean> running =
            publish(new Gauge<>("IsRunning", false, "", "Whether the workers have been started"));
    private final Info info = publish(new Info("Info", "What the controller last did"));
    private final Alarm trouble = alarm("WorkerTrouble", "A worker is lost, has stopped or cannot join");
    private final List<Remote> workers = new ArrayList<>();
    private final List<Runnable> watches = new ArrayList<>();

    /** Held by a transition, a command or the supervisor, for as long as it talks to workers. */
    private final ReentrantLock lock = new ReentrantLock(true);

    private @Nullable Thread supervisor;
    private @Nullable Run run;
    private boolean everConfigured;

    /** Keeps the supervisor from starting the cluster again behind a DoHalt that takes it over. */
    private volatile boolean haltTakesOver;

    private boolean stopRequested;
    private @Nullable Assembly live;

    private interface Step {
        void take(Run current) throws InterruptedException;
    }

    @Override
    public void configure() {
        setting(Orders.CTRL_POOL);
        node().members().stream()
                .filter(member -> member.id() != node().id())
                .forEach(member -> workers.add(new Remote(member, this::publish)));
        command(START_FILES, arguments -> step("Files started", current -> current.setFiles(arguments.get(FILE_BASE))));
        command(STOP_FILES, arguments -> step("Files stopped", current -> current.setFiles("")));
    }

    @Override
    public synchronized void joined() {
        if (supervisor == null) {
            Peers peers = peers();
            workers.forEach(worker -> watches.add(peers.watch(worker.member, worker::seen)));
            supervisor = new Thread(this::supervise, "dabc-cluster");
            supervisor.setDaemon(true);
            supervisor.start();
        }
    }

    private Peers peers() {
        return node().peers()
                .orElseThrow(
                        () -> new DabcException("the workers cannot be reached: run the whole setup, or use --dim"));
    }

    @Override
    public void assemble(Assembly assembly) {
        for (String name : optionalNames()) {
            if (workers.stream().noneMatch(worker -> worker.member.name().equals(name))) {
                throw optional.problem("OptionalNodes names " + name + ", which is no worker of this setup");
            }
        }
    }

    private List<String> optionalNames() {
        return Stream.of(optional.get().split(",", -1))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    @Override
    public void configured(Assembly assembly) throws InterruptedException {
        joined();
        Map<String, Object> values = new LinkedHashMap<>();
        shared.forEach(setting -> values.put(setting.name(), setting.get()));
        lock.lockInterruptibly();
        try {
            boolean mayAdopt = !everConfigured;
            everConfigured = true;
            live = assembly;
            run = new Run(
                    new Crew(peers()),
                    workers,
                    node().members().size(),
                    Values.from(values).with(Orders.CLUSTER_MANAGER, node().name()),
                    log());
            Duration patience = Duration.ofMillis(Math.round(startTimeout.get() * 1000));
            step(
                    "Configured",
                    current -> current.configure(
                            worker -> optionalNames().contains(worker.member.name()),
                            patience,
                            mayAdopt,
                            fileBase.get()));
        } finally {
            lock.unlock();
        }
    }

    @Override
    public List<Member> workers() {
        return workers.stream().map(worker -> worker.member).toList();
    }

    @Override
    public boolean hasRunToTakeOver() throws InterruptedException {
        if (node().peers().isEmpty()) {
            return false;
        }
        haltTakesOver = true;
        boolean atWork = false;
        lock.lockInterruptibly();
        try {
            if (!everConfigured) {
                List<Remote> asked = new ArrayList<>(
                        workers.stream().filter(Remote::mayBeReachable).toList());
                asked.removeAll(new Crew(peers())
                        .discover(asked, Values.NONE, Crew.QUESTION)
                        .keySet());
                atWork = asked.stream().anyMatch(Run::isAtWork);
                workers.forEach(Remote::lookAgain);
            }
            return atWork;
        } finally {
            haltTakesOver = atWork;
            lock.unlock();
        }
    }

    private Values step(String done, Step step) throws InterruptedException {
        lock.lockInterruptibly();
        try {
            if (run == null) {
                throw new DabcException("the cluster is Halted");
            }
            step.take(run);
            info.set(done, Color.GREEN);
            return Values.NONE;
        } catch (DabcException e) {
            info.set(DabcException.describe(e), Color.RED);
            throw e;
        } finally {
            running.set(run != null && run.target() == State.RUNNING);
            lock.unlock();
        }
    }

    @Override
    public void enable(Assembly assembly) throws InterruptedException {
        step("Connected", Run::enable);
    }

    @Override
    public void start() throws InterruptedException {
        step("Started", current -> {
            stopRequested = false;
            current.start(fileBase.get());
        });
    }

    @Override
    public void stop() throws InterruptedException {
        // DoHalt has dealt with the workers before it comes here.
        if (running.get()) {
            step("Stopped", current -> current.stop(fileBase.get()));
        }
    }

    @Override
    public void halting() throws InterruptedException {
        // The hook itself is given the halttime, and should end before that with the names of those that did not.
        Duration patience = Duration.ofMillis(Math.round(node().root().get(Orders.HALT_TIME) * 850));
        lock.lockInterruptibly();
        try {
            Run ending = run;
            live = null;
            run = null;
            running.set(false);
            trouble.clear();
            info.set("Halted", Color.GRAY);
            if (ending != null) {
                ending.halt(patience);
            }
        } finally {
            lock.unlock();
        }
    }

    private void supervise() {
        try {
            // An application that was never configured is not closed; it only leaves the tree.
            for (long round = 0; node().item(Orders.APP).isPresent(); round++) {
                Thread.sleep(ROUND.toMillis());
                lock.lockInterruptibly();
                try {
                    // No worker may join before DoConfigure has ended, as the record must first see who was there.
                    State state = node().state();
                    if (run != null
                            && run.target() != State.HALTED
                            && state != State.FAILURE
                            && state != State.HALTED) {
                        watch(run);
                    } else if (!everConfigured && round >= ROUNDS_BEFORE_TAKING_OVER) {
                        takeOverIfAtWork();
                    }
                } finally {
                    lock.unlock();
                }
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        } finally {
            close();
        }
    }

    private void watch(Run current) throws InterruptedException {
        current.supervise();
        String troubles = current.troubles();
        if (troubles.isEmpty()) {
            trouble.clear();
        } else {
            trouble.raise(troubles);
        }
        if (current.hasEnded() && !stopRequested && node().state() == State.RUNNING) {
            stopRequested = true;
            String cause = current.failed().stream()
                    .map(worker -> worker + ": " + worker.get(Orders.PROBLEM))
                    .collect(Collectors.joining("; "));
            if (cause.isEmpty()) {
                log().info("All workers have stopped");
                request(Transition.STOP);
            } else {
                requireNonNull(live).stopRun("The run cannot go on: " + cause);
            }
        }
    }

    private void takeOverIfAtWork() throws InterruptedException {
        List<Remote> news = workers.stream()
                .filter(worker -> worker.takeChange() && worker.isReachable())
                .toList();
        new Crew(peers()).discover(news, Values.NONE, Crew.QUESTION).keySet().forEach(Remote::lookAgain);
        if (!haltTakesOver && news.stream().anyMatch(Run::isAtWork)) {
            request(Transition.CONFIGURE);
            request(Transition.ENABLE);
            if (workers.stream().anyMatch(worker -> worker.state == State.RUNNING)) {
                request(Transition.START);
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The node logs a failure, and shows it as its state.
    private void request(Transition transition) {
        node().request(transition);
    }

    @Override
    public synchronized void close() {
        watches.forEach(Runnable::run);
        watches.clear();
        if (supervisor != null) {
            supervisor.interrupt();
            supervisor = null;
        }
    }
}
