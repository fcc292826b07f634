package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.internal.balance.Balance;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The record of a run, as docs/runs.md describes it. Later releases may add fields to version 1, and must keep
 * reading it.
 *
 * @param id unlike the number, it differs between folders too
 * @param keeper the name of the node that writes the record
 * @param updated when the figures were taken
 */
record RunRecord(
        long number,
        String id,
        String keeper,
        Instant started,
        Instant updated,
        @Nullable Instant ended,
        Verdict verdict,
        List<String> reasons,
        List<FileEntry> files,
        List<NodeEntry> nodes) {

    static final long VERSION = 1;

    /** For a run whose process died between taking the number and writing the first record. */
    static RunRecord unwritten(long number, Instant time) {
        List<String> reasons = List.of("its process died before it had written a record");
        return new RunRecord(number, "", "", time, time, time, Verdict.ABORTED, reasons, List.of(), List.of());
    }

    /** This record, once it is clear that nobody keeps it any more. */
    RunRecord abandoned() {
        if (verdict != Verdict.RUNNING) {
            return this;
        }
        String reason = "the process of " + keeper + " died; the figures are those of " + updated;
        return new RunRecord(
                number,
                id,
                keeper,
                started,
                updated,
                updated,
                Verdict.ABORTED,
                Stream.concat(reasons.stream(), Stream.of(reason)).toList(),
                files,
                nodes.stream().map(NodeEntry::abandoned).toList());
    }

    RunRecord withFiles(List<FileEntry> all) {
        return new RunRecord(number, id, keeper, started, updated, ended, verdict, reasons, List.copyOf(all), nodes);
    }

    /** With the files of workers that it has no entry for, each of which is a reason. */
    RunRecord withUnknownWorkers(List<FileEntry> theirFiles) {
        Stream<String> deaths = theirFiles.stream()
                .map(file -> file.node() + ": it began " + file.path() + ", and ended without giving its figures");
        return new RunRecord(
                number,
                id,
                keeper,
                started,
                updated,
                ended,
                verdict == Verdict.COMPLETE && !theirFiles.isEmpty() ? Verdict.INCOMPLETE : verdict,
                Stream.concat(reasons.stream(), Ledger.firstFew(deaths.toList()).stream())
                        .toList(),
                Stream.concat(files.stream(), theirFiles.stream()).toList(),
                nodes);
    }

    /** The sum over its nodes; empty for a record of an earlier release. */
    Optional<Balance> balance() {
        return BalanceJson.sumOf(nodes);
    }

    /** Whether a node died in a release that kept no {@link FileNotes}. Such a release kept no balance either. */
    boolean mayLackFiles() {
        return verdict != Verdict.RUNNING
                && balance().isEmpty()
                && nodes.stream().anyMatch(node -> node.ended() == null);
    }

    long events() {
        return files.stream().mapToLong(file -> file.contents().events()).sum();
    }

    String eventsInWords() {
        long lost = files.stream()
                .filter(file -> file.fault() != null)
                .mapToLong(file -> file.contents().events())
                .sum();
        return events() + " events" + (lost == 0 ? "" : " (" + lost + " of them lost or moved with their files)");
    }

    long bytes() {
        return files.stream().mapToLong(file -> file.contents().bytes()).sum();
    }

    List<Share> shares() {
        return nodes.stream()
                .map(node -> new Share(
                        node,
                        files.stream()
                                .filter(file -> file.session().equals(node.session()))
                                .toList()))
                .toList();
    }

    private Fields headline(Fields json) {
        return json.put("number", number)
                .put("started", started)
                .put("ended", ended)
                .put("verdict", verdict)
                .put("reasons", reasons)
                .put("events", events())
                .put("bytes", bytes());
    }

    /** Its line in a list of runs. */
    Fields summary(Path file) {
        return headline(new Fields()).put("files", files.size()).put("record", file);
    }

    String toJson(Path folder) {
        Fields json = headline(new Fields().put("version", VERSION))
                .put("id", id)
                .put("keeper", keeper)
                .put("updated", updated);
        balance().ifPresent(sum -> json.put(BalanceJson.FIELD, BalanceJson.write(sum)));
        return Json.indented(json.put(
                        "files",
                        files.stream().map(file -> file.toJson(folder).asMap()).toList())
                .put("nodes", nodes.stream().map(node -> node.toJson().asMap()).toList())
                .asMap());
    }

    static RunRecord fromJson(String text, Path folder) {
        Fields json = Json.read(text);
        if (json.number("version") != VERSION) {
            throw new DabcException(
                    "it is of version " + json.number("version") + ", and this release reads version " + VERSION);
        }
        return new RunRecord(
                json.number("number"),
                json.text("id"),
                json.text("keeper"),
                json.time("started"),
                json.time("updated"),
                json.timeOrNull("ended"),
                Verdict.parse(json.text("verdict")),
                json.texts("reasons"),
                json.objects("files").stream()
                        .map(file -> FileEntry.fromJson(file, folder))
                        .toList(),
                json.objects("nodes").stream().map(NodeEntry::fromJson).toList());
    }
}
