package dabc.gui.internal;

import dabc.gui.internal.access.Users;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How one control room is set up.
 *
 * @param panels of dabc, mbs and dabs; none for the monitoring mode
 * @param folder where the layout and the panels' files are
 * @param record gets the lines that say who did what
 */
record Arrangement(
        String nameServer,
        Listening listening,
        @Nullable Users users,
        Set<String> aliases,
        Set<String> panels,
        Path folder,
        Consumer<String> record) {}
