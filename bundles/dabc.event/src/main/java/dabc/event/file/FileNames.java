package dabc.event.file;

import dabc.core.DabcException;
import dabc.event.internal.file.Disk;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The names of input files. */
public final class FileNames {
    private FileNames() {}

    /**
     * The files that a name with {@code *} and {@code ?} stands for, in the order of their names.
     *
     * @param suffixes such as {@code .lmd}, which a name without wildcards may leave out
     */
    public static List<Path> expand(String pattern, List<String> suffixes) {
        Path given = Disk.pathOf(pattern);
        if (Files.isDirectory(given)) {
            throw new DabcException(pattern + " is a directory");
        }
        if (Files.exists(given)) {
            return List.of(given);
        }
        for (String suffix : suffixes) {
            if (Files.exists(Disk.pathOf(pattern + suffix))) {
                return List.of(Disk.pathOf(pattern + suffix));
            }
        }
        String glob = String.valueOf(given.getFileName()).replaceAll("[\\\\\\[\\]{}]", "\\\\$0");
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(Disk.folderOf(given), glob)) {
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
}
