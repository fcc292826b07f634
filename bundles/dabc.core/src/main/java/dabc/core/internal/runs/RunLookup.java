package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.control.RunRecords;
import dabc.core.control.RunRecords.Run;
import dabc.core.control.RunRecords.RunFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Answers the questions of {@link RunRecords}. */
public final class RunLookup {
    private record Listing(Run run, Instant opened) {}

    private RunLookup() {}

    public static Run read(Path run, Path directory, List<Path> dataFolders) {
        ChosenRun chosen = new ChosenRun(run, directory);
        return summary(chosen.readWithAllFiles(dataFolders), chosen.folder(), dataFolders);
    }

    private static Run summary(RunRecord record, RunFolder folder, List<Path> dataFolders) {
        List<RunFile> files = record.files().stream()
                .sorted(Comparator.comparing(FileEntry::opened))
                .map(file -> new RunFile(
                        file.locate(dataFolders, folder).orElse(file.path()),
                        file.node(),
                        file.contents().events()))
                .toList();
        return new Run(record.number(), record.id(), folder.path(), record.verdict() == Verdict.RUNNING, files);
    }

    public static Map<Path, Run> runsOf(List<Path> files, Path directory) {
        Set<RunFolder> folders = new LinkedHashSet<>(List.of(new RunFolder(real(directory))));
        files.forEach(file -> folders.add(RunFolder.holding(real(file))));
        Map<Path, Listing> listings = new HashMap<>();
        folders.forEach(folder -> addListings(folder, listings));
        Map<Path, Run> runs = new LinkedHashMap<>();
        for (Path file : files) {
            Optional.ofNullable(listings.get(real(file))).ifPresent(listing -> runs.put(file, listing.run));
        }
        return runs;
    }

    private static void addListings(RunFolder folder, Map<Path, Listing> listings) {
        for (long number : numbersIn(folder)) {
            readable(folder, number).ifPresent(record -> {
                Run run = summary(record, folder, List.of());
                for (FileEntry file : record.files()) {
                    // A name is used again once its file has been moved away, so the latest run has it.
                    file.locate(List.of(), folder)
                            .ifPresent(path -> listings.merge(
                                    real(path),
                                    new Listing(run, file.opened()),
                                    (one, other) -> one.opened.isAfter(other.opened) ? one : other));
                }
            });
        }
    }

    private static Set<Long> numbersIn(RunFolder folder) {
        try {
            return folder.numbers();
        } catch (IOException e) {
            return Set.of();
        }
    }

    private static Optional<RunRecord> readable(RunFolder folder, long number) {
        try {
            return Optional.of(folder.read(number));
        } catch (IOException | DabcException e) {
            return Optional.empty();
        }
    }

    private static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            return path.toAbsolutePath().normalize();
        }
    }

    public static Optional<String> liveWriterOf(Path file) throws IOException {
        Path real = file.toRealPath();
        for (String session : FileNotes.sessionsThatBegan(real)) {
            Optional<String> holder = WriterLocks.holder(RunFolder.holding(real).path(), session);
            if (holder.isPresent()) {
                return holder;
            }
        }
        return Optional.empty();
    }
}
