package dabc.event.internal.merge;

import java.nio.file.Path;

/**
 * A file to merge.
 *
 * @param recordedEvents how many events its run's record promises; 0 if it was named by itself
 */
public record MergeInput(Path path, long recordedEvents) {}
