package dabc.core.internal.runs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A worker checks its files at its own DoHalt, which may come long before the end of the run. So the controller checks
 * them once more, as far as it can see them from its host. The bookkeeper's thread only; it may wait for the disk.
 */
final class WorkerFiles {
    /** The sessions of which a file has been seen from here. */
    private final Set<String> visible = new HashSet<>();

    private final Map<Path, Long> sizesAtHalt = new HashMap<>();

    void note(Share share) {
        String session = share.node().session();
        boolean halted = share.node().ended() != null;
        List<FileEntry> files = share.files();
        // While the worker runs, a look at its newest file is enough.
        for (FileEntry file : halted ? files : files.subList(Math.max(0, files.size() - 1), files.size())) {
            if (halted ? !sizesAtHalt.containsKey(file.path()) : !visible.contains(session)) {
                sizeIfSound(file).ifPresent(size -> {
                    visible.add(session);
                    if (halted) {
                        sizesAtHalt.put(file.path(), size);
                    }
                });
            }
        }
    }

    private static Optional<Long> sizeIfSound(FileEntry file) {
        try {
            return Optional.of(Files.size(file.path()))
                    .filter(size -> size >= file.contents().bytes());
        } catch (IOException notHere) {
            return Optional.empty();
        }
    }

    /** Leaves out the workers that died or have named a loss, since that may concern the same files. */
    List<String> check(Collection<Share> shares) {
        return Ledger.firstFew(shares.stream()
                .filter(share -> share.node().verdict() == Verdict.COMPLETE)
                .filter(share -> visible.contains(share.node().session()))
                .flatMap(share -> share.files().stream())
                .filter(file -> file.contents().events() > 0 && !isUnchanged(file))
                .map(file -> file.node() + ": " + file.path() + ", with "
                        + file.contents().events() + " events, has been moved, deleted or changed")
                .toList());
    }

    private boolean isUnchanged(FileEntry file) {
        return sizeIfSound(file)
                .filter(size -> size.equals(sizesAtHalt.getOrDefault(file.path(), size)))
                .isPresent();
    }
}
