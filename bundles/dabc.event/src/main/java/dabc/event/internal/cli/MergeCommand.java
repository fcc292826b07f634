package dabc.event.internal.cli;

import dabc.core.DabcException;
import dabc.event.internal.file.Formats;
import dabc.event.internal.merge.Merge;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "merge",
        description = {
            "Write the events of several files to one, in the order of their numbers and each once.",
            "Of several copies of an event the longest is kept. Copies that differ otherwise are all kept."
        })
final class MergeCommand implements Callable<Integer> {
    @Mixin
    private final MergeSources sources = new MergeSources();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The new file.")
    private Path output = Path.of("");

    private final Supplier<Formats> formats;

    MergeCommand(Supplier<Formats> formats) {
        this.formats = formats;
    }

    @Override
    public Integer call() {
        Formats known = formats.get();
        Merge.Result result;
        try {
            result = Merge.run(known, sources.series(known), output, System.err::println);
        } catch (ClosedByInterruptException e) {
            throw new DabcException("interrupted; nothing was written", e);
        } catch (IOException e) {
            throw new DabcException("cannot write " + output + ": " + DabcException.describe(e), e);
        }
        System.out.println(result.written() + " events written to " + output + "; " + result.duplicates()
                + " duplicates left out");
        if (result.restarts() > 0) {
            System.err.println(
                    "The event numbers begin again " + (result.restarts() == 1 ? "once" : result.restarts() + " times")
                            + "; the later events follow the earlier ones");
        }
        if (result.conflicts() > 0) {
            System.err.println(
                    result.conflicts() + " events have the number of another, but other contents, and were kept too; "
                            + (sources.isOneRun()
                                    ? "a builder writes fragments alone if it cannot join them"
                                    : "are these files of one run?"));
        }
        return 0;
    }
}
