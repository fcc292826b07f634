package dabc.event.internal.cli;

import dabc.core.DabcException;
import dabc.event.internal.file.Formats;
import dabc.event.internal.file.Recovery;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "recover",
        description = {
            "Cut files back to their last whole event after a crash, in place, and mend their headers.",
            "What is cut is kept as FILE.cut, unless it is only zeros or the beginning of one event."
        })
final class RecoverCommand implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            descriptionKey = "files",
            description = "Files, which may have * and ?.")
    private List<String> patterns = new ArrayList<>();

    @Option(names = "--dry-run", description = "Say what would be done, and change nothing.")
    private boolean dryRun;

    private final Supplier<Formats> formats;

    RecoverCommand(Supplier<Formats> formats) {
        this.formats = formats;
    }

    @Override
    public Integer call() {
        Formats known = formats.get();
        int exitCode = 0;
        for (Path file : known.expand(patterns)) {
            try {
                System.out.println(file + ": " + Recovery.run(known, file, dryRun));
            } catch (ClosedByInterruptException e) {
                return EventsCommand.INTERRUPTED;
            } catch (IOException | DabcException e) {
                System.err.println("dabc: " + file + ": " + DabcException.describe(e));
                exitCode = 1;
            }
        }
        return exitCode;
    }
}
