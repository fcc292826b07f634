package dabc.core.internal.osgi;

import dabc.core.DabcException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds out which bundles the deploy folders hold. Under the deployment's lock. */
final class Folders {
    /** Of several jars of one bundle the highest version wins, and of equal ones that in the later folder. */
    record Contents(Map<String, Jar> byName, Map<Path, String> unusable) {}

    private final Set<Path> folders = new LinkedHashSet<>();
    private final Set<Path> singleJars = new LinkedHashSet<>();
    private final Map<Path, Jar> known = new HashMap<>();

    void addFolder(Path folder) {
        folders.add(folder.toAbsolutePath().normalize());
    }

    void addJar(Path jar) {
        singleJars.add(jar);
    }

    List<Path> folders() {
        return List.copyOf(folders);
    }

    /** Hidden files are what rsync and editors work in. */
    static boolean isJar(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.endsWith(".jar") && !name.startsWith(".");
    }

    Contents scan() {
        Contents contents = new Contents(new TreeMap<>(), new TreeMap<>());
        List<Path> files = new ArrayList<>();
        for (Path folder : folders) {
            try (Stream<Path> all = Files.list(folder)) {
                all.filter(Folders::isJar).sorted().forEach(files::add);
                known.keySet().removeIf(file -> folder.equals(file.getParent()) && !files.contains(file));
            } catch (IOException | UncheckedIOException e) {
                // A file server that is away for a moment must not look like the removal of all bundles.
                known.keySet().stream()
                        .filter(file -> folder.equals(file.getParent()))
                        .forEach(file -> contents.unusable().put(file, "cannot read " + folder));
            }
        }
        files.addAll(singleJars);
        for (Path file : files) {
            try {
                Jar jar = look(file);
                contents.byName()
                        .merge(
                                jar.name(),
                                jar,
                                (first, later) -> later.version().compareTo(first.version()) >= 0 ? later : first);
            } catch (NoSuchFileException e) {
                known.remove(file);
            } catch (IOException | DabcException e) {
                contents.unusable().put(file, DabcException.describe(e));
            }
        }
        return contents;
    }

    Jar look(Path file) throws IOException {
        Jar.Stamp stamp = Jar.Stamp.of(file);
        Jar jar = known.get(file);
        if (jar == null || !jar.stamp().equals(stamp)) {
            jar = Jar.read(file, stamp);
            known.put(file, jar);
        }
        return jar;
    }
}
