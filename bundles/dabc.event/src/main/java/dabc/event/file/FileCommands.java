package dabc.event.file;

import dabc.core.Assembly;
import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Values;
import dabc.event.EventFormat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

/**
 * StartFile and StopFile, for any module or application with a port for a file. Use it in assembly commands:
 *
 * <pre>{@code
 * FileCommands files = FileCommands.forFormat("mbs", path() + "/FileOutput");
 * assemblyCommand(files.startCommand(), files::start);
 * assemblyCommand(files.stopCommand(), files::stop);
 * }</pre>
 */
public final class FileCommands {
    /**
     * A module that offers this gets it before its open file is closed, also while Ready. It sends on what it holds and
     * what waits at its inputs, without asking {@code canSend}, and answers {@link #FLUSHED}.
     */
    public static final Command FLUSH = Command.of("Flush", "Sends on the events that are held or queued");

    /** While this is true, {@link #FLUSH} is given again, a limited number of times. */
    public static final Key<Boolean> FLUSHED = Key.ofBoolean("Flushed", false, "Whether any input was taken");

    /** One command takes only so many buffers, and a source that keeps sending must not hold the file open. */
    private static final int MIN_FLUSH_ROUNDS = 8;

    private static final Key<Double> FILE_SIZE = Key.ofDouble(
                    "FileSizeLimit", 0, "A new file starts before this size; by default the port's limit")
            .unit("MiB")
            .atLeast(0);

    private final String writerClass;
    private final FileKeys keys;
    private final Values writerSettings;
    private final String port;
    private final Key<String> fileName;

    private FileCommands(String writerClass, FileKeys keys, Values writerSettings, String port) {
        this.writerClass = writerClass;
        this.keys = keys;
        this.writerSettings = writerSettings;
        this.port = port;
        String ownName = keys.name().name();
        Key<String> argument = Key.ofText("FileName", "", "The file; by default the port's " + ownName)
                .file();
        fileName = ownName.equals(argument.name()) ? argument : argument.alias(ownName);
    }

    /**
     * With {@code event::FileOutput} as the writer.
     *
     * @param port its path, as in {@code Combiner/FileOutput}
     */
    public static FileCommands forFormat(String format, String port) {
        return new FileCommands(FileOutput.NAME, FileKeys.STANDARD, Values.of(EventFormat.KEY, format), port);
    }

    /** With a format's own front of {@link FileOutput}, such as {@code mbs::LmdOutput}, and that front's keys. */
    public static FileCommands forWriter(String writerClass, FileKeys keys, String port) {
        return new FileCommands(writerClass, keys, Values.NONE, port);
    }

    public Command startCommand() {
        return Command.of("StartFile", "Writes to a new file from the next buffer on", fileName, FILE_SIZE);
    }

    public Command stopCommand() {
        return Command.of("StopFile", "Closes the file");
    }

    /**
     * Carries out StartFile, and answers {@code CurrentFile}. If the new file cannot be made, the old one stays. If
     * there is none, the events that pass until the next StartFile or StopFile are lost.
     */
    public Values start(Assembly assembly, Values arguments) throws ExecutionException, InterruptedException {
        String name = arguments.get(fileName);
        Optional<Double> limitMb =
                Optional.of(FILE_SIZE).filter(arguments::has).map(key -> arguments.get(key) * FileKeys.MB_PER_MIB);
        Item output = assembly.item(port);
        // A writer that has failed holds events which only the new file can take.
        if (!read(output, FileOutput.WRITE_FAILED).isEmpty()) {
            return switchFile(output, name, limitMb);
        }
        Values settings = name.isEmpty() ? writerSettings : writerSettings.with(keys.name(), name);
        flush(assembly);
        try {
            assembly.attach(
                    port,
                    writerClass,
                    limitMb.map(limit -> settings.with(keys.sizeLimit(), limit)).orElse(settings));
        } catch (DabcException e) {
            if (!hasWriter(output)) {
                assembly.requireFile(true);
            }
            throw e;
        }
        return Values.from(Map.of(FileOutput.CURRENT_FILE, currentFile(assembly)));
    }

    private static boolean hasWriter(Item output) {
        return !List.of("", "0").contains(read(output, FileOutput.FILES_OPENED));
    }

    /** Has the module send to the open file what came before the command. */
    private void flush(Assembly assembly) {
        Item output = assembly.item(port);
        Item module = Objects.requireNonNull(output.owner());
        if (!hasWriter(output) || !module.commands().contains(FLUSH)) {
            return;
        }
        int rounds = MIN_FLUSH_ROUNDS + module.children().size() / 2;
        try {
            boolean more = true;
            for (int round = 0; more && round < rounds; round++) {
                more = module.submit(FLUSH.name(), Values.NONE).get().get(FLUSHED);
            }
        } catch (ExecutionException e) {
            // A fault in the data stops the run as it would have without the command, but the file can still change.
            assembly.stopRun(module.path() + ": " + DabcException.describe(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DabcException(module.path() + " did not send on its events in time", e);
        }
    }

    /** The port's URL may have chosen another front, so the names of the arguments are taken from its command. */
    private static Values switchFile(Item output, String name, Optional<Double> limitMb)
            throws ExecutionException, InterruptedException {
        List<Key<?>> parameters = output.commands().stream()
                .filter(command -> command.name().equals(FileOutput.SWITCH_FILE))
                .findFirst()
                .orElseThrow()
                .arguments();
        Map<String, Object> arguments = new HashMap<>();
        arguments.put(parameters.get(0).name(), name.isEmpty() ? output.get(parameters.get(0)) : name);
        limitMb.ifPresent(limit -> arguments.put(parameters.get(1).name(), limit));
        return output.submit(FileOutput.SWITCH_FILE, Values.from(arguments)).get();
    }

    /** Carries out StopFile, and answers {@code WasOpen}. Events that pass from now on are not recorded on request. */
    public Values stop(Assembly assembly, Values arguments) {
        // First, so that it holds even if the file fails to close.
        assembly.requireFile(false);
        return Values.from(Map.of("WasOpen", close(assembly)));
    }

    /** Does what StartFile does with this name, and gives the file's full name. */
    public String open(Assembly assembly, String name) throws ExecutionException, InterruptedException {
        return String.valueOf(start(assembly, Values.of(fileName, name)).asMap().get(FileOutput.CURRENT_FILE));
    }

    /**
     * Closes the file, and says whether there was one. Unlike StopFile it leaves {@link Assembly#requireFile} as it is,
     * so events that pass before the next file is opened are lost if the caller has required one.
     */
    public boolean close(Assembly assembly) {
        flush(assembly);
        return assembly.detach(port);
    }

    /** The file that is being written; empty if there is none. */
    public String currentFile(Assembly assembly) {
        return read(assembly.item(port), FileOutput.CURRENT_FILE);
    }

    private static String read(Item item, String parameter) {
        return item.parameter(parameter).map(found -> found.read().text()).orElse("");
    }
}
