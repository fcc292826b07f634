package dabc.dim.internal.face;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.UrlScheme;
import dabc.core.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Keeps the file names that come over the network inside one directory, symbolic links included. */
final class DataDirectory {
    private final Path base;

    /** @param directory empty for the working directory, which leaves names as they are */
    DataDirectory(String directory) {
        base = Path.of(directory);
        if (!Files.isDirectory(base)) {
            throw new DabcException("the datadir " + directory + " is not a directory");
        }
    }

    Values confine(Command command, Values arguments) {
        Map<String, Object> confined = new LinkedHashMap<>(arguments.asMap());
        for (Key<?> key : command.arguments()) {
            for (String name : key.isFile() ? key.spellings() : List.<String>of()) {
                confined.computeIfPresent(name, (unused, value) -> confine(key, value.toString()));
            }
        }
        return Values.from(confined);
    }

    /** The value to use in place of the given one. Throws if it leads outside. */
    String confine(Key<?> key, String value) {
        String text = value.strip();
        if (!key.isFile() || text.isEmpty()) {
            return value;
        }
        if (!key.name().equals("url")) {
            return inside(key, text);
        }
        // Only its scheme knows whether an address is a file, so each must pass for one.
        UrlScheme.Url url = UrlScheme.Url.parse(text);
        String file = url.address().isEmpty() ? "" : inside(key, url.address());
        int start = text.indexOf("://") + "://".length();
        return url.scheme().equals("lmd") || url.scheme().equals("events")
                ? text.substring(0, start)
                        + file
                        + text.substring(start + url.address().length())
                : text;
    }

    private String inside(Key<?> key, String name) {
        String refusal = key.name() + " is \"" + name + "\", but must lie inside the data directory "
                + base.toAbsolutePath().normalize();
        try {
            Path file = base.resolve(name);
            if (!isInside(Path.of(name), file.toAbsolutePath(), base.toRealPath())) {
                throw new DabcException(refusal);
            }
            return file.toString();
        } catch (IOException | InvalidPathException e) {
            throw new DabcException(refusal, e);
        }
    }

    private static boolean isInside(Path given, Path file, Path root) throws IOException {
        for (Path step : given) {
            if (step.toString().equals("..")) {
                return false;
            }
        }
        // Writers append to the name, so the directory that holds it must be inside as well.
        Path folder = file.normalize().getParent();
        if (folder == null || !leadsInto(folder, root) || !leadsInto(file, root)) {
            return false;
        }
        if (given.getParent() != null && hasWildcard(given.getParent().toString())) {
            return false;
        }
        String last = String.valueOf(file.getFileName());
        return !hasWildcard(last) || !Files.isDirectory(folder) || matchesStayInside(folder, last, root);
    }

    private static boolean hasWildcard(String text) {
        return text.contains("*") || text.contains("?");
    }

    private static boolean matchesStayInside(Path folder, String mask, Path root) throws IOException {
        // The beginning alone is compared, which takes in at least what the mask matches.
        String beginning = mask.split("[*?]", 2)[0];
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(Files::isSymbolicLink).toList()) {
                if (String.valueOf(file.getFileName()).startsWith(beginning) && !leadsInto(file, root)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Throws for a link that leads nowhere. */
    private static boolean leadsInto(Path path, Path root) throws IOException {
        Path existing = path;
        while (existing != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = existing.getParent();
        }
        return existing != null && existing.toRealPath().startsWith(root);
    }
}
