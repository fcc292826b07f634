package dabc.core.control;

import java.nio.file.Path;
import java.util.List;

/**
 * A bundle in a deploy folder.
 *
 * @param names its classes, functions, URL schemes and subcommands
 * @param note why an update of it waits or has failed, or why it cannot start; empty if all is well
 */
public record Plugin(
        String name,
        String version,
        Path file,
        boolean started,
        List<String> libraries,
        List<String> names,
        String note) {}
