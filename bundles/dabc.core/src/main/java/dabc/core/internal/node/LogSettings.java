package dabc.core.internal.node;

import dabc.core.DabcException;
import dabc.core.internal.config.Scope;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.log.NodeLog;
import dabc.core.internal.setup.SetupContext;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** What a node's log shows and where, as its setup says. */
final class LogSettings {
    private static final int NO_MESSAGES = -2;

    static final NodeLog.Settings SILENT = new NodeLog.Settings(NO_MESSAGES, NO_MESSAGES, null, 0);

    private LogSettings() {}

    /** Opens the log file, if there is to be one. */
    static NodeLog.Settings of(SetupContext context, Scope run) {
        String name = run.get(RunKeys.LOG_FILE);
        Writer file;
        try {
            file = name.isEmpty()
                    ? null
                    : Files.newBufferedWriter(Path.of(name), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException | InvalidPathException e) {
            throw new SetupException(
                    run.sourceOf(RunKeys.LOG_FILE).orElse(context.element()),
                    "cannot write the log file " + name + ": " + DabcException.describe(e));
        }
        int consoleLevel = run.get(RunKeys.DEBUG_LEVEL.withDefault(context.clusterSize() > 1 ? 0 : 1));
        return new NodeLog.Settings(
                consoleLevel,
                file == null ? NO_MESSAGES : run.get(RunKeys.LOG_LEVEL),
                file,
                run.get(RunKeys.LOG_LIMIT));
    }
}
