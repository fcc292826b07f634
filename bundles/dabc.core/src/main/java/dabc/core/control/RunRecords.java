package dabc.core.control;

import dabc.core.internal.runs.RunLookup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the records on disk say about runs and their files, for commands that work on those files. */
public final class RunRecords {
    /**
     * A file of a run.
     *
     * @param events how many it holds at least; after a crash it may hold more
     */
    public record RunFile(Path path, String node, long events) {}

    /**
     * A run.
     *
     * @param id unlike the number, it differs between folders too
     * @param folder that of its record
     * @param files in the order in which they were begun
     */
    public record Run(long number, String id, Path folder, boolean isRunning, List<RunFile> files) {}

    private RunRecords() {}

    /**
     * A run as {@code dabc runs verify} finds it. Throws a {@link dabc.core.DabcException} if there is none.
     *
     * @param run its number, or its record
     * @param directory where the records are
     * @param dataFolders where files may have been moved or copied to. A file that is not found keeps its recorded path
     */
    public static Run read(Path run, Path directory, List<Path> dataFolders) {
        return RunLookup.read(run, directory, dataFolders);
    }

    /** The run of each file that a record lists, beside it or in this directory. Unreadable records are passed over. */
    public static Map<Path, Run> runsOf(List<Path> files, Path directory) {
        return RunLookup.runsOf(files, directory);
    }

    /**
     * The process, on any host, whose run has begun this file and has not ended, in words. It does not depend on file
     * locks, and may watch the process's heartbeat for a few seconds.
     */
    public static Optional<String> liveWriterOf(Path file) throws IOException {
        return RunLookup.liveWriterOf(file);
    }
}
