package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.FileFormat.Contents;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the files that a node began and could not report before it died. Such a file is numbered like one of the run's,
 * is in no record, and has one of the run's as its nearest listed neighbour.
 */
final class UnlistedFiles {
    private static final Pattern NUMBERED = Pattern.compile("(.*_)(\\d{1,18})(\\.\\w+)?");
    private static final Duration CLOCKS_DIFFER = Duration.ofMinutes(1);
    private static final Contents NOTHING = new Contents(0, 0, 0, 0, 0, 0);

    private record Series(Path folder, String stem, String suffix) {}

    private record Name(Series series, long number) {
        static Optional<Name> of(Path file) {
            Matcher parts = NUMBERED.matcher(String.valueOf(file.getFileName()));
            if (!parts.matches()) {
                return Optional.empty();
            }
            Series series = new Series(RunFolder.holding(file).path(), parts.group(1), String.valueOf(parts.group(3)));
            return Optional.of(new Name(series, Long.parseLong(parts.group(2))));
        }
    }

    private UnlistedFiles() {}

    /**
     * Entries that know nothing of their files' contents.
     *
     * @param located the files that are being verified, by where they were found
     */
    static List<FileEntry> of(RunRecord run, RunFolder records, Map<Path, FileEntry> located) {
        if (run.nodes().stream().noneMatch(node -> node.ended() == null && node.verdict() == Verdict.ABORTED)) {
            return List.of();
        }
        Map<Series, NavigableMap<Long, FileEntry>> own = new LinkedHashMap<>();
        located.forEach((file, entry) -> Name.of(file)
                .ifPresent(name -> own.computeIfAbsent(name.series(), unused -> new TreeMap<>())
                        .put(name.number(), entry)));
        Set<String> listed = listedNames(run, records);
        List<FileEntry> found = new ArrayList<>();
        own.forEach((series, entries) -> {
            try {
                found.addAll(inSeries(series, entries, listed, run.started()));
            } catch (IOException | UncheckedIOException e) {
                throw new DabcException("cannot list " + series.folder() + ": " + DabcException.describe(e), e);
            }
        });
        return found;
    }

    private static List<FileEntry> inSeries(
            Series series, NavigableMap<Long, FileEntry> own, Set<String> listed, Instant started) throws IOException {
        Map<Long, Path> unlisted = new TreeMap<>();
        NavigableMap<Long, Optional<FileEntry>> neighbours = new TreeMap<>();
        try (Stream<Path> files = Files.list(series.folder())) {
            files.forEach(file -> Name.of(file)
                    .filter(name -> name.series().equals(series))
                    .ifPresent(name -> {
                        if (listed.contains(String.valueOf(file.getFileName()))) {
                            neighbours.put(name.number(), Optional.ofNullable(own.get(name.number())));
                        } else {
                            unlisted.put(name.number(), file);
                        }
                    }));
        }
        List<FileEntry> found = new ArrayList<>();
        for (Map.Entry<Long, Path> file : unlisted.entrySet()) {
            // Recovering or copying a file only makes it look younger.
            Instant written = Files.getLastModifiedTime(file.getValue()).toInstant();
            Stream.of(neighbours.lowerEntry(file.getKey()), neighbours.higherEntry(file.getKey()))
                    .flatMap(neighbour -> neighbour == null ? Stream.empty() : neighbour.getValue().stream())
                    .filter(unused -> written.isAfter(started.minus(CLOCKS_DIFFER)))
                    .findFirst()
                    .ifPresent(next -> found.add(
                            new FileEntry(file.getValue(), next.format(), next.node(), "", written, null, NOTHING)));
        }
        return found;
    }

    private static Set<String> listedNames(RunRecord run, RunFolder records) {
        List<FileEntry> entries = new ArrayList<>(run.files());
        for (long number : ChosenRun.numbersIn(records)) {
            try {
                entries.addAll(records.read(number).files());
            } catch (IOException | DabcException damaged) {
                // Its files are then named too, which is better than passing over one of this run.
            }
        }
        Set<String> names = new HashSet<>();
        entries.forEach(entry -> names.add(String.valueOf(entry.path().getFileName())));
        return names;
    }
}
