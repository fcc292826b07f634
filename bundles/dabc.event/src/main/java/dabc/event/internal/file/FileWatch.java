package dabc.event.internal.file;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds out what others have done to an open file. Writes to it go on succeeding, and so do not tell. */
public final class FileWatch {
    /**
     * @param words follow the file's name
     * @param dataSurvives whether the file is whole, in another place
     * @param replaced whether another file has its name now
     */
    public record Change(String words, boolean dataSurvives, boolean replaced) {}

    private static final Path OPEN_FILES = Path.of("/proc/self/fd");

    private final EventFile file;
    private final @Nullable Object identity;

    FileWatch(EventFile file) {
        this.file = file;
        identity = identityOrNull(file.path());
    }

    private static @Nullable Object identityOf(Path path) throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    }

    private static @Nullable Object identityOrNull(Path path) {
        try {
            return identityOf(path);
        } catch (IOException e) {
            return null;
        }
    }

    /** Empty if it is in its place at its size, or if the disk does not say; the next write or sync then shows why. */
    public Optional<Change> check() {
        Optional<Change> displaced = displacement();
        if (displaced.isPresent() && !displaced.get().dataSurvives()) {
            return displaced;
        }
        try {
            long foreign = file.foreignBytes();
            if (foreign != 0) {
                String what = foreign < 0 ? "was truncated or overwritten" : "was written to by another program";
                return Optional.of(new Change(what + " while it was open", false, false));
            }
        } catch (IOException e) {
            return displaced;
        }
        return displaced;
    }

    private Optional<Change> displacement() {
        boolean replaced = true;
        try {
            Object found = identityOf(file.path());
            if (identity == null || identity.equals(found)) {
                return Optional.empty();
            }
        } catch (NoSuchFileException e) {
            replaced = false;
        } catch (IOException e) {
            return Optional.empty();
        }
        Optional<Path> place = presentPlace();
        String fate = replaced ? "was replaced by another file" : "was deleted or moved to another disk";
        return Optional.of(new Change(
                place.map(to -> "was moved to " + to).orElse(fate) + " while it was open",
                place.isPresent(),
                replaced));
    }

    /** Linux names the place of each open file. NFS hides one that was deleted while open as {@code .nfsNNNN}. */
    private Optional<Path> presentPlace() {
        if (identity == null) {
            return Optional.empty();
        }
        try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(OPEN_FILES)) {
            for (Path descriptor : descriptors) {
                if (identity.equals(identityOrNull(descriptor))) {
                    return Optional.of(Files.readSymbolicLink(descriptor))
                            .filter(place -> Objects.equals(identity, identityOrNull(place)))
                            .filter(place ->
                                    !String.valueOf(place.getFileName()).startsWith(".nfs"));
                }
            }
            return Optional.empty();
        } catch (IOException | DirectoryIteratorException e) {
            return Optional.empty();
        }
    }
}
