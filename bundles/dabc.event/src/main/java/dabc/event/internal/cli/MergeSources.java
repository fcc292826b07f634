package dabc.event.internal.cli;

import dabc.event.internal.file.Formats;
import dabc.event.internal.merge.MergeInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Parameters;

/** The arguments that say what to merge. */
final class MergeSources {
    private static final Pattern NUMBERED = Pattern.compile("(?s)(.*_)(\\d{4,18})(\\.\\w+)");

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            descriptionKey = "files",
            description = "Files, which may have * and ?.")
    private List<String> names = new ArrayList<>();

    /** For each writer, its files in the order in which it wrote them. */
    List<List<MergeInput>> series(Formats formats) {
        return byName(formats.expand(names));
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
