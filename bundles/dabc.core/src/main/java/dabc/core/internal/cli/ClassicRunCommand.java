package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.NodeOptions;
import dabc.core.control.Subcommand;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.node.LoadException;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.RunSequence;
import dabc.core.internal.osgi.Platform;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dabc_run}, with the original's arguments and exit codes. */
@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dabc_run")
@CommandLine.Command(hidden = true, description = "Run one context of a setup, with the original's arguments.")
public final class ClassicRunCommand implements Subcommand {
    private static final int UNREADABLE_FILE = 7;
    private static final int NO_LIBRARY = 254;
    private static final int NO_APPLICATION = 253;

    private final Platform platform;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The setup file; SetupRoc.xml by default.")
    private Path file = Path.of("SetupRoc.xml");

    @Option(names = "-cfgid", paramLabel = "N", description = "The context's place in the file, from 0.")
    private int contextIndex;

    @Option(names = "-nodeid", paramLabel = "N", description = "The node's id in the cluster.")
    private int nodeId = -1;

    @Option(names = "-numnodes", paramLabel = "N", description = "The number of nodes in the cluster.")
    private int clusterSize = -1;

    @Option(names = "-run", description = "Start without waiting for a command.")
    private boolean run;

    @Option(names = "-norun", description = "Stay Halted until commanded.")
    private boolean wait;

    @CommandLine.Unmatched
    private List<String> ignored = new ArrayList<>();

    @Activate
    public ClassicRunCommand(@Reference Platform platform) {
        this.platform = platform;
    }

    @Override
    public Integer call() throws InterruptedException {
        if (!ignored.isEmpty()) {
            Terminal.error("dabc_run: ignoring " + String.join(" ", ignored));
        }
        SetupFile setup;
        try {
            setup = SetupFile.read(file, Map.of(), System.getenv());
        } catch (DabcException e) {
            return fail(e, UNREADABLE_FILE);
        }
        if (contextIndex < 0 || contextIndex >= setup.contexts().size()) {
            throw setup.root().problem("there is no context " + contextIndex);
        }
        SetupContext context = setup.contexts().get(contextIndex);
        context = context.renumbered(
                nodeId < 0 ? context.nodeId() : nodeId, clusterSize < 0 ? context.clusterSize() : clusterSize);
        try (LocalNode node = platform.open(context, NodeOptions.of(file))) {
            node.load();
            boolean well = (wait && !run) ? RunSequence.obey(node) : RunSequence.run(node, true);
            return well ? 0 : 1;
        } catch (LoadException e) {
            return fail(e, e.isLibrary() ? NO_LIBRARY : NO_APPLICATION);
        }
    }

    private static int fail(DabcException failure, int exitCode) {
        Terminal.error("dabc_run: " + DabcException.describe(failure));
        return exitCode;
    }
}
