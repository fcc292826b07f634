package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.NodeOptions;
import dabc.core.control.Subcommand;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.node.LoadException;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.osgi.Platform;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    @Option(names = "-dim", paramLabel = "HOST[:PORT]", description = "Join this name server, and wait for commands.")
    private String dim = "";

    @Option(names = "-sctrl", description = "Use a name server in node 0, as without -dim.")
    private boolean simple;

    @Option(
            names = "-conn",
            paramLabel = "ID",
            description = "For node 0, a file for its name server's address; for the others, that address.")
    private String connection = "";

    @CommandLine.Unmatched
    private List<String> ignored = new ArrayList<>();

    @Activate
    public ClassicRunCommand(@Reference Platform platform) {
        this.platform = platform;
    }

    @Override
    public Integer call() throws InterruptedException, IOException {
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
        try (Control control = new Control(platform);
                LocalNode node = platform.open(context, NodeOptions.of(file))) {
            node.load();
            boolean attended = !dim.isEmpty() && !simple && node.isControlled();
            if (attended) {
                control.join(node, dim);
            } else if (node.isControlled()) {
                meet(node, control);
            }
            return control.drive(node, run || !(wait || attended), true) ? 0 : 1;
        } catch (LoadException e) {
            return fail(e, e.isLibrary() ? NO_LIBRARY : NO_APPLICATION);
        }
    }

    /** The original's simple control: node 0 is where the others meet, and they end when it has gone. */
    private void meet(LocalNode node, Control control) throws IOException {
        if (node.id() != 0 && !connection.isEmpty()) {
            control.join(node, connection);
            Control.endWithMaster(node);
            return;
        }
        Optional<String> address = control.embed(connection.isEmpty() ? "localhost" : node.host(), node.log()::info);
        if (address.isPresent()) {
            control.join(node, address.get());
            if (!connection.isEmpty()) {
                Files.writeString(Path.of(connection), address.get() + "\n");
            }
        }
    }

    private static int fail(DabcException failure, int exitCode) {
        Terminal.error("dabc_run: " + DabcException.describe(failure));
        return exitCode;
    }
}
