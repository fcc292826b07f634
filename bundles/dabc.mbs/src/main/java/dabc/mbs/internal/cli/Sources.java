package dabc.mbs.internal.cli;

import dabc.core.DabcException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of the subcommands that read events. */
final class Sources {
    @Parameters(
            arity = "1..*",
            paramLabel = "SOURCE",
            description = {
                "LMD files, which may have * and ?, or a server:",
                "mbs://HOST[:PORT]/Transport or mbs://HOST[:PORT]/Stream."
            })
    private List<String> names = new ArrayList<>();

    @Option(
            names = {"-n", "--events"},
            paramLabel = "N",
            description = "Stop after so many events.")
    private long limit = Long.MAX_VALUE;

    private long seen;

    void scan(EventScanner.Visitor visitor) {
        if (limit < 1) {
            throw new DabcException("--events must be at least 1");
        }
        EventScanner scanner = new EventScanner(event -> visitor.visit(event) && ++seen < limit);
        try {
            scanner.scan(names);
        } finally {
            if (scanner.broken() > 0) {
                System.err.println(
                        scanner.broken() + " spanned events were left out, because a piece of each was missing");
            }
        }
    }
}
