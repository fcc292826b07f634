package dabc.core.internal.runs;

import dabc.core.Alarm;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Log;
import dabc.core.control.ControlSystem;
import dabc.core.control.Member;
import dabc.core.control.Node;
import dabc.core.control.State;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.tree.Probe;
import dabc.core.internal.tree.TreeItem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows a node's transitions, and decides who records its runs. The manager calls it, unless a method says otherwise. */
public final class Bookkeeper {
    public static final Key<String> RUN_DIRECTORY = Key.ofText(
                    "rundir", "", "The folder for run numbers and records; by default that of the run's first file")
            .file();

    /** Just after DoStart, whoever reads the number waits for so long for it. */
    private static final long NUMBER_PATIENCE_NS = TimeUnit.MILLISECONDS.toNanos(500);

    /** The least that DoHalt waits for the last record, which may have to wait for workers. */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(8);

    private final Node node;
    private final TreeItem root;
    private final Configuration configuration;
    private final Supplier<Map<String, String>> bundles;
    private final Log log;
    private final Scribe scribe;
    private final ShareDesk desk = new ShareDesk();
    private final RunList list;
    private volatile @Nullable Ledger ledger;
    private volatile @Nullable Recording recording;
    private volatile boolean worker;
    private volatile long number;
    private volatile CountDownLatch numbered = new CountDownLatch(0);
    private volatile long numberDueNs;
    private boolean offersShares;

    /** @param bundles gives the versions of those in use, by their names */
    public Bookkeeper(
            Node node, TreeItem root, Configuration configuration, Supplier<Map<String, String>> bundles, Log log) {
        this.node = node;
        this.root = root;
        this.configuration = configuration;
        this.bundles = bundles;
        this.log = log;
        scribe = new Scribe(
                root.add(new Alarm("RecordFailed", "The run's record cannot be written", log)), this::onNumber);
        list = new RunList(node, scribe);
        root.add(new Probe("RunNumber", "", "The number of the present or last run; 0 if it has none", this::number));
        root.add(new TreeItem.Offered(RunList.COMMAND, list::answer));
    }

    /** Whether a controller drives this node, and keeps the record of its runs. */
    public static boolean isWorker(Node node) {
        return node.members().size() > 1
                && node.item("App").stream()
                        .flatMap(application -> application.commands().stream())
                        .anyMatch(command -> command.name().equals(ControlSystem.WORKER_COMMAND));
    }

    private void onNumber(RunFolder.Claim claim) {
        list.remember(claim.folder());
        number = claim.number();
        numbered.countDown();
    }

    private long number() {
        try {
            if (!numbered.await(numberDueNs - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                return 0;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return worker ? desk.number() : number;
    }

    /** Any thread. There is one from the beginning of DoConfigure to the end of DoHalt. */
    public Optional<Ledger> ledger() {
        return Optional.ofNullable(ledger);
    }

    /** The log's thread. */
    public void logged(Log.Level level, String source, String text) {
        if (level == Log.Level.WARNING || level == Log.Level.ERROR) {
            ledger().ifPresent(open -> open.note(level, source.isEmpty() ? text : source + ": " + text));
        }
    }

    public void configuring() {
        ledger = new Ledger(
                new Member(node.id(), node.name(), node.host()),
                new Inventory(root, configuration, bundles),
                new FileNotes(root.get(RUN_DIRECTORY)),
                this::wakeScribe);
    }

    private void wakeScribe() {
        if (recording != null) {
            scribe.wake();
        }
    }

    /** @param workers the nodes whose runs this one records with its own */
    public void configured(List<Member> workers) throws InterruptedException {
        worker = isWorker(node);
        if (worker && !offersShares) {
            offersShares = true;
            root.add(new TreeItem.Offered(
                    ShareDesk.COMMAND,
                    question -> scribe.call(() -> desk.answer(question))
                            .whenComplete((answer, failure) -> desk.answered())));
        }
        if (!worker && !workers.isEmpty()) {
            keep(() -> new WorkerShares(node.peers().orElseThrow(), workers, log, scribe::wake));
            // A run under way must be found before its workers are halted, or joined by new ones.
            try {
                scribe.call(() -> true).get(LEAST_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            } catch (ExecutionException | TimeoutException e) {
                log.warn("It is not yet known whether the workers are in a run: " + describe(e));
            }
        }
    }

    private void keep(@Nullable Supplier<WorkerShares> workers) {
        Recording fresh = new Recording(ledger().orElseThrow(), root.get(RUN_DIRECTORY), log);
        recording = fresh;
        scribe.keep(fresh, workers);
    }

    /** Before the parts start. */
    public void starting() {
        Ledger open = ledger().orElseThrow();
        if (open.hasBegun()) {
            return;
        }
        number = 0;
        open.begin();
        if (worker) {
            desk.add(open);
        } else if (recording == null) {
            if (!open.filePaths().isEmpty() || !root.get(RUN_DIRECTORY).isEmpty()) {
                numberDueNs = System.nanoTime() + NUMBER_PATIENCE_NS;
                numbered = new CountDownLatch(1);
            }
            keep(null);
        }
    }

    public void entered(State state, String problem) {
        ledger().ifPresent(open -> open.entered(state, problem));
    }

    /** Before the parts are drained and taken out of the tree. */
    public void halting() {
        ledger().ifPresent(Ledger::halting);
    }

    /** After the parts have been closed: checks the files and the balance, and says what is wrong. */
    public List<String> audit(Duration haltTime) throws InterruptedException {
        Ledger open = ledger;
        if (open == null) {
            return List.of();
        }
        List<String> problems = new ArrayList<>();
        try {
            if (!open.filePaths().isEmpty()) {
                scribe.execute(open::releaseWriterLocks);
                problems.addAll(scribe.call(open::checkFiles).get(timeoutMs(haltTime), TimeUnit.MILLISECONDS));
            }
        } catch (ExecutionException | TimeoutException e) {
            problems.add("The run's files could not be checked: " + describe(e));
        }
        problems.addAll(open.closeAccounts());
        return problems;
    }

    private static long timeoutMs(Duration haltTime) {
        return Math.max(haltTime.toMillis(), LEAST_PATIENCE.toMillis());
    }

    private static String describe(Exception failure) {
        return failure instanceof TimeoutException ? "the disk does not answer" : DabcException.describe(failure);
    }

    /**
     * Ends the run and waits for its record. Says if that could not be written.
     *
     * @param cause why the node halted by itself, if it did
     */
    public Optional<String> halted(String cause, List<String> losses, Duration haltTime) throws InterruptedException {
        ledger().ifPresent(open -> open.end(cause, losses));
        ledger().filter(open -> !open.hasBegun()).ifPresent(unused -> scribe.execute(unused::deleteFileNotes));
        Recording ended = recording;
        ledger = null;
        recording = null;

        try {
            return ended == null
                    ? Optional.empty()
                    : Optional.of(scribe.finish(ended).get(timeoutMs(haltTime), TimeUnit.MILLISECONDS))
                            .filter(problem -> !problem.isEmpty());
        } catch (ExecutionException | TimeoutException e) {
            String problem = "The run's record was not written: " + describe(e);
            log.error(problem);
            return Optional.of(problem);
        }
    }

    /** When the node is closed. Any thread. */
    public void close() {
        try {
            desk.awaitCollection();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        list.close();
        scribe.close();
    }
}
