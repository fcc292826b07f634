package dabc.core.internal.runs;

import static dabc.core.internal.runs.RunsCommand.print;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.FileFormat;
import dabc.core.control.Subcommand;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.osgi.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("runs verify")
@CommandLine.Command(
        description = {
            "Read a run's files, and compare them with its record.",
            "It exits with 1 if one is missing, damaged or different."
        })
public final class VerifyCommand implements Subcommand {
    private final Catalog catalog;

    @Mixin
    private final ChosenRun chosen = new ChosenRun();

    @Option(names = "--data", paramLabel = "DIR", description = "A folder that files were moved or copied to.")
    private List<Path> data = new ArrayList<>();

    @Option(names = "--node", paramLabel = "NAME", description = "Only the files of this node.")
    private String node = "";

    @Activate
    public VerifyCommand(@Reference Platform platform) {
        this(platform.catalog());
    }

    VerifyCommand(Catalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public Integer call() throws InterruptedException {
        RunRecord run = chosen.readWithAllFiles(data);
        List<String> names =
                run.nodes().stream().map(NodeEntry::name).distinct().toList();
        if (!node.isEmpty() && !names.contains(node)) {
            throw new DabcException("run " + run.number() + " has no node " + node + "; it has " + names);
        }
        List<FileEntry> files = run.files().stream()
                .filter(file -> node.isEmpty() || file.node().equals(node))
                .toList();
        int bad = 0;
        long events = 0;

        for (FileEntry entry : files) {
            Optional<Path> file = entry.locate(data, chosen.folder());

            FileCheck check = file.map(found -> check(entry, found, run.verdict() == Verdict.RUNNING))
                    .orElseGet(() -> new FileCheck(
                            false, 0, "missing; " + entry.node() + " wrote it, and --data names another folder"));
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            print("%-6s %s: %s", check.sound() ? "OK" : "FAILED", file.orElse(entry.path()), check.words());
            bad += check.sound() ? 0 : 1;
            events += check.events();
        }
        RunsCommand.printVerdict(run);
        print("%d of %d files match the record; %d events were read", files.size() - bad, files.size(), events);
        return bad == 0 ? 0 : 1;
    }

    private Catalog.Lease<FileFormat> readerOf(String format) {
        String own = FileFormat.PREFIX + format;
        boolean needsAny = !catalog.declaredWithPrefix(own).contains(own)
                && !catalog.declaredWithPrefix(FileFormat.ANY).isEmpty();
        return catalog.create(FileFormat.class, needsAny ? FileFormat.ANY : own);
    }

    private FileCheck check(FileEntry entry, Path file, boolean mayGrow) {
        try (Catalog.Lease<FileFormat> format = readerOf(entry.format())) {
            return FileCheck.of(entry, file, format.instance(), mayGrow);
        } catch (DabcException e) {
            return new FileCheck(false, 0, "no deployed bundle reads the format " + entry.format());
        }
    }
}
