package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.control.Member;
import dabc.core.control.State;
import dabc.core.internal.balance.Audit;
import dabc.core.internal.balance.Balance;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What happens on a node from one DoConfigure to the next DoHalt. Any thread; only the methods that say so touch a disk. */
public final class Ledger {
    /** So many of the first messages are kept, and so many of the last. */
    private static final int MESSAGES_KEPT = 200;

    private static final int MOST_FAULTS = 100;

    private static final int MAX_FILES_NAMED = 10;

    /** Reads the counters of a node's parts. */
    public interface Auditor {
        Audit audit(boolean ended);
    }

    private record Period(Instant started, @Nullable Instant stopped) {}

    private final Member self;
    private final Inventory inventory;
    private final Runnable listener;
    private final String session = newId();
    private final AtomicLong revision = new AtomicLong();
    private final Queue<LiveFile> files = new ConcurrentLinkedQueue<>();
    private final List<Period> periods = new ArrayList<>();
    private final List<Object> replacements = new ArrayList<>();
    private final List<Object> firstMessages = new ArrayList<>();
    private final Queue<Object> lastMessages = new ArrayDeque<>();
    private final Set<String> faults = new LinkedHashSet<>();
    private final FileNotes fileNotes;
    private final WriterLocks writerLocks = new WriterLocks();
    private volatile @Nullable Auditor auditor;
    private volatile Balance lastBalance = Balance.EMPTY;
    private long messagesLeftOut;
    private State state = State.HALTED;
    private boolean stoppedByFault;
    private volatile @Nullable Instant started;
    private volatile @Nullable Instant ended;

    /** @param listener told of what should be in the record soon; it must not wait */
    Ledger(Member self, Inventory inventory, FileNotes fileNotes, Runnable listener) {
        this.self = self;
        this.inventory = inventory;
        this.fileNotes = fileNotes;
        this.listener = listener;
    }

    static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MILLIS);
    }

    // Not a UUID, whose secure random numbers cost start-up time.
    static String newId() {
        return Long.toHexString(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE);
    }

    private void changed() {
        revision.incrementAndGet();
        listener.run();
    }

    /** It grows with each change of the state or of the list of files. */
    long revision() {
        return revision.get();
    }

    boolean hasBegun() {
        return started != null;
    }

    boolean hasEnded() {
        return ended != null;
    }

    boolean endedBefore(Instant time) {
        Instant end = ended;
        return end != null && end.isBefore(time);
    }

    List<Path> filePaths() {
        return files.stream().map(file -> file.path).toList();
    }

    /** On the writer's thread, which it may hold up as creating the file did. */
    public LiveFile addFile(Path path, String format, Log log) {
        LiveFile file = new LiveFile(path, format, this::changed);
        // The check at the end would take the new file for the old one, if their sizes agree.
        files.stream()
                .filter(earlier -> earlier.path.equals(file.path) && !earlier.isLost())
                .forEach(earlier -> earlier.lost("was moved or deleted, and a later file has its name"));
        files.add(file);
        try {
            fileNotes.add(file.entry(self.name(), session).orElseThrow());
            writerLocks.hold(RunFolder.holding(file.path).path(), session);
        } catch (IOException e) {
            log.warn("Cannot note " + file.path + " in its folder, so the record may lack it after a crash: "
                    + DabcException.describe(e));
        }
        changed();
        return file;
    }

    /** Once the writers are closed. It may wait for the disk. */
    void releaseWriterLocks() {
        writerLocks.release();
    }

    /** Once a record has all files, or none is needed. It may wait for the disk. */
    void deleteFileNotes() {
        fileNotes.delete();
    }

    /** Names the files that are not where the record says, at their size. It may wait for the disk. */
    List<String> checkFiles() {
        return firstFew(files.stream().flatMap(file -> file.check().stream()).toList());
    }

    /** @param faulty one line for each file */
    static List<String> firstFew(List<String> faulty) {
        if (faulty.size() <= MAX_FILES_NAMED) {
            return faulty;
        }
        String rest = (faulty.size() - MAX_FILES_NAMED) + " more files are missing or have changed";
        return Stream.concat(faulty.stream().limit(MAX_FILES_NAMED), Stream.of(rest))
                .toList();
    }

    /** Takes the balance from an assembly that has been opened. */
    public void follow(Auditor assembly) {
        auditor = assembly;
    }

    /** After the parts have been closed: draws up the last balance, and says what does not balance. */
    List<String> closeAccounts() {
        Auditor open = auditor;
        if (open == null) {
            return List.of();
        }
        Audit audit = open.audit(true);
        lastBalance = audit.balance();
        // A worker keeps this object after DoHalt, and must not keep the parts and their pools with it.
        auditor = null;
        return audit.problems();
    }

    private Balance balance() {
        Auditor open = auditor;
        return open == null ? lastBalance : open.audit(false).balance();
    }

    /** A transport was taken off its port in mid-run, or a module has left these counters behind. */
    public void retired(String port, Collection<Parameter> ofTransport) {
        inventory.retired(port, ofTransport);
    }

    public synchronized void replaced(String module, String from, String to) {
        replacements.add(new Fields()
                .put("time", now())
                .put("module", module)
                .put("from", from)
                .put("to", to)
                .asMap());
        changed();
    }

    public void settingChanged(String path, String from, String to) {
        note(Log.Level.INFO, path + " changed from " + Secrets.shown(path, from) + " to " + Secrets.shown(path, to));
    }

    synchronized void note(Log.Level level, String text) {
        if (hasEnded()) {
            return;
        }
        Object message = new Fields()
                .put("time", now())
                .put("level", level.name().toLowerCase(Locale.ROOT))
                .put("text", Secrets.shown(text))
                .asMap();
        (firstMessages.size() < MESSAGES_KEPT ? firstMessages : lastMessages).add(message);
        if (lastMessages.size() > MESSAGES_KEPT) {
            lastMessages.remove();
            messagesLeftOut++;
        }
    }

    synchronized void begin() {
        if (started == null) {
            started = now();
        }
    }

    /** @param problem the error that led here, if one did */
    synchronized void entered(State newState, String problem) {
        if (newState == State.RUNNING && state != State.RUNNING) {
            periods.add(new Period(now(), null));
            stoppedByFault = false;
        } else if (newState != State.RUNNING && state == State.RUNNING) {
            periods.add(new Period(periods.remove(periods.size() - 1).started, now()));
        }
        state = newState;
        if (!problem.isEmpty()) {
            stoppedByFault = true;
            if (faults.size() < MOST_FAULTS) {
                faults.add(problem);
            }
        }
        changed();
    }

    void halting() {
        inventory.freeze();
    }

    /** @param cause why the node halted by itself, if it did */
    synchronized void end(String cause, List<String> losses) {
        faults.addAll(losses);
        ended = now();
        entered(State.HALTED, cause);
    }

    /** The node's part of the run as it is now. Only once it has begun. */
    Share share() {
        inventory.look();
        // Asked first, so that an account that has ended has the last figures.
        Instant end = ended;
        List<FileEntry> entries = files.stream()
                .flatMap(file -> file.entry(self.name(), session).stream())
                .toList();
        Map<String, Long> counters = inventory.counters();
        Stream<String> unclosed = files.stream()
                .filter(file -> end != null && file.loss().isEmpty())
                .flatMap(file -> file.entry(self.name(), session).stream())
                .filter(file -> file.closed() == null)
                .map(file -> file.path() + " could not be closed");
        List<String> shortfalls = Stream.of(
                        inventory.lossesIn(counters).stream(),
                        files.stream().flatMap(file -> file.loss().stream()),
                        unclosed)
                .flatMap(some -> some)
                .toList();
        Fields figures = new Fields()
                .put("setup", inventory.setup().asMap())
                .put("bundles", inventory.bundles())
                .put(BalanceJson.FIELD, BalanceJson.write(balance()))
                .put("counters", counters);
        return new Share(entry(end, shortfalls, figures), entries);
    }

    private synchronized NodeEntry entry(@Nullable Instant end, List<String> shortfalls, Fields figures) {
        List<String> reasons = Stream.concat(faults.stream(), shortfalls.stream())
                .map(Secrets::shown)
                .toList();
        Verdict atEnd = stoppedByFault ? Verdict.ABORTED : reasons.isEmpty() ? Verdict.COMPLETE : Verdict.INCOMPLETE;
        Fields details = new Fields()
                .put("id", self.id())
                .put("state", state.label())
                .put("periods", periods.stream().map(Ledger::toJson).toList())
                .put("replacements", List.copyOf(replacements))
                .put(
                        "log",
                        Stream.concat(firstMessages.stream(), lastMessages.stream())
                                .toList())
                .put("logLeftOut", messagesLeftOut);
        figures.asMap().forEach(details::put);
        return new NodeEntry(
                self.name(),
                self.host(),
                session,
                Optional.ofNullable(started).orElseThrow(),
                now(),
                end,
                end == null ? Verdict.RUNNING : atEnd,
                reasons,
                details);
    }

    private static Map<String, @Nullable Object> toJson(Period period) {
        return new Fields()
                .put("started", period.started)
                .put("stopped", period.stopped)
                .asMap();
    }
}
