package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The record of one run while it is kept: this node's share, and those of its workers. The bookkeeper's thread only. */
final class Recording {
    /** Beyond twice the record's size, for the reasons and messages of a bad end. */
    private static final int SPARE_BYTES = 64 << 10;

    private final Ledger ledger;
    private final String runDirectory;
    private final Log log;

    /** By their sessions. */
    private final Map<String, Share> others = new LinkedHashMap<>();

    private final WorkerFiles workerFiles = new WorkerFiles();
    private @Nullable WorkerShares workers;
    private String id = Ledger.newId();
    private RunFolder.@Nullable Claim claim;
    private String whereabouts;
    private boolean settled;
    private boolean takenOver;

    /** The workers that were absent when this controller took over a run whose record was missing or behind. */
    private final List<String> unknownAtTakeover = new ArrayList<>();

    /** @param runDirectory empty to put the record beside the first file */
    Recording(Ledger ledger, String runDirectory, Log log) {
        this.ledger = ledger;
        this.runDirectory = runDirectory;
        this.log = log;
        whereabouts = runDirectory.isEmpty() ? "" : " in " + runDirectory;
    }

    /** The record's folder, as a message names it. */
    String whereabouts() {
        return whereabouts;
    }

    Ledger ledger() {
        return ledger;
    }

    Optional<RunFolder.Claim> claim() {
        return Optional.ofNullable(claim);
    }

    /** Takes in these workers' shares from now on, and carries on with the run that they are in, if any. */
    void follow(WorkerShares some) throws IOException, InterruptedException {
        workers = some;
        List<WorkerShares.Tagged> underWay = some.underWay();
        RunTag tag = underWay.stream()
                .map(WorkerShares.Tagged::tag)
                .max(Comparator.comparing(RunTag::number).thenComparing(RunTag::id))
                .orElse(null);
        if (tag == null) {
            return;
        }
        ledger.begin();
        takenOver = true;
        id = tag.id().isEmpty() ? id : tag.id();
        if (tag.number() > 0) {
            resume(tag);
        }
        if (underWay.stream()
                .anyMatch(each -> !others.containsKey(each.share().node().session()))) {
            // By name and not by the time at which they began, since the hosts' clocks may differ.
            unknownAtTakeover.addAll(some.names());
            Stream.concat(others.values().stream(), underWay.stream().map(WorkerShares.Tagged::share))
                    .forEach(share -> unknownAtTakeover.remove(share.node().name()));
        }
    }

    private void resume(RunTag tag) throws IOException {
        RunFolder folder = RunFolder.holding(Path.of(tag.record()));
        try {
            RunRecord earlier = folder.readAsWritten(folder.recordOf(tag.number()));
            if (!earlier.id().equals(id)) {
                throw new DabcException("it is that of another run");
            }
            if (earlier.nodes().stream()
                    .anyMatch(node -> node.name().equals(earlier.keeper()) && node.ended() != null)) {
                throw new DabcException("its controller has closed it");
            }
            // A worker that is still there replaces its own.
            earlier.shares().forEach(share -> others.put(share.node().session(), share.abandoned()));
            earlier.shares().forEach(workerFiles::note);
        } catch (IOException | DabcException e) {
            log.warn("The workers are in run " + tag.number() + ", but " + tag.record()
                    + " cannot be carried on, so the run gets a new record: " + DabcException.describe(e));
            return;
        }
        claim = folder.takeOver(tag.number());
        log.info("Carrying on with the record of run " + tag.number());
    }

    /** Asks the workers, and says whether they had anything to tell. */
    boolean collect(boolean always) throws InterruptedException {
        if (workers == null) {
            return false;
        }
        RunTag tag = claim == null
                ? new RunTag(id, 0, "")
                : new RunTag(id, claim.number(), claim.file().toString());
        List<WorkerShares.Tagged> news = workers.ask(tag, always);
        news.forEach(each -> others.put(each.share().node().session(), each.share()));
        news.forEach(each -> workerFiles.note(each.share()));
        return !news.isEmpty();
    }

    /** Takes a number above this one, once there is a place for the record. Says whether it has done so now. */
    boolean takeNumber(long above) throws IOException {
        Optional<Path> folder = claim == null ? place() : Optional.empty();
        if (folder.isPresent()) {
            whereabouts = " in " + folder.get().toAbsolutePath();
            claim = new RunFolder(folder.get()).claim(above);
            log.info("Run " + claim.number() + " is recorded in " + claim.file());
        }
        return folder.isPresent();
    }

    private Optional<Path> place() throws IOException {
        if (!runDirectory.isEmpty()) {
            Path given = Path.of(runDirectory);
            return Optional.of(Files.isDirectory(given) ? given : Files.createDirectories(given));
        }
        List<Path> folders = Stream.concat(
                        ledger.filePaths().stream(),
                        others.values().stream()
                                .flatMap(share -> share.files().stream())
                                .map(FileEntry::path))
                .map(file -> RunFolder.holding(file).path())
                .distinct()
                .toList();
        // A builder's folder may not exist on the controller's host.
        return folders.stream()
                .filter(Files::isWritable)
                .findFirst()
                .or(() -> folders.stream().findFirst().map(first -> workers == null ? first : Path.of("")));
    }

    /** The record as it would be written now. Only once it has a number. */
    RunRecord compose() {
        Share own = ledger.share();
        boolean over = own.node().ended() != null;
        List<Share> shares = Stream.concat(
                        others.values().stream().map(share -> over ? share.abandoned() : share), Stream.of(own))
                .sorted(Comparator.comparing(share -> share.node().started()))
                .toList();
        List<String> reasons = new ArrayList<>(own.node().reasons());
        reasons.addAll(reasonsOfOthers(shares, own.node().name(), over));
        List<NodeEntry> nodes = shares.stream().map(Share::node).toList();
        if (over) {
            reasons.addAll(workerFiles.check(others.values()));
            BalanceJson.sumOf(nodes).ifPresent(balance -> reasons.addAll(balance.routeProblems()));
        }
        Verdict verdict = own.node().verdict();
        Instant started = shares.get(0).node().started();
        return new RunRecord(
                Objects.requireNonNull(claim).number(),
                id,
                own.node().name(),
                started,
                own.node().updated(),
                own.node().ended(),
                verdict == Verdict.COMPLETE && !reasons.isEmpty() ? Verdict.INCOMPLETE : verdict,
                reasons,
                shares.stream().flatMap(share -> share.files().stream()).toList(),
                nodes);
    }

    // No data passes through a controller, so the death of an earlier one costs nothing.
    private List<String> reasonsOfOthers(List<Share> shares, String ownName, boolean over) {
        List<String> reasons = new ArrayList<>();
        List<String> silent = new ArrayList<>(workers == null || !over ? List.of() : workers.participants());
        for (Share share : shares) {
            String name = share.node().name();
            silent.remove(name);
            if (!name.equals(ownName)) {
                share.node().reasons().forEach(reason -> reasons.add(name + ": " + reason));
            }
        }
        silent.forEach(name -> reasons.add(name + ": it took part, but never gave its figures"));
        if (over) {
            unknownAtTakeover.forEach(name -> reasons.add(
                    name + ": it may have died with data before the run had a record, as it was absent when " + ownName
                            + " took over"));
        }
        return reasons;
    }

    /** Writes the record, if the run has one. */
    void save(boolean last) throws IOException {
        RunFolder.Claim own = claim;
        if (own == null) {
            return;
        }
        if (last && Files.notExists(own.folder().path())) {
            own = moveRecord(own);
        }
        RunRecord record = compose();
        if (!own.lock().isInPlace() && isTakenOver(own, record)) {
            throw new DabcException("another controller has taken it over");
        }
        if (record.ended() != null && !last) {
            return; // The workers have yet to be asked for the last time.
        }
        if (last) {
            own.lock().releaseRoom();
            if (takenOver && workers != null) {
                record = record.withUnknownWorkers(
                        FileNotes.ofUnknownWorkers(record, List.of(own.folder().path()), workers.names()));
            }
            record = FileNotes.complete(
                    record, List.of(own.folder().path()), workers == null ? List.of() : workers.participants());
            own.folder().write(record);
            ledger.deleteFileNotes();
            log.info("Run " + record.number() + " is " + record.verdict() + ", with " + record.eventsInWords() + " in "
                    + record.files().size() + (record.files().size() == 1 ? " file" : " files"));
        } else {
            own.lock().reserve(2 * own.folder().write(record) + SPARE_BYTES);
        }
        if (!settled) {
            settled = true;
            own.folder().settle(log::info);
        }
    }

    /** Only for the last write, since until then the folder may come back. */
    private RunFolder.Claim moveRecord(RunFolder.Claim old) throws IOException {
        Path folder = compose().files().stream()
                .sorted(Comparator.comparing(FileEntry::opened).reversed())
                .map(file -> RunFolder.holding(file.path()).path())
                .filter(Files::isWritable)
                .findFirst()
                .orElse(Path.of(""));
        RunFolder.Claim fresh = new RunFolder(folder).claim(old.number() - 1);
        claim = fresh;
        whereabouts = " in " + fresh.folder().path();
        old.lock().close();
        log.warn(old.folder().path() + " has gone, so run " + old.number() + " is recorded in " + fresh.file());
        return fresh;
    }

    private static boolean isTakenOver(RunFolder.Claim own, RunRecord record) throws IOException {
        List<String> known = record.nodes().stream().map(NodeEntry::session).toList();
        return own.folder().isKept(own.number())
                || (Files.exists(own.file())
                        && own.folder().readAsWritten(own.file()).nodes().stream()
                                .anyMatch(node -> !known.contains(node.session())));
    }

    void close() throws IOException {
        Optional.ofNullable(workers).ifPresent(WorkerShares::close);
        if (claim != null) {
            claim.lock().close();
        }
    }
}
