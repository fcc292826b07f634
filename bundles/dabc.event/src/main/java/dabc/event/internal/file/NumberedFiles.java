package dabc.event.internal.file;

import dabc.event.file.FileLayout;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes a writer's files: for {@code run} or {@code run.lmd}, {@code run_NNNN.lmd}. The writer's thread only. */
public final class NumberedFiles {
    private static final int ATTEMPTS = 100;

    private final FileLayout layout;
    private final String suffix;

    /** A file that was deleted or moved stays in the record, so its name must not be used again. */
    private final Map<Path, Long> lastUsed = new HashMap<>();

    private Path lastBase = Path.of("");

    public NumberedFiles(FileLayout layout) {
        this.layout = layout;
        suffix = "." + layout.name();
    }

    /** Numbers it above all that exist. It never replaces a file, even if another process takes the same number. */
    public EventFile create(String name) throws IOException {
        boolean hasSuffix = name.regionMatches(true, name.length() - suffix.length(), suffix, 0, suffix.length());
        Path base = Disk.pathOf((hasSuffix ? name.substring(0, name.length() - suffix.length()) : name) + "_");
        for (int attempt = 1; ; attempt++) {
            long number = Math.max(highestNumber(base), lastUsed.getOrDefault(base, -1L)) + 1;
            try {
                EventFile file = EventFile.create(
                        Disk.pathOf(base + String.format(Locale.ROOT, "%04d", number) + suffix), layout);
                lastUsed.put(base, number);
                lastBase = base;
                return file;
            } catch (FileAlreadyExistsException e) {
                if (attempt == ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    /** The file that was made last has been removed without an event, so its number is free again. */
    public void forgetLast() {
        lastUsed.computeIfPresent(lastBase, (base, number) -> number - 1);
    }

    private long highestNumber(Path base) throws IOException {
        Pattern numbered = Pattern.compile(
                Pattern.quote(String.valueOf(base.getFileName())) + "(\\d{1,18})" + Pattern.quote(suffix));
        long highest = -1;
        try (DirectoryStream<Path> files = Files.newDirectoryStream(Disk.folderOf(base))) {
            for (Path file : files) {
                Matcher matcher = numbered.matcher(String.valueOf(file.getFileName()));
                if (matcher.matches()) {
                    highest = Math.max(highest, Long.parseLong(matcher.group(1)));
                }
            }
        }
        return highest;
    }
}
