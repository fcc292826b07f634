package dabc.event.internal.cli;

import dabc.core.DabcException;
import dabc.core.control.RunRecords;
import dabc.core.control.RunRecords.Run;
import dabc.core.control.RunRecords.RunFile;
import dabc.event.internal.file.Disk;
import dabc.event.internal.file.Formats;
import dabc.event.internal.merge.MergeInput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that say what to merge. */
final class MergeSources {
    private static final Pattern NUMBERED = Pattern.compile("(?s)(.*_)(\\d{4,18})(\\.\\w+)");

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Files, which may have * and ?; or a run's number or record, for all its files.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Where the records are; by default the working directory.")
    private Path directory = Path.of("");

    @Option(names = "--data", paramLabel = "DIR", description = "A folder that a run's files were moved or copied to.")
    private List<Path> dataFolders = new ArrayList<>();

    @Option(names = "--across-runs", description = "Merge even if the records assign the files to different runs.")
    private boolean acrossRuns;

    private boolean isOneRun;

    /** Whether the records assign all files to the same run; known after {@link #series}. */
    boolean isOneRun() {
        return isOneRun;
    }

    /** For each writer, its files in the order in which it wrote them. */
    List<List<MergeInput>> series(Formats formats) {
        List<List<MergeInput>> series = new ArrayList<>();
        List<Path> files = new ArrayList<>();
        Map<String, String> runs = new LinkedHashMap<>();
        for (String name : names) {
            if (namesRun(name, formats)) {
                Run run = RunRecords.read(Disk.pathOf(name), directory, dataFolders);
                series.addAll(byNode(run));
                runs.putIfAbsent(run.id(), name + " is " + describe(run));
            } else {
                files.addAll(formats.expand(List.of(name)));
            }
        }
        Map<Path, Run> recorded = RunRecords.runsOf(files, directory);
        recorded.forEach((file, run) -> runs.putIfAbsent(run.id(), file + " belongs to " + describe(run)));
        if (runs.size() > 1 && !acrossRuns) {
            throw new DabcException(runs.values().stream().limit(2).collect(Collectors.joining(", but "))
                    + "; merge one run at a time, as in merge -o FILE NUMBER, or give --across-runs");
        }
        isOneRun = runs.size() == 1 && recorded.keySet().containsAll(files);
        series.addAll(byName(files));
        return series;
    }

    /** A file whose name is a number comes first, with or without a suffix. */
    private static boolean namesRun(String name, Formats formats) {
        if (!name.matches("\\d{1,18}")) {
            return name.endsWith(".json");
        }
        return !Files.isRegularFile(Path.of(name))
                && formats.suffixes().stream().noneMatch(suffix -> Files.exists(Path.of(name + suffix)));
    }

    private static String describe(Run run) {
        return "run " + run.number() + " of " + run.folder();
    }

    private static Collection<List<MergeInput>> byNode(Run run) {
        if (run.isRunning()) {
            throw new DabcException(describe(run) + " is still running; halt it first, or name its closed files");
        }
        Map<String, List<MergeInput>> series = new LinkedHashMap<>();
        for (RunFile file : run.files()) {
            if (!Files.isRegularFile(file.path())) {
                throw new DabcException(file.path() + " of run " + run.number() + " is missing; " + file.node()
                        + " wrote it, and --data names another folder");
            }
            // A power cut may leave a file that was just begun without even its header.
            if (file.events() > 0 || file.path().toFile().length() > 0) {
                series.computeIfAbsent(file.node(), unused -> new ArrayList<>())
                        .add(new MergeInput(file.path(), file.events()));
            }
        }
        if (series.isEmpty()) {
            throw new DabcException(describe(run) + " has no files");
        }
        return series.values();
    }

    /** The files {@code run_0000.lmd} and {@code run_0001.lmd} are taken to be one writer's. */
    private static List<List<MergeInput>> byName(List<Path> files) {
        Map<Object, List<MergeInput>> series = new LinkedHashMap<>();
        for (Path file : files) {
            Matcher name = NUMBERED.matcher(file.toAbsolutePath().normalize().toString());
            Object writer = name.matches() ? name.group(1) + name.group(3) : series.size();
            series.computeIfAbsent(writer, unused -> new ArrayList<>()).add(new MergeInput(file, 0));
        }
        series.values().forEach(each -> each.sort(Comparator.comparingLong(MergeSources::numberOf)));
        return List.copyOf(series.values());
    }

    private static long numberOf(MergeInput input) {
        Matcher name = NUMBERED.matcher(input.path().toString());
        return name.matches() ? Long.parseLong(name.group(2)) : 0;
    }
}
