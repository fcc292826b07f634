package dabc.mbs.internal.file;

import dabc.core.DabcException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of input and output files. */
public final class FileNames {
    private static final String SUFFIX = ".lmd";

    private FileNames() {}

    /** The files that a name with {@code *} and {@code ?} stands for, in the order of their names. */
    public static List<Path> expand(String pattern) {
        Path given = pathOf(pattern);
        if (Files.isDirectory(given)) {
            throw new DabcException(pattern + " is a directory");
        }
        if (Files.exists(given)) {
            return List.of(given);
        }
        if (Files.exists(pathOf(pattern + SUFFIX))) {
            return List.of(pathOf(pattern + SUFFIX));
        }
        String glob = String.valueOf(given.getFileName()).replaceAll("[\\\\\\[\\]{}]", "\\\\$0");
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directoryOf(given), glob)) {
            files.forEach(file -> found.add(given.resolveSibling(file.getFileName())));
        } catch (IOException e) {
            throw new DabcException("cannot read " + pattern + ": " + DabcException.describe(e), e);
        }
        found.removeIf(Files::isDirectory);
        if (found.isEmpty()) {
            throw new DabcException("cannot read " + pattern + ": no such file");
        }
        // By length first where the names differ only in a number, so that run_10000 follows run_9999.
        found.sort(Comparator.comparing((Path file) -> file.toString().replaceAll("\\d+(?=\\D*$)", ""))
                .thenComparingInt(file -> file.toString().length())
                .thenComparing(Comparator.naturalOrder()));
        return found;
    }

    /** For {@code run} or {@code run.lmd}: {@code run_NNNN.lmd}, one above the highest number that exists. */
    static Path next(String name) throws IOException {
        boolean hasSuffix = name.regionMatches(true, name.length() - SUFFIX.length(), SUFFIX, 0, SUFFIX.length());
        Path base = pathOf((hasSuffix ? name.substring(0, name.length() - SUFFIX.length()) : name) + "_");
        Pattern numbered = Pattern.compile(Pattern.quote(String.valueOf(base.getFileName())) + "(\\d{1,18})\\.lmd");
        long highest = -1;
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directoryOf(base))) {
            for (Path file : files) {
                Matcher matcher = numbered.matcher(String.valueOf(file.getFileName()));
                if (matcher.matches()) {
                    highest = Math.max(highest, Long.parseLong(matcher.group(1)));
                }
            }
        }
        return pathOf(base + String.format(Locale.ROOT, "%04d", highest + 1) + SUFFIX);
    }

    static Path directoryOf(Path file) {
        return Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
    }

    private static Path pathOf(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new DabcException("\"" + name + "\" cannot be a file name: " + e.getReason(), e);
        }
    }
}
