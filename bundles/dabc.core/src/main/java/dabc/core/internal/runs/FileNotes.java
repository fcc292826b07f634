package dabc.core.internal.runs;

import dabc.core.DabcException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/**
 * A node's list of the files that it has begun, kept beside them as {@code .dabc-files-SESSION} with one entry in each
 * line. The record learns of a file only a moment later, so after a death it is completed from these lists.
 */
final class FileNotes {
    private static final String PREFIX = ".dabc-files-";
    private static final long MAX_BYTES = 128 << 20;

    /** How long before the first node starts, or the first known file is begun, another builder may begin its file. */
    private static final Duration START_SPREAD = Duration.ofSeconds(2);

    private final Set<Path> lists = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Path> recordFolder = new AtomicReference<>();

    /** @param runDirectory the node's {@code rundir}; if it is empty, the record will lie beside the first file */
    FileNotes(String runDirectory) {
        if (!runDirectory.isEmpty()) {
            recordFolder.set(new RunFolder(Path.of(runDirectory)).path());
        }
    }

    /**
     * On the writer's thread, before it writes events. There is no sync: the list must outlast the process, and by the
     * time the file's data is synced the record has the file.
     */
    void add(FileEntry file) throws IOException {
        Path folder = RunFolder.holding(file.path()).path();
        append(file, folder);
        // A record that has no file in that folder yet would not look there.
        Path home = recordFolder.updateAndGet(known -> known == null ? folder : known);
        if (!home.equals(folder) && Files.isWritable(home)) {
            append(file, home);
        }
    }

    private void append(FileEntry file, Path folder) throws IOException {
        Path list = folder.resolve(PREFIX + file.session());
        lists.add(list);
        // The line break comes first, so that it also ends what a full disk has left.
        String line = "\n" + Json.compact(file.toJson(folder).asMap());
        Files.writeString(list, line, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** Once a record has all files. */
    void delete() {
        for (Path list : lists) {
            try {
                Files.deleteIfExists(list);
            } catch (IOException e) {
                // A list that stays does no harm: it is read only for a node that died.
            }
        }
    }

    /**
     * The record, with the files that its dead nodes began and could not report.
     *
     * @param folders where to look, besides the folders of the record's files
     * @param workers the names of nodes that may have died before they gave any figures
     */
    static RunRecord complete(RunRecord run, Collection<Path> folders, Collection<String> workers) {
        if (run.verdict() == Verdict.COMPLETE || run.verdict() == Verdict.RUNNING) {
            return run;
        }
        Set<List<Object>> listed = new HashSet<>();
        run.files().forEach(file -> listed.add(identity(file)));
        List<FileEntry> files = new ArrayList<>(run.files());
        for (Path place : places(run, folders)) {
            for (FileEntry noted : notedIn(place)) {
                // A file that got no event may have been removed again.
                if (belongsTo(run, workers, noted) && Files.exists(noted.path()) && listed.add(identity(noted))) {
                    files.add(noted);
                }
            }
        }
        return run.withFiles(files);
    }

    private static Set<Path> places(RunRecord run, Collection<Path> folders) {
        Set<Path> places = new LinkedHashSet<>();
        run.files().forEach(file -> places.add(RunFolder.holding(file.path()).path()));
        folders.forEach(folder -> places.add(new RunFolder(folder).path()));
        return places;
    }

    /**
     * For a run that a controller took over: the files of workers that began and ended while no controller kept a
     * record, so that only their lists tell of them.
     */
    static List<FileEntry> ofUnknownWorkers(RunRecord run, Collection<Path> folders, Collection<String> workers) {
        Instant earliest = run.files().stream()
                .map(FileEntry::opened)
                .reduce(run.started(), (one, other) -> one.isBefore(other) ? one : other)
                .minus(START_SPREAD);
        Set<String> known = new HashSet<>();
        run.nodes().forEach(node -> known.add(node.session()));
        Set<List<Object>> listed = new HashSet<>();
        return places(run, folders).stream()
                .flatMap(place -> notedIn(place).stream())
                .filter(noted -> workers.contains(noted.node()) && !known.contains(noted.session()))
                .filter(noted -> !noted.opened().isBefore(earliest) && Files.exists(noted.path()))
                .filter(noted -> listed.add(identity(noted)))
                .toList();
    }

    /** The sessions whose lists beside this file name it. */
    static List<String> sessionsThatBegan(Path file) {
        return notedIn(RunFolder.holding(file).path()).stream()
                .filter(noted -> noted.path().equals(file))
                .map(FileEntry::session)
                .distinct()
                .toList();
    }

    /** Without the folder, which may have been moved. */
    private static List<Object> identity(FileEntry file) {
        return List.of(file.session(), String.valueOf(file.path().getFileName()));
    }

    private static boolean belongsTo(RunRecord run, Collection<String> workers, FileEntry noted) {
        for (NodeEntry node : run.nodes()) {
            if (node.session().equals(noted.session())) {
                return node.ended() == null;
            }
        }
        boolean isWorker = !noted.node().equals(run.keeper())
                && Stream.concat(workers.stream(), run.nodes().stream().map(NodeEntry::name))
                        .anyMatch(noted.node()::equals);
        return isWorker
                && !noted.opened().isBefore(run.started())
                && !noted.opened().isAfter(run.updated());
    }

    private static List<FileEntry> notedIn(Path folder) {
        List<FileEntry> entries = new ArrayList<>();
        try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, PREFIX + "*")) {
            found.forEach(list -> read(list, folder, entries));
        } catch (IOException | DirectoryIteratorException e) {
            // The folder is on another host, or has been moved; verifying names its files as missing.
        }
        return entries;
    }

    private static void read(Path list, Path folder, List<FileEntry> entries) {
        String text;
        try {
            boolean readable = Files.isRegularFile(list) && Files.size(list) <= MAX_BYTES;
            text = readable ? new String(Files.readAllBytes(list), StandardCharsets.UTF_8) : "";
        } catch (IOException e) {
            return; // Its node has just ended its run, or it is another user's.
        }
        for (String line : text.lines().filter(each -> !each.isEmpty()).toList()) {
            try {
                entries.add(FileEntry.fromJson(Json.read(line), folder));
            } catch (DabcException e) {
                // The node died in the middle of this line, and so before it wrote to the file.
            }
        }
    }
}
