package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.core.internal.log.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dabc runs list} and {@code dabc runs show}. */
public final class RunsCommand {
    private RunsCommand() {}

    private static String length(RunRecord run) {
        long seconds = Duration.between(run.started(), run.updated()).toSeconds();
        return String.format(Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }

    static void print(String format, Object... values) {
        // A record may come from anywhere, and must not be able to steer the terminal.
        System.out.println(String.format(Locale.ROOT, format, values).replaceAll("\\p{Cntrl}", "?"));
    }

    static void printVerdict(RunRecord run) {
        print("Run %d is %s%s", run.number(), run.verdict(), run.reasons().isEmpty() ? "" : ":");
        run.reasons().forEach(reason -> print("  %s", reason));
        if (run.mayLackFiles()) {
            print("The release that wrote this record did not list the files that a node began just before it died."
                    + " Look for files with higher numbers than those listed.");
        }
    }

    @Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
    @DabcName("runs list")
    @CommandLine.Command(description = "List the runs that are recorded in a folder.")
    public static final class ListRuns implements Subcommand {
        private static final String ROW = "%6s  %-20s  %9s  %-10s  %12s  %14s  %5s  %s";

        @Parameters(arity = "0..1", paramLabel = "DIR", description = "By default the working directory.")
        private Path directory = Path.of("");

        @Option(names = "--json", description = "Print one JSON array, the newest run first.")
        private boolean json;

        @Override
        public Integer call() {
            RunFolder folder = new RunFolder(directory);
            List<Object> summaries = new ArrayList<>();
            boolean allRead = true;
            List<Long> numbers = ChosenRun.numbersIn(folder);
            if (!json) {
                print(ROW, "Run", "Started", "Length", "Verdict", "Events", "Bytes", "Files", "First reason");
            }
            for (long number : numbers) {
                try {
                    RunRecord run = folder.read(number);
                    summaries.add(0, run.summary(folder.recordOf(number)).asMap());
                    if (!json) {
                        printRow(run);
                    }
                } catch (IOException | DabcException e) {
                    Terminal.error("dabc: run " + number + ": " + DabcException.describe(e));
                    allRead = false;
                }
            }
            System.out.print(json ? Json.indented(summaries) : "");
            return allRead ? 0 : 1;
        }

        private static void printRow(RunRecord run) {
            print(
                    ROW,
                    run.number(),
                    run.started().toString().replaceFirst("\\.\\d+", ""),
                    length(run),
                    run.verdict(),
                    run.events(),
                    run.bytes(),
                    run.files().size(),
                    run.reasons().stream().findFirst().orElse("-"));
        }
    }

    @Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
    @DabcName("runs show")
    @CommandLine.Command(description = "Show a run's verdict, balance, nodes and files.")
    public static final class ShowRun implements Subcommand {
        @Mixin
        private final ChosenRun chosen = new ChosenRun();

        @Option(names = "--json", description = "Print the whole record.")
        private boolean json;

        @Override
        public Integer call() {
            RunRecord run = chosen.read();
            Path folder = chosen.folder().path();
            if (json) {
                System.out.print(run.toJson(folder));
                return 0;
            }
            printVerdict(run);
            print("Started %s, for %s: %s, %d bytes", run.started(), length(run), run.eventsInWords(), run.bytes());
            run.balance().map(BalanceTable::lines).orElse(List.of()).forEach(line -> print("%s", line));
            List<FileEntry> unreported = new ArrayList<>(run.files());
            for (Share share : run.shares()) {
                NodeEntry node = share.node();
                print("%s on %s, from %s: %s", node.name(), node.host(), node.started(), node.verdict());
                share.files().forEach(file -> printFile(file, folder));
                unreported.removeIf(file -> file.session().equals(node.session()));
            }
            if (!unreported.isEmpty()) {
                print("Begun by nodes that never gave their figures:");
                unreported.forEach(file -> printFile(file, folder));
            }
            return 0;
        }

        private static void printFile(FileEntry file, Path folder) {
            print(
                    "  %s: %s%s",
                    file.pathFrom(folder),
                    FileEntry.inWords(file.contents()),
                    file.fault() != null ? "; it " + file.fault() : file.closed() == null ? "; not closed" : "");
        }
    }
}
