package dabc.core.internal.runs;

import dabc.core.DabcException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments by which a subcommand is told which run is meant. */
final class ChosenRun {
    @Parameters(
            arity = "0..1",
            paramLabel = "RUN",
            description = "A run's number, its record, or a folder for the last run in it. By default the last run.")
    private Path run = Path.of("");

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Where the records are; by default the working directory.")
    private Path directory = Path.of("");

    ChosenRun() {}

    ChosenRun(Path run, Path directory) {
        this.run = run;
        this.directory = directory;
    }

    static List<Long> numbersIn(RunFolder folder) {
        try {
            List<Long> readable = new ArrayList<>();
            for (long number : folder.numbers()) {
                if (folder.isReadable(number)) {
                    readable.add(number);
                }
            }
            return readable;
        } catch (IOException e) {
            String cause = Files.isRegularFile(folder.path()) ? "it is not a folder" : DabcException.describe(e);
            throw new DabcException("cannot read " + folder.path() + ": " + cause, e);
        }
    }

    private boolean isNumber() {
        return run.toString().matches("\\d{1,18}");
    }

    private boolean isFile() {
        return !isNumber() && !Files.isDirectory(directory.resolve(run));
    }

    RunFolder folder() {
        Path named = isNumber() ? directory : directory.resolve(run);
        return isFile() ? RunFolder.holding(named) : new RunFolder(named);
    }

    /** The controller may not have seen the folder of a builder that died. */
    RunRecord readWithAllFiles(List<Path> dataFolders) {
        List<Path> folders =
                Stream.concat(dataFolders.stream(), Stream.of(folder().path())).toList();
        return FileNotes.complete(read(), folders, List.of());
    }

    RunRecord read() {
        RunFolder folder = folder();
        try {
            if (isFile()) {
                return folder.read(directory.resolve(run));
            }
            List<Long> numbers = numbersIn(folder);
            if (numbers.isEmpty()) {
                throw new DabcException(folder.path() + " holds no run record");
            }
            long last = numbers.get(numbers.size() - 1);
            long number = isNumber() ? Long.parseLong(run.toString()) : last;
            if (!numbers.contains(number)) {
                throw new DabcException(
                        folder.path() + " holds no record of a run " + number + "; its last is of run " + last);
            }
            return folder.read(number);
        } catch (IOException e) {
            throw new DabcException("cannot read " + directory.resolve(run) + ": " + DabcException.describe(e), e);
        }
    }
}
