package dabc.event.internal.cli;

import dabc.core.DabcException;
import dabc.event.Event;
import dabc.event.EventFormat;
import dabc.event.internal.file.EventScanner;
import dabc.event.internal.file.Formats;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of the subcommands that read events. */
final class Sources {
    @Parameters(
            arity = "1..*",
            paramLabel = "SOURCE",
            descriptionKey = "sources",
            description = "Files, which may have * and ?, or the URL of a server.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = {"-n", "--events"},
            paramLabel = "N",
            description = "Stop after so many events.")
    private long limit = Long.MAX_VALUE;

    private long seen;

    void scan(Formats formats, EventScanner.Visitor visitor) {
        if (limit < 1) {
            throw new DabcException("--events must be at least 1");
        }
        EventScanner scanner = new EventScanner(formats, new EventScanner.Visitor() {
            @Override
            public void begin(EventFormat format) {
                visitor.begin(format);
            }

            @Override
            public boolean visit(Event event) {
                return visitor.visit(event) && ++seen < limit;
            }
        });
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
